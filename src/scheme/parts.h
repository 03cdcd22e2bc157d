/* The exact data behind the opaque types of the scheme layer. */
#ifndef SILW_SCHEME_PARTS_H
#define SILW_SCHEME_PARTS_H

#include <silw/scheme.h>

#include "scheme/closure/given_rows.h"
#include "scheme/equation/model.h"
#include "scheme/time/time_rule.h"

struct silw_stencil {
    int first, width; /* first <= 0 < first + width; no zero weight at an end but the centre */
    bool one_step, is_compact;
    double fixed_cfl;
    fmpq_poly_struct weights[SILW_MAX_WIDTH]; /* polynomials in the CFL number */
    fmpq left[SILW_MAX_WIDTH]; /* of u_x, on the same nodes; 1 at the centre unless it is compact */

    bool is_second;       /* the weights and the left side are those of u_xx */
    silw_model *equation; /* owned, like the next two; NULL for advection */
    silw_stencil *second; /* of convection-diffusion */
    silw_stencil *members[SILW_PECLET_SAMPLES]; /* with SILW_ALL_PECLETS; otherwise NULL */
    silw_ghost_rows laws[2];                    /* by side: see silw_ghost_rows */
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

/* Fails with "<what> is for advection alone". */
silw_status stencil_require_advection(const silw_stencil *stencil, const char *what,
                                      silw_error *error);
silw_status stencil_require_one_peclet(const silw_stencil *stencil, silw_error *error);

/* Whether it differentiates x^n exactly. */
bool stencil_is_exact_on(const silw_stencil *stencil, int n);

/* Whether the weights are odd about the centre, or even for u_xx, and the left side even. */
bool stencil_is_centred(const silw_stencil *stencil);

/* Fills `width` initialised fractions. */
void stencil_exact_weights(fmpq *out, const silw_stencil *stencil, const fmpq_t cfl);

struct silw_integrator {
    time_rule rule;
    fmpq_poly_t polynomial; /* z, if it is one; otherwise 0 */
    int order, linear_order;
};

/* Each fails unless the method is consistent, exactly, and zero-stable. The first takes over `rule`
 * whatever the status. */
silw_status integrator_from_rule(silw_integrator **out, time_rule *rule, silw_error *error);
silw_status integrator_from_polynomial(silw_integrator **out, const fmpq_poly_t z,
                                       silw_error *error);
silw_status integrator_from_multistep(silw_integrator **out, const fmpq *rho, const fmpq *sigma,
                                      int steps, silw_error *error);

/* z = det(I - mu A + mu 1 b^T) / det(I - mu A), for any Butcher tableau; A by rows. */
void integrator_quotient(fmpq_poly_t above, fmpq_poly_t below, const fmpq *a, const fmpq *b,
                         int stages);

/* The resolved scheme that closes the other end of an interval: the outflow's own closure, or else
 * the rows of a centred stencil, mirrored; or else extrapolation at an outflow, and ILW at an
 * inflow. Diffusion has the same closure at both ends, and so has a system whose conditions suit
 * both. Convection-diffusion has exact ghosts there. The result is not to be resolved again. */
silw_status scheme_far_end(silw_scheme *out, const silw_scheme *resolved, silw_error *error);

/* The same, but the waves of a system leave through it: the incoming ones are given. */
silw_status scheme_open_end(silw_scheme *out, const silw_scheme *resolved, silw_error *error);

silw_status scheme_check_cfl(double cfl, silw_error *error);

/* The offset at which the rows, each weight within its allowance, reproduce the most powers of x.
 * NaN if they point to none. Weight j of row p has allowance [(p - 1) SILW_MAX_NODES + j]. */
double ghost_rows_likely_offset(const fmpq_mat_t rows, const double *allowances);

/* Whether it is given by rows of either kind, and not by name. */
static inline bool closure_is_given(const silw_closure *closure)
{
    return closure->kind == SILW_CLOSURE_EXPLICIT || closure->kind == SILW_CLOSURE_ROWS;
}

/* As silw_closure_resolve, but fails for a closure that has no ghosts. */
silw_status closure_resolve_ghosts(silw_closure *out, const silw_closure *closure,
                                   silw_error *error);

/* Below, `closure` is resolved, and `alpha` stands in for closure->alpha. */

/* How many of the points alpha, 2 alpha, ... every h_k vanishes at. */
int closure_auxiliary_points(const silw_closure *closure);

/* omega(x) = prod_j (1 - x / (j alpha)) over them, with the last x times `fade` unless it is NULL.
 */
void closure_auxiliary_product(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha,
                               const fmpq *fade);

/* h_k(x) of <silw/closure.h>. */
void closure_correction_basis(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha,
                              int k);

/* The polynomial of degree order - 1 in t = x - offset that is 1 at t = j and 0 at the other
 * nodes t = 0 ... order - 1. */
void closure_node_basis(fmpq_poly_t out, int order, int j);

/* The weights G and H of silw_weights, at any offset that is not a pole. */
typedef struct {
    fmpq_mat_t interior; /* ghosts x order */
    fmpq_mat_t boundary; /* ghosts x kd */
} exact_weights;

void exact_weights_init(exact_weights *out, const silw_closure *closure, const fmpq_t alpha,
                        const fmpq_t offset);
/* The same, at the fractions that closure->alpha and `offset` stand for. */
void exact_weights_init_at(exact_weights *out, const silw_closure *closure, double offset);
void exact_weights_clear(exact_weights *weights);

/* Fails, for a closure that was asked to vary the alpha that it does not have. */
silw_status closure_refuse_alpha(const silw_closure *closure, silw_error *error);

/* Fails with SILW_EDOMAIN unless 0 <= offset < 1. */
silw_status closure_check_offset(double offset, silw_error *error);

#endif
