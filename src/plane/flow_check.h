/* What the analysis of half-planes says about a flow that is about to run. Both functions analyse
 * advection with the solver's own closure, on samples that are small enough to be quick.
 * They sample the phase too, as PLANE_GLANCE does. */
#ifndef SILW_PLANE_FLOW_CHECK_H
#define SILW_PLANE_FLOW_CHECK_H

#include "plane/analysis/verdict.h"

/* A guard for cells that are not square, on which the auxiliary points can be too near for one axis
 * or too far for the other. It tries inflow along the normal of a boundary along each axis, and
 * fails with the range of alpha that is stable there, unless there is none even for square cells.
 * `method` is resolved. */
silw_status plane_guard_alpha(const silw_flow_method *method, const silw_mesh *mesh,
                              const silw_execution *execution, silw_error *error);

typedef struct {
    plane_finding finding;
    plane_sample sample;
    double cfl; /* which falls with the step power */
} plane_flow_verdict;

/* The verdict for a problem in the plane. Each straight side is stood in for by the nearest normal
 * with components up to 2, and a curved one by those up to 1; mirror images count once. A linear
 * scalar law has its own flow angles at straight sides. Others get 0 and 80 degrees.
 * Where the stream runs along a side nothing enters, so a constant stays and z = 1. That marginal
 * verdict counts as stable. */
silw_status plane_check_flow(plane_flow_verdict *out, const silw_problem *problem,
                             const silw_grid *grid, const silw_flow_method *method,
                             tangential_source tangential, const silw_execution *execution,
                             silw_error *error);

#endif
