/* Model equations other than u_t + u_x = 0, on x > 0 with a boundary condition at x = 0.
 *
 *     diffusion              u_t = nu u_xx            CFL = nu dt / dx^2
 *     convection-diffusion   u_t + a u_x = nu u_xx    CFL = a dt / dx + nu dt / dx^2
 *     a system               u_t + A u_x = 0          CFL = dt / dx times the fastest speed
 *
 * In each, s is scaled so that a step multiplies a mode by z(CFL s). A stencil carries its
 * equation, so whatever takes an silw_scheme takes these too. The manual's page on equations
 * defines their closures. */
#ifndef SILW_MODEL_H
#define SILW_MODEL_H

#include <silw/halfline.h>

typedef struct silw_model silw_model;

typedef enum {
    SILW_MODEL_ADVECTION,
    SILW_MODEL_DIFFUSION,
    SILW_MODEL_CONVECTION_DIFFUSION,
    SILW_MODEL_SYSTEM,
} silw_model_kind;

/* As the cell Peclet number a dx / nu: the SILW_PECLET_SAMPLES numbers (i / (40 - i))^2, from 0
 * to infinity. Cauchy limits, verdicts, scans, maps and tables are for these alone;
 * anything else needs one number. */
#define SILW_ALL_PECLETS (-1.0)
/* The same, with each at its own Cauchy limit if it has one, unless the CFL number is varied. */
#define SILW_ALL_PECLETS_AT_LIMIT (-2.0)
enum { SILW_PECLET_SAMPLES = 41 };

#define SILW_MAX_MACH      100.0
#define SILW_SLOWEST_SPEED 1e-6 /* of a wave that moves, over the fastest */

/* NULL leaves a choice to the base, or else to the default, which is listed first. */
typedef struct {
    const char *name;      /* advection, diffusion, convection-diffusion, acoustics, euler */
    const char *condition; /* dirichlet, neumann, robin (with the B of the base, or 1); acoustics:
                              wall, inflow, outflow; euler: inflow, outflow, wall */
    const char *splitting; /* of a system: characteristic, lax-friedrichs */
    const double *peclet;  /* SILW_ALL_PECLETS, or from 0 to INFINITY */
    const double *mach;    /* of euler: 0.5, or 0 at a wall */
} silw_model_choices;

/* `base` may be NULL. A choice that the equation has no use for is refused. */
silw_status silw_model_create(silw_model **out, const silw_model *base,
                              const silw_model_choices *choices, silw_error *error);

/* The system with a size x size matrix A, where C u is given at x = 0. Both are by rows, and C has
 * `count` of them. Refuses a problem that is ill-posed, and says why. */
silw_status silw_model_from_matrix(silw_model **out, int size, const double *matrix, int count,
                                   const double *conditions, silw_error *error);
void silw_model_destroy(silw_model *equation);

/* Below, a NULL equation is advection. Text belongs to the equation. */

silw_model_kind silw_model_kind_of(const silw_model *equation);

/* What was chosen, with the defaults filled in, and NULL where there is no such choice. A system
 * from a matrix has the name "system". */
silw_model_choices silw_model_chosen(const silw_model *equation);

/* A few words, as in "diffusion, Neumann data". */
const char *silw_model_title(const silw_model *equation);

/* A system's speeds over the fastest: incoming waves, outgoing ones, and those that stand still.
 * Returns how many there are, and 0 for any other equation. */
int silw_model_speeds(double out[SILW_MAX_FIELDS], const silw_model *equation);

/* A sentence on the zero of the Kreiss-Lopatinskii determinant that the differential equation has
 * too, and that no verdict counts. NULL if it has none at that side. */
const char *silw_model_own_zero(const silw_model *equation, silw_side side);

/* What the b_k of a closure by name are, in words that follow "b[k] is". */
const char *silw_closure_data(const silw_closure *resolved);

/* The largest k_d that a resolved closure by name can have. */
int silw_closure_most_kd(const silw_closure *resolved);

/* Stencils for u_xx, which carry diffusion with Dirichlet data: the central or the compact one of
 * an even order, or weights as in silw_stencil_from_weights. */
silw_status silw_stencil_create_second(silw_stencil **out, silw_family family, int order,
                                       silw_error *error);
silw_status silw_stencil_from_second(silw_stencil **out, int first, int count,
                                     const double *weights, const double *left, silw_error *error);

/* A copy of `stencil` that carries a copy of `equation`. Diffusion takes a stencil for u_xx, and
 * the others one for u_x. Convection-diffusion also takes `second`, for u_xx; NULL stands for the
 * one that `stencil` has, or else the central one of at least its order. */
silw_status silw_stencil_adapt(silw_stencil **out, const silw_stencil *stencil,
                               const silw_stencil *second, const silw_model *equation,
                               silw_error *error);

/* NULL for advection. */
const silw_model *silw_stencil_model(const silw_stencil *stencil);

/* How many nodes the interior reaches past a boundary at that side. */
int silw_stencil_reach(const silw_stencil *stencil, silw_side side);

/* For a scheme with SILW_ALL_PECLETS: the Peclet number with the worst verdict, or NaN if it is
 * stable at all of them. silw_modes_find gives the modes at that number, or none. */
silw_status silw_stability_weakest_peclet(double *out, const silw_scheme *scheme, double offset,
                                          silw_method which, const silw_execution *execution,
                                          silw_error *error);

#endif
