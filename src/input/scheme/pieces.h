/* Ghost rows in the form of scheme/closure/fitted.h, and the [piece2], [piece3], ... of either
 * form. */
#ifndef SILW_INPUT_SCHEME_PIECES_H
#define SILW_INPUT_SCHEME_PIECES_H

#include "input/scheme/reading.h"

/* The last 'data' key, or else the last 'differences' key, or NULL. */
const entry *fitted_last_key(const boundary_keys *keys);

/* What a failed call leaves in `out` is for the caller to destroy. */
silw_status fitted_read(silw_ghost_rows **out, silw_reading *reading, const boundary_keys *keys,
                        fault *why);

#endif
