/* The flow solver: finite difference WENO with Lax-Friedrichs splitting, characteristic-wise for
 * the Euler equations, TVD RK3 in time, and the ghost values of <silw/boundary.h>. */
#ifndef SILW_FLOW_H
#define SILW_FLOW_H

#include <silw/boundary.h>

enum { SILW_MAX_FLOW_STEPS = 1000000000 };

typedef struct silw_flow silw_flow;

/* The flow at t = 0. It borrows what `problem` and `execution` point to. */
silw_status silw_flow_create(silw_flow **out, const silw_problem *problem, const silw_grid *grid,
                             const silw_flow_method *method, const silw_execution *execution,
                             silw_error *error);
void silw_flow_destroy(silw_flow *flow);

/* As silw_boundary_set_rows. */
silw_status silw_flow_set_rows(silw_flow *flow, const silw_ghost_rows *rows, silw_error *error);

/* One time step, which stops short at the end time and does nothing there. When a density or
 * pressure does not stay positive, or a value finite, it fails with SILW_ENUMERIC, names the place
 * and time, and leaves the flow as it was. */
silw_status silw_flow_step(silw_flow *flow, silw_error *error);

/* Steps to the end time, and reports its progress. It can be cancelled between steps. */
silw_status silw_flow_run(silw_flow *flow, silw_error *error);

typedef struct {
    double time;
    long steps;
} silw_clock;

silw_clock silw_flow_clock(const silw_flow *flow);
bool silw_flow_finished(const silw_flow *flow);
const silw_mesh *silw_flow_mesh(const silw_flow *flow);

/* The state at an interior node. */
void silw_flow_state(double out[SILW_STATE_SIZE], const silw_flow *flow, size_t index);

/* The state at any place, bilinear between the interior nodes around it. False if there is none. */
bool silw_flow_sample(double out[SILW_STATE_SIZE], const silw_flow *flow, silw_point place);

/* The integral of the density, or of u. Walls keep it, and the energy, to rounding. Near them the
 * nodes have the weights of a quadrature that fits the boundary. In the plane with no wall or
 * mirror, and for a scalar law there, a node stands for its cell. */
double silw_flow_mass(const silw_flow *flow);

/* The error in the density, or in u, over the interior nodes: its mean, that times the area of
 * the cells, and its largest value. */
typedef struct {
    double l1, l1_integral, linf;
} silw_norms;

silw_norms silw_flow_error(const silw_flow *flow, const silw_field *exact);

/* The conserved variables of the interior nodes, components * cells doubles, node after node in
 * the order of their indices. With the clock they are all that a run needs to go on, bit for bit.
 * Restoring fails on a time past the end, and on values that a step would refuse. */
void silw_flow_save(double *out, const silw_flow *flow);
silw_status silw_flow_restore(silw_flow *flow, const double *saved, silw_clock clock,
                              silw_error *error);

#endif
