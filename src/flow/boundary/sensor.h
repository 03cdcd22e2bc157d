/* The weight of the high-order ghost value against one that is safe at shocks.
 *
 * As in WENO-Z, it follows from the ratio of a high difference to the first differences, here over
 * the stencil of a foot. It is exactly 1 on smooth data, so that the analysed closure runs. */
#ifndef SILW_FLOW_BOUNDARY_SENSOR_H
#define SILW_FLOW_BOUNDARY_SENSOR_H

#include "flow/state.h"

/* Sums of squared differences along the grid lines, each variable over its own scale. */
typedef struct {
    double third, first;
} roughness;

/* The squared size of `change` to the state `s`, in that measure. `scale` is a scalar's. */
double relative_change(const silw_equation *equation, const state *s, const state *change,
                       double scale);

/* `mean` is over a stencil; `mismatch` is the relative change that the boundary data made. */
double smooth_weight(roughness mean, double mismatch, double fineness, bool wall);

/* The same for the damping of a patch, from the mean squares of what its polynomial leaves and of
 * the polynomial's own variation. */
double damping_weight(double residual, double variation, double fineness);

/* The same for the account of a wall, from its defect over the state, for each cell that the
 * fastest waves cross. */
double defect_weight(double size);

/* The same for a defect that may be spread, though its source is some cells away. */
double spread_weight(double size);

#endif
