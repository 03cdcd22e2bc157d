/* The exact data behind silw_stencil. */
#ifndef SILW_SCHEME_STENCIL_STENCIL_H
#define SILW_SCHEME_STENCIL_STENCIL_H

#include "scheme/closure/given_rows.h"

struct silw_stencil {
    int first, width; /* first <= 0 < first + width; no zero weight at an end but the centre */
    bool one_step, is_compact;
    double fixed_cfl;
    fmpq_poly_struct weights[SILW_MAX_WIDTH]; /* polynomials in the CFL number */
    fmpq left[SILW_MAX_WIDTH]; /* of u_x, on the same nodes; 1 at the centre unless it is compact */

    bool is_second; /* the weights and the left side are those of u_xx */

    /* What silw_stencil_adapt attaches. Given a resolved_scheme, read it from there. */
    const silw_model *model;                    /* never NULL */
    silw_model *own_model;                      /* the same, unless it is advection_model */
    silw_stencil *second;                       /* owned: for u_xx, if there is u_x too */
    silw_stencil *members[SILW_PECLET_SAMPLES]; /* owned: with SILW_ALL_PECLETS; otherwise NULL */
    boundary_data data[2];                      /* by side */
    silw_ghost_rows handles[2];                 /* see silw_scheme_resolve */
};

/* A stencil with the given w_first ... w_{first+width-1}. The caller has checked consistency.
 * `fixed_cfl` is 0, or the CFL number of the one-step scheme that the weights came from. */
silw_status stencil_from_weights(silw_stencil **out, int first, int width, const fmpq *weights,
                                 double fixed_cfl, silw_error *error);

/* The same with a left side on the same nodes, which must be one that can be inverted. */
silw_status stencil_from_compact(silw_stencil **out, int first, int width, const fmpq *weights,
                                 const fmpq *left, silw_error *error);

/* The same for u_xx, but it checks consistency itself. `left` may be NULL. */
silw_status stencil_from_second(silw_stencil **out, int first, int width, const fmpq *weights,
                                const fmpq *left, silw_error *error);

/* The central or tridiagonal compact stencil of an even order, for the derivative 1 or 2. */
silw_status stencil_create_centred(silw_stencil **out, int order, int derivative, bool is_compact,
                                   silw_error *error);

/* A copy with no equation. */
silw_status stencil_copy_weights(silw_stencil **out, const silw_stencil *from, silw_error *error);

/* A copy at another Peclet number. */
silw_status stencil_at_peclet(silw_stencil **out, const silw_stencil *stencil, double peclet,
                              silw_error *error);

/* Of a stencil with SILW_ALL_PECLETS, the member at Pe = 1; any other stencil itself. */
static inline const silw_stencil *stencil_typical(const silw_stencil *stencil)
{
    return stencil->members[0] ? stencil->members[SILW_PECLET_SAMPLES / 2] : stencil;
}

/* Fails for a stencil with SILW_ALL_PECLETS. */
silw_status stencil_require_one_peclet(const silw_stencil *stencil, silw_error *error);

/* Whether it differentiates x^n exactly. */
bool stencil_is_exact_on(const silw_stencil *stencil, int n);

/* Whether the weights are odd about the centre, or even for u_xx, and the left side even. */
bool stencil_is_centred(const silw_stencil *stencil);

/* Fills `width` initialised fractions. */
void stencil_exact_weights(fmpq *out, const silw_stencil *stencil, const fmpq_t cfl);

#endif
