/* The half-line problem with full, complex blocks, in floating point and in any units.
 *
 * Node j holds m unknowns. From node n on
 *     sum_k B_k u'_{j+k} = sum_k A_k u_{j+k},    k = -r ... reach,
 * and the n nodes before it have rows of their own, left u' = right u. Any block may be singular,
 * the outer ones too. These are views: they own nothing. */
#ifndef SILW_HALFLINE_BLOCKS_BLOCKS_H
#define SILW_HALFLINE_BLOCKS_BLOCKS_H

#include <complex.h>
#include <stdbool.h>

#include <silw/status.h>

enum {
    BLOCKS_MAX_SIZE = 32,    /* m */
    BLOCKS_MAX_REACH = 32,   /* r and reach, each */
    BLOCKS_MAX_PENCIL = 128, /* m (r + reach) among unknowns that the interior couples */
    BLOCKS_MAX_ROWS = 384,   /* n m */
    BLOCKS_MAX_COLUMNS = 768,
};

typedef struct {
    int size;     /* m */
    int r, reach; /* 0 or more */
    /* A_k and B_k: entry (i, j) is at ((k + r) m + i) m + j. A NULL `left` is u'_j alone. */
    const double complex *right, *left;
} block_interior;

typedef struct {
    int nodes; /* n: 1 at least, and r at least */
    int width; /* the nodes that the rows span: n at least */
    /* n m rows of width m entries, by rows; u_j is in the columns from j m on. A NULL `left` is 1
     * on the diagonal. */
    const double complex *right, *left;
} block_rows;

/* These fail, naming the cause, past a limit or on an entry that is not finite. */
silw_status blocks_check_interior(const block_interior *interior, silw_error *error);
silw_status blocks_check_rows(const block_rows *rows, const block_interior *interior,
                              silw_error *error);

#endif
