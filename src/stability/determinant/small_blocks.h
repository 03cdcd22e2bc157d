/* The det N of general_blocks.c for few rows, at the points of a panel, one in each vector lane.
 * For such matrices that is several times as fast as LAPACK, against which it is tested. */
#ifndef SILW_STABILITY_DETERMINANT_SMALL_BLOCKS_H
#define SILW_STABILITY_DETERMINANT_SMALL_BLOCKS_H

#include "base/lanes.h"
#include "halfline/blocks/decaying.h"

enum { SMALL_BLOCK_ROWS = 28 }; /* their matrices fit the first levels of cache */

typedef struct {
    /* `errors` are relative. */
    void (*determinants)(wide *out, double *errors, const balanced_rows *rows,
                         const balanced_interior *interior, const decaying *at);
} small_blocks_kernel;

LANES_DECLARE(small_blocks_kernel, small_blocks);

#endif
