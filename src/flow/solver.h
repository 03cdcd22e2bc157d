/* A flow under way. Its arrays are in the memory of its boundary. */
#ifndef SILW_FLOW_SOLVER_H
#define SILW_FLOW_SOLVER_H

#include <silw/flow.h>

#include "flow/boundary/boundary.h"

struct silw_flow {
    silw_boundary *boundary;
    silw_execution execution;
    silw_clock clock;
    double *values;    /* at the time of the clock */
    double *stages[2]; /* the first also takes the result of a step */
    scratch *work;     /* one for each thread */
};

/* silw_flow_create, without the guard on alpha, which analyses what this builds. */
silw_status flow_create(silw_flow **out, const silw_problem *problem, const silw_grid *grid,
                        const silw_flow_method *method, const silw_execution *execution,
                        silw_error *error);

/* Fails with `status` at the first interior node of `values` that is not admissible, and says what
 * it holds, where and when. */
silw_status flow_check(const silw_flow *flow, const double *values, double t, silw_status status,
                       silw_error *error);

/* Reads the boundary data and the speeds for the next step, and gives its length. */
silw_status flow_begin_step(double *dt, silw_flow *self, silw_error *error);

/* The stages of the step that has begun, from the values `from` into stages[0]. */
silw_status flow_run_stages(silw_flow *self, double *from, double dt, silw_error *error);

/* Its first stage alone: from + dt L(from), into stages[0]. The analysis of a half-plane sees the
 * solver through this and silw_boundary_damp, so a step must do nothing outside the two. */
void flow_euler_stage(silw_flow *self, double *from, double dt);

#endif
