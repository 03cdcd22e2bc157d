/* Time integration with the very scheme that is analysed, in extended precision.
 * It shares no code with the stability analysis, and so serves as a check on it. */
#ifndef SILW_LINEAR_H
#define SILW_LINEAR_H

#include <silw/execution.h>
#include <silw/scheme.h>

enum { SILW_MAX_LINEAR_NODES = 100000 };

#define SILW_MAX_LINEAR_WORK 1e10 /* nodes times steps, in one run */

/* The sine problem: u = 0.25 + 0.5 sin(pi (x - t)) on (-1, 1), with the nodes 0 ... n and
 * dx = 2 / (n + offset + far_offset). Every stage has corrected data for every ILW derivative.
 * The far boundary has extrapolation if it is the outflow, and full ILW if it is the inflow.
 * Explicit ghost rows take the boundary data that completes their order of accuracy.
 *
 * Diffusion has u = exp(-pi^2 t) sin(pi x + 1.5); the phase is 0.1 for Neumann or Robin data.
 * Convection-diffusion starts from the same wave, with a and nu in the ratio of the cell Peclet
 * number, and a + nu = 1. In a system, wave number f from 1 is 0.5 sin(pi (x - speed t) + f), and
 * errors are those of the waves. The far boundary of diffusion has the scheme's own closure, and
 * that of the others exact data. */
typedef struct {
    silw_scheme scheme;
    double offset;     /* from the scheme's boundary, in [0, 1) */
    double far_offset; /* in [0, 1] */
    int n;
    double time; /* A one-step scheme cannot shorten its last step, and runs a little past it. */

    int history_size; /* room in `history`, or 0 */
    struct silw_sine_sample {
        double time, error;
    } * history; /* receives the largest error at evenly spaced steps */

    /* Results. The errors are infinite when the run blew up, which ends it early. */
    double error_linf, error_l1; /* the largest and the mean over the nodes, at the end */
    double time_reached;
    long steps;
    int history_count;
} silw_sine_run;

/* Runs all `count` problems, in parallel. */
silw_status silw_linear_sine(silw_sine_run *runs, int count, const silw_execution *execution,
                             silw_error *error);

/* The growth per step of a random perturbation, with zero boundary data and an absorbing far end.
 * It is |z| of the leading boundary mode when that mode outlasts the waves that leave the grid. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the layout is released */
typedef struct {
    silw_scheme scheme;
    double offset;
    bool periodic; /* no boundary: the growth of the Fourier modes */

    /* Results. The run is lengthened, and the grid doubled, until `gain` settles. */
    double gain;
    double uncertainty; /* the last change from either */
    int n;
    long steps;
} silw_growth_run;

silw_status silw_linear_growth(silw_growth_run *runs, int count, const silw_execution *execution,
                               silw_error *error);

#endif
