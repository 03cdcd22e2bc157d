/* One time step of a flow, linearised about its present state: the map J. A vector holds the
 * conserved variables of the interior nodes, component after component, each over its own scale. */
#ifndef SILW_FLOW_GROWTH_TANGENT_H
#define SILW_FLOW_GROWTH_TANGENT_H

#include "flow/solver.h"

typedef struct {
    silw_flow *flow;
    int size;
    double dt, drift;
    double amplitude; /* of the largest entry of a disturbance, as it is stepped */
    size_t *places;   /* of each entry, in an array of values */
    double *scales;
    double *stepped;   /* the state itself after a step, by entry */
    double *disturbed; /* an array of values */
    arena memory;      /* for these arrays, and all others of the analysis */
    long steps, expected_steps;
} tangent;

/* Clear out->memory whatever the status. */
silw_status tangent_init(tangent *out, silw_flow *flow, silw_error *error);

/* v = J^count v */
silw_status tangent_apply(tangent *self, double *v, int count, silw_error *error);

/* The primitive variables of the disturbance `v` at interior node number `cell`, scaled so that
 * their squares are energies: entropy, the velocities and pressure. Or u, for a scalar law. */
state tangent_disturbance(const tangent *self, const double *v, size_t cell);

#endif
