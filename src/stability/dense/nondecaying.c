#include "stability/dense/nondecaying.h"

#include "halfline/matrix/section.h"
#include "stability/dense/judge.h"

enum { SMALLER = 40, LARGER = 80 };

/* Eigenvalues that depend on N never come this close at the two sizes, short of chance. */
#define COMMON 1e-6

void nondecaying_find(silw_modes *out, const solver *owner, double offset)
{
    silw_complex smaller[SMALLER * SILW_MAX_FIELDS], larger[LARGER * SILW_MAX_FIELDS];
    const study *self = &owner->problem;
    section piece;
    out->count = 0;
    /* With no node downwind Q is triangular, and its diagonal would pass for fixed. */
    if (!owner->interior_stable || halfline_interior_reach(&self->exact) == 0)
        return;
    section_init(&piece, self, &(placement){self->scheme.closure, offset}, FAR_ZERO);
    const int smaller_size = section_size(&piece, SMALLER),
              larger_size = section_size(&piece, LARGER);
    const bool solved = section_suits_doubles(&piece) && section_least_nodes(&piece) <= SMALLER &&
                        section_eigenvalues(smaller, &piece, SMALLER, 0, true) &&
                        section_eigenvalues(larger, &piece, LARGER, 0, false);
    section_clear(&piece);
    for (int i = 0; solved && i < larger_size; i++) {
        const double gap = distance_to_nearest(smaller, smaller_size, larger[i]);
        symbol_point point;
        if (gap < COMMON && symbol_solve(&point, &self->interior, wide_of(larger[i]), 0, NULL) &&
            symbol_decay(&self->interior, &point) > 1 + COMMON)
            mode_list_add_any(out, &self->interior, &point, gap);
    }
}

silw_status silw_modes_nondecaying(silw_modes *out, const silw_scheme *scheme, double offset,
                                   silw_error *error)
{
    solver self;
    SILW_TRY(closure_check_offset(offset, error));
    SILW_TRY(solver_init_scheme(&self, scheme, offset, SILW_METHOD_DENSE, NULL, error));
    *out = (silw_modes){0};
    nondecaying_find(out, &self, offset);
    return solver_finish(&self, SILW_OK, error);
}
