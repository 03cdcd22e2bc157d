/* Ghost rows that are given, at the two ends of a line.
 *
 * The analysis of such rows is for a wave that enters. So they close only the waves that enter and
 * have data, and the others keep the extrapolation of the closure by name. */
#ifndef SILW_FLOW_BOUNDARY_USER_ROWS_H
#define SILW_FLOW_BOUNDARY_USER_ROWS_H

#include "flow/boundary/feet.h"

/* For one foot. */
typedef struct {
    silw_weights weights;
    size_t nearest;
    ptrdiff_t inwards; /* from one node to the next */
} user_rows;

/* All in the frame of the foot. */
typedef struct {
    const user_rows *end;
    const foot_frame *frame;
    state nodes[SILW_MAX_NODES];
    state derivatives[SILW_MAX_FLOW_KD]; /* b_k: set them before user_rows_ghost */
} user_rows_work;

/* Reads the nodes. Returns the weight that their smoothness deserves, as the sensor does for the
 * shorter stencil of a foot. */
double user_rows_begin(user_rows_work *out, const user_rows *end, const foot_frame *frame,
                       const layout *grid, const double *values, double scale);

/* The ghost at `index`, for which the closure by name gives `named`. */
state user_rows_ghost(const user_rows_work *self, size_t index, const state *named);

#endif
