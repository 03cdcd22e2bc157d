#include "stability/dense/nondecaying.h"

#include <math.h>

#include "halfline/matrix/section.h"

enum { SMALLER = 40, LARGER = 80 };

/* Eigenvalues that depend on N never come this close at the two sizes, short of chance. */
#define COMMON 1e-6

void nondecaying_find(silw_modes *out, const analyser *self, double offset)
{
    silw_complex smaller[SMALLER * SILW_MAX_FIELDS], larger[LARGER * SILW_MAX_FIELDS];
    section piece;
    out->count = 0;
    /* With no node downwind Q is triangular, and its diagonal would pass for fixed. */
    if (!self->interior_stable || halfline_interior_reach(&self->exact) == 0)
        return;
    section_init(&piece, self, &(placement){self->scheme.closure, offset}, FAR_ZERO);
    const int smaller_size = section_size(&piece, SMALLER),
              larger_size = section_size(&piece, LARGER);
    const bool solved = section_suits_doubles(&piece) && section_least_nodes(&piece) <= SMALLER &&
                        section_eigenvalues(smaller, &piece, SMALLER, 0, true) &&
                        section_eigenvalues(larger, &piece, LARGER, 0, false);
    section_clear(&piece);
    for (int i = 0; solved && i < larger_size; i++) {
        double gap = INFINITY;
        for (int j = 0; j < smaller_size; j++)
            gap = fmin(gap, hypot(larger[i].re - smaller[j].re, larger[i].im - smaller[j].im));
        symbol_point point;
        if (gap < COMMON &&
            symbol_solve(&point, &self->interior, wide_make(larger[i].re, larger[i].im), 0, NULL) &&
            symbol_decay(&self->interior, &point) > 1 + COMMON)
            analyser_add_eigenvalue(out, self, &point, gap);
    }
}

silw_status silw_modes_nondecaying(silw_modes *out, const silw_scheme *scheme, double offset,
                                   silw_error *error)
{
    analyser self;
    SILW_TRY(closure_check_offset(offset, error));
    SILW_TRY(analyser_init(&self, scheme, offset, SILW_METHOD_DENSE, NULL, error));
    *out = (silw_modes){0};
    nondecaying_find(out, &self, offset);
    return analyser_finish(&self, SILW_OK, error);
}
