/* A flow under way. */
#ifndef SILW_SOLVER_RUNNING_H
#define SILW_SOLVER_RUNNING_H

#include <silw/flow.h>

#include "solver/ghosts.h"

struct silw_flow {
    silw_boundary *boundary;
    silw_execution execution;
    silw_clock clock;
    double *values;    /* at the time of the clock */
    double *stages[2]; /* the first also takes the result of a step */
    scratch *work;     /* one for each thread */
};

/* Fails with `status` at the first interior node of `values` that is not admissible, and says what
 * it holds, where and when. */
silw_status flow_check(const silw_flow *flow, const double *values, double t, silw_status status,
                       silw_error *error);

#endif
