/* Sparse matrices in extended precision, which LAPACK does not have, and their banded LU form. */
#ifndef SILW_TIMESTEP_SPARSE_H
#define SILW_TIMESTEP_SPARSE_H

#include "base/polynomial.h"
#include "halfline/grid.h"

/* Row i has the entries starts[i] ... starts[i + 1] - 1. All zeros is empty. */
typedef struct {
    int size;
    int *starts, *columns;
    long double *values;
} sparse;

/* One side of the grid's equations. Clear it whatever the status. */
silw_status sparse_init(sparse *self, const grid *from, grid_side side, silw_error *error);
void sparse_clear(sparse *self);

void sparse_multiply(long double *out, const sparse *self, const long double *v);

/* The factors of a matrix with `below` diagonals under the main one, and `above` over it once rows
 * have been exchanged. All zeros is empty. */
typedef struct {
    int size, below, above;
    wide *entries; /* row i holds the columns i - below ... i + above */
    int *pivots, *ends;
} banded;

/* Factorises a left + b right. Fails with SILW_EDOMAIN if that is singular. Clear it either way. */
silw_status banded_init(banded *self, wide a, const sparse *left, wide b, const sparse *right,
                        silw_error *error);
void banded_clear(banded *self);

/* In place. */
void banded_solve(wide *x, const banded *self);

#endif
