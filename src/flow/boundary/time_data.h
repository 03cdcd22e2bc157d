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

static inline bool period_is(period a, period b)
{
    return a.start == b.start && a.length == b.length;
}

/* Of sample number k. */
static inline double period_time(period now, int k)
{
    return now.start + k * now.length / (SAMPLES - 1);
}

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

/* Its parts: one sample; the polynomial through `samples`; and that polynomial at t. */
state time_data_sample(const projection *foot, double t);
void time_data_fit(time_data *self, period now);
void time_data_move(time_data *self, double t);

/* The data and its first count - 1 time derivatives as a stage sees them, in the time `unit`. */
void time_data_at_stage(state *out, int count, const time_data *self, const projection *foot,
                        silw_stage stage, double unit);

#endif
