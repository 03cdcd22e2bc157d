/* The response of a half-line problem with full blocks, in doubles.
 *
 * Such a problem has no boundary data, no differential equation and no places for its nodes. So it
 * has a reflection, if a long wave travels towards its boundary, but no error; and the reflection
 * cannot be divided into an exact and a spurious part. */
#ifndef SILW_STABILITY_RESPONSE_OF_BLOCKS_H
#define SILW_STABILITY_RESPONSE_OF_BLOCKS_H

#include "stability/response/long_waves.h"
#include "stability/response/response.h"

typedef struct {
    const block_interior *interior;
    const block_rows *rows;
    const long_waves *carried; /* by that interior */
    bool is_step;              /* as for long_waves_find */
    double rounding;           /* the relative error of the entries, or 0 */
} block_query;

/* Fills in `count` responses, whose `points` are set. The reflection is the 2-norm over one cell:
 * the first, if a cell is one unknown. Otherwise the first cells need not hold the unknowns of an
 * interior one, and it is the first cell that an interior row reaches. The interior's error is NaN
 * where the speeds are not known well enough to tell it. `far` is an estimate: the whole
 * reflection, decaying as the slowest root does. */
silw_status response_of_blocks(response *waves, int count, const block_query *query,
                               silw_error *error);

#endif
