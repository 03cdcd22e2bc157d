/* Boundary data at one foot as a function of time, with the time derivatives that the ILW
 * procedure and the Runge-Kutta stages need.
 *
 * The data is sampled over a period about as long as a wave takes to cross a cell, and the
 * polynomial through the samples serves every step that starts in it. That is cheaper than
 * sampling each step, and round-off in the derivatives does not grow as the step shrinks. */
#ifndef SILW_FLOW_BOUNDARY_TIME_DATA_H
#define SILW_FLOW_BOUNDARY_TIME_DATA_H

#include <silw/boundary.h>

#include "flow/grid/geometry.h"
#include "flow/state.h"

enum { SAMPLES = 6, TIME_DERIVATIVES = SILW_MAX_FLOW_KD + 2 };

typedef struct {
    double start, length;
} period;

/* The period that holds t and the step after it, for waves that cross a cell in `crossing`. It
 * depends on nothing else, so a resumed run finds the same one. */
period period_around(double t, double crossing);

/* States are in the frame of the foot, with the variables that are not given at 0. */
typedef struct {
    period sampled;
    state samples[SAMPLES];
    state powers[SAMPLES]; /* coefficients in (t - start) / spacing */
    bool rough;            /* the data jumps in this period, and is taken without derivatives */
    double time;
    state derivatives[TIME_DERIVATIVES]; /* at `time` */
} time_data;

/* Starts a step at t. `self` is zero before the first. */
void time_data_begin(time_data *self, const projection *foot, period now, double t);

/* The data and its first count - 1 time derivatives as a stage sees them, in the time `unit`. */
void time_data_at_stage(state *out, int count, const time_data *self, const projection *foot,
                        silw_stage stage, double unit);

#endif
