/* A trial of a ghost closure in the solver that a user is likely to have: Burgers' equation with
 * the WENO scheme of Jiang and Shu, Lax-Friedrichs splitting and TVD RK3. The ghosts take the bare
 * weights of silw_closure_weights, with no limiter. Linear stability does not settle this, since
 * next to a step WENO is far from the linear stencil.
 *
 * There are two runs at each offset. In one the inflow is 1% above a uniform state, and the new
 * state must fill the grid. In the other the solution is a smooth wave. */
#ifndef SILW_DESIGN_WENO_TRIAL_H
#define SILW_DESIGN_WENO_TRIAL_H

#include <silw/execution.h>

#include "scheme/scheme.h"

enum { WENO_TRIAL_OFFSETS = 41 };

typedef struct {
    double offset;
    double step_left;                /* the largest error at the end, as a share of the step */
    double smooth_ratio;             /* the largest error of the run, over that with exact ghosts */
    bool passes_step, passes_smooth; /* a run that blows up has an infinite figure */
} weno_run;

static inline bool weno_run_passes(const weno_run *run)
{
    return run->passes_step && run->passes_smooth;
}

typedef struct {
    int count, failures;
    weno_run at[WENO_TRIAL_OFFSETS];
} weno_trial;

/* Fails, naming the cause, unless the scheme is the linear form of WENO3 or WENO5 at an inflow of
 * advection, with ghosts. */
silw_status weno_trial_check(const resolved_scheme *scheme, silw_error *error);

/* At those of the offsets 0, 1/40, ... and just below 1 that lie from lo to hi; or at lo alone, if
 * the two are equal. */
silw_status weno_trial_run(weno_trial *out, const resolved_scheme *scheme, double lo, double hi,
                           const silw_execution *execution, silw_error *error);

#endif
