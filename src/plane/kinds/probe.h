/* The flow solver itself, in a uniform stream on a rectangle that has the half-plane's boundary for
 * one side. A probe disturbs one node at a time, and reads what the solver makes of it. It knows
 * nothing of fits, ghosts or fluxes, and so it follows any change to them. */
#ifndef SILW_PLANE_KINDS_PROBE_H
#define SILW_PLANE_KINDS_PROBE_H

#include "flow/solver.h"
#include "plane/builder.h"

typedef struct {
    size_t index; /* in the solver's mesh */
    int level, place;
} probe_node;

/* It points into itself, and so is not to be copied. */
typedef struct {
    silw_field field; /* the stream, as initial values and as data */
    state uniform;
    const plane_setting *setting;
    lattice grid;
    stream flow;
    silw_point vertices[4];
    silw_condition conditions[4];
    silw_shape shape;
    silw_flow *solver;
    probe_node *nodes; /* the interior ones, by rising level */
    int count;
    state *sums;  /* by node */
    double noise; /* the error of a weight that the probe measures */
} probe;

/* In cells: the rectangle's depth, and half its side along the boundary. */
typedef struct {
    double depth, half_width;
} probe_size;

/* Clear `out` whatever the status. */
silw_status probe_init(probe *out, const plane_setting *setting, const plane_place *place,
                       probe_size size, silw_error *error);
void probe_clear(probe *self);

/* Changes the flow angle, which is much cheaper than a new probe. False if it takes a new one. */
bool probe_turn(probe *self, double flow_angle);

typedef enum { PROBE_STAGE, PROBE_DAMPING } probe_target;

/* Adds to `out` the derivative of the solver's rate of change, or of its damping over dt, by the
 * unknowns of `source`. The rows are those of the levels from `first` up to `end`, without `end`.
 */
void probe_measure(couplings *out, probe *self, probe_target target, const probe_node *source,
                   int first, int end);

/* The node of a level whose place is nearest to 0. */
const probe_node *probe_middle(const probe *self, int level);

#endif
