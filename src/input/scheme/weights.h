/* From the typed weights of [interior] to the stencil that was meant. */
#ifndef SILW_INPUT_SCHEME_WEIGHTS_H
#define SILW_INPUT_SCHEME_WEIGHTS_H

#include "input/scheme/reading.h"

/* On the nodes first, first + 1, ..., all within SILW_MAX_REACH. */
typedef struct {
    typed_list list;
    int first;
    const entry *from;
} typed_weights;

/* Both set the stencil of the reading. */
silw_status weights_as_derivative(silw_reading *reading, typed_weights typed, fault *why);
silw_status weights_as_update(silw_reading *reading, typed_weights typed, fault *why);

#endif
