/* Seeded noise under the linearised step. */
#ifndef SILW_FLOW_GROWTH_NOISE_H
#define SILW_FLOW_GROWTH_NOISE_H

#include "flow/growth/tangent.h"

typedef struct {
    double *v;        /* of length 1 */
    double *log_size; /* after each step, against that at the start */
    long steps;
} noise;

silw_status noise_init(noise *out, tangent *map, unsigned seed, silw_error *error);

/* Goes on until it has taken `steps` in all, or the logarithm of its size reaches `most`. */
silw_status noise_run(noise *self, tangent *map, long steps, double most, silw_error *error);

/* The logarithm of its gain in a step, fitted over the later half of the run. */
double noise_growth(const noise *self);

#endif
