/* A place of a user's matrix as a half-line problem with full blocks.
 *
 * The left end is one as it stands, and the right end is its mirror image. A joint is cut in the
 * middle, and its left arm is folded onto the right: a node then holds a cell of each arm. Cells
 * are counted from the end or the cut, whatever their phase in the stretch. For a matrix of one
 * whole step the right side is Z - M, so that the step is forward Euler with dt = 1. */
#ifndef SILW_ASSEMBLED_STRUCTURE_FOLD_H
#define SILW_ASSEMBLED_STRUCTURE_FOLD_H

#include "assembled/structure/structure.h"
#include "base/arena.h"
#include "halfline/blocks/blocks.h"

/* Starts as {0}. An interior has no rows. */
typedef struct {
    block_interior interior;
    block_rows rows;
    bool is_real;
    int cut;        /* the first position of the right arm */
    int left_block; /* the first unknowns of a node, which are the left arm's */
    arena memory;
} folded_place;

/* Fails, naming the cause, past a limit of the blocks. Clear `out` whatever the status. */
silw_status fold_place(folded_place *out, const ordered_pencil *pencil, const matrix_place *place,
                       silw_error *error);
void fold_clear(folded_place *self);

/* The position of an unknown of the half-line, which may lie beyond the matrix. */
int fold_position(const folded_place *self, int unknown);

#endif
