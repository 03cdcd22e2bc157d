/* From the keys row0, left0, ... and penalty to the boundary rows that were meant. */
#ifndef SILW_INPUT_SCHEME_DERIVATIVE_ROWS_H
#define SILW_INPUT_SCHEME_DERIVATIVE_ROWS_H

#include "input/scheme/reading.h"

/* The key of the last row, or NULL if there is none. */
const entry *derivative_rows_last(const boundary_keys *keys);

/* What a failed call leaves in `out` is for the caller to destroy. */
silw_status derivative_rows_read(silw_ghost_rows **out, silw_reading *reading,
                                 const boundary_keys *keys, fault *why);

#endif
