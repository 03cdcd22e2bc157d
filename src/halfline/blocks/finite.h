/* A finite piece of the problem with full blocks, as the matrix Q = left^-1 right. */
#ifndef SILW_HALFLINE_BLOCKS_FINITE_H
#define SILW_HALFLINE_BLOCKS_FINITE_H

#include <silw/modes.h>

#include "base/memory.h"
#include "halfline/blocks/balanced.h"

typedef struct {
    const balanced_interior *interior;
    /* NULL for the dense method's reference: the interior's own rows, cut off, and faded over a few
     * nodes as in the layer. Cut off alone, full blocks can have any mode. */
    const balanced_rows *rows;
    /* Zeros lie past the last node. Before that, unless `layer_rate` is 0, the last half of the
     * rows fade into u' = -layer_rate u. */
    double layer_rate;
    bool is_real;
    memory_watch *memory;
} finite_piece;

/* `jitter` changes the boundary rows by a few units of rounding. False on failure. */
bool finite_eigenvalues(silw_complex *out, const finite_piece *self, int nodes, bool jitter);

/* The largest entry of the boundary rows' right side in size, and 1 at least. */
double finite_norm(const finite_piece *self);

#endif
