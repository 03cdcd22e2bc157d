/* The half-line problem on the nodes 0 ... N, as the rows of  left u' = right u. */
#ifndef SILW_HALFLINE_GRID_H
#define SILW_HALFLINE_GRID_H

#include "halfline/halfline.h"

/* It borrows its parts, whose entries are numbers. */
typedef struct {
    const halfline_interior *interior;
    const halfline_boundary *near; /* NULL for a ring of nodes */
    const halfline_boundary *far;  /* counted from node N inwards; NULL for zeros past that node */
    int nodes;                     /* N + 1 */
} grid;

/* The fewest nodes on which neither boundary's rows reach the other end. */
int grid_least_nodes(const grid *self);

/* The number of unknowns. */
int grid_size(const grid *self);

/* The number of an unknown; -1 if it is injected. The nodes of a ring are numbered alternately from
 * its two ends, which keeps its matrices banded. */
int grid_unknown(const grid *self, int node, int field);

/* The row that row `i` of the far boundary becomes; and likewise its columns. */
int grid_far_unknown(const grid *self, int i);

typedef enum { GRID_LEFT, GRID_RIGHT } grid_side;

typedef struct {
    int column;
    const fmpz *numerator, *denominator;
} grid_entry;

enum { GRID_ROW_SIZE = SILW_MAX_FIELDS * (SILW_MAX_ROWS + 2 * SILW_MAX_REACH + 1) };

/* The entries of the row for that unknown which are not zero. Returns how many there are. */
int grid_row(grid_entry out[GRID_ROW_SIZE], const grid *self, grid_side side, int node, int field);

/* One whole side as a square matrix, by rows. */
void grid_fill(double *out, const grid *self, grid_side side);

/* Whether the left side is the identity. */
bool grid_is_explicit(const grid *self);

#endif
