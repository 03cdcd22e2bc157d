/* A fully discrete scheme next to one boundary, and its stability with no boundary at all (the
 * Cauchy problem). The equation is u_t + u_x = 0, unless the stencil carries another. */
#ifndef SILW_SCHEME_H
#define SILW_SCHEME_H

#include <stdbool.h>

#include <silw/closure.h>
#include <silw/integrator.h>
#include <silw/stencil.h>

#define SILW_MIN_CFL 1e-4
#define SILW_MAX_CFL 100.0

/* At the outflow the grid is mirrored: node 0 is still the one next to the boundary. */
typedef enum { SILW_SIDE_INFLOW, SILW_SIDE_OUTFLOW } silw_side;

/* A value: it borrows its stencil and integrator, and can be copied and changed freely. */
typedef struct {
    const silw_stencil *stencil;
    const silw_integrator *integrator;
    silw_closure closure;
    double cfl; /* dt / dx; for other equations see <silw/model.h> */
    silw_side side;
} silw_scheme;

/* Checks that the parts fit together, and copies `scheme` with its closure resolved for as many
 * ghosts as the stencil reaches (one at least). */
silw_status silw_scheme_resolve(silw_scheme *out, const silw_scheme *scheme, silw_error *error);

/* Whether |z| <= 1 for every Fourier mode, with no multiple root on |z| = 1. It is decided in exact
 * arithmetic. */
bool silw_cauchy_stable(const silw_stencil *stencil, const silw_integrator *integrator, double cfl);

/* The largest |z| over sampled Fourier modes, refined round each peak, in floating point. */
double silw_cauchy_gain(const silw_stencil *stencil, const silw_integrator *integrator, double cfl);

/* That |z| less 1, to several digits however small it is; for a multistep method, to the last
 * digit of |z|. It is 0 when no mode has |z| > 1; an interior that is unstable even so has a
 * multiple root on |z| = 1. */
double silw_cauchy_growth(const silw_stencil *stencil, const silw_integrator *integrator,
                          double cfl);

#define SILW_MIN_GROWTH 1e-10

/* The end of the CFL numbers, from 0 on, at which no Fourier mode grows by more than `growth` a
 * step. It is found in floating point, in steps of 0.01 and then by bisection. It is 0 if
 * SILW_MIN_CFL grows faster, and NaN unless growth >= SILW_MIN_GROWTH. A stencil with a fixed CFL
 * number has that limit, or 0. */
double silw_cauchy_growth_limit(const silw_stencil *stencil, const silw_integrator *integrator,
                                double growth);

/* The end of the stable CFL numbers that start at SILW_MIN_CFL: it is exactly stable, no Fourier
 * mode has |z| > 1 at any number below it, and within 1e-9 (relative) above it one reaches |z| = 1.
 * It is 0 if SILW_MIN_CFL is unstable. A stencil with a fixed CFL number has that limit, or 0. It
 * is SILW_MAX_CFL for a scheme that is stable that far. */
double silw_cauchy_limit(const silw_stencil *stencil, const silw_integrator *integrator);

/* A limit cut off at two decimals, as the paper's are; below 0.01, at its first digit. */
double silw_cauchy_cut(double limit);

#endif
