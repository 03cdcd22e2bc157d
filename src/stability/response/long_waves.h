/* The waves that an interior with full blocks carries, found with no differential equation.
 *
 * A long wave is a branch of Fourier modes exp(s t + i theta j) whose s is about -i c theta for
 * small theta. Its speed c is the limit of that ratio, in nodes a unit of time. */
#ifndef SILW_STABILITY_RESPONSE_LONG_WAVES_H
#define SILW_STABILITY_RESPONSE_LONG_WAVES_H

#include "halfline/blocks/blocks.h"

typedef struct {
    int count;
    double speeds[BLOCKS_MAX_SIZE]; /* positive away from the boundary */
    double errors[BLOCKS_MAX_SIZE]; /* estimates, relative to the speeds */
} long_waves;

/* With `is_step`, 1 + s is the factor of one step, and the unit of time is a step. */
silw_status long_waves_find(long_waves *out, const block_interior *interior, bool is_step,
                            silw_error *error);

#endif
