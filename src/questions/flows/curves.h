/* Curves in the plane of a flow: contours and streamlines. */
#ifndef SILW_QUESTIONS_FLOWS_CURVES_H
#define SILW_QUESTIONS_FLOWS_CURVES_H

#include <silw/flow.h>

/* To carry state, make this the first member of a struct of your own. */
typedef struct pen {
    void (*move)(struct pen *self, silw_point to);
    void (*lift)(struct pen *self);
} pen;

/* The lines on which `values`, given by index and NaN outside the domain, cross `level`.
 * `scratch` has a byte for each index. */
void trace_contours(pen *out, const silw_mesh *mesh, const double *values, double level,
                    unsigned char *scratch);

/* Downstream from `seed`, until it leaves the domain, stops, or has gone round it a few times. */
void trace_streamline(pen *out, const silw_flow *flow, silw_point seed);

#endif
