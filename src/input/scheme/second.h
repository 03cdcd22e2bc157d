/* The weights of u_xx in [interior]. */
#ifndef SILW_INPUT_SCHEME_SECOND_H
#define SILW_INPUT_SCHEME_SECOND_H

#include "input/scheme/reading.h"

/* From the key `from`, centred on the node unless `first` is present. `left` may be absent. */
silw_status second_read(silw_stencil **out, silw_reading *reading, const entry *from,
                        const entry *first, const entry *left, fault *why);

#endif
