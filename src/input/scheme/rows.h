/* From typed ghost rows to those that were meant. */
#ifndef SILW_INPUT_SCHEME_ROWS_H
#define SILW_INPUT_SCHEME_ROWS_H

#include "base/rational/poly_matrix.h"
#include "input/scheme/reading.h"

/* From the first `ghosts` keys. The reading's offset has been read. What a failed call leaves in
 * `out` is for the caller to destroy. Rows that have ca stand as typed. */
silw_status rows_read(silw_ghost_rows **out, silw_reading *reading, const entry *keys, int ghosts,
                      fault *why);

/* Row p of `numerators` is over denominator p of `rows`. Brings them all over one, which becomes
 * the divisor. `keys` has one for each row, to blame. */
silw_status rows_share_divisor(silw_ghost_rows *rows, poly_matrix *numerators, const entry *keys,
                               fault *why);

#endif
