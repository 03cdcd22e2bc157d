/* A linear operator on the lattice that is the same all along the boundary, as a list of real
 * weights. The phase of a wave enters only when the list is summed into a matrix. */
#ifndef SILW_PLANE_COUPLINGS_H
#define SILW_PLANE_COUPLINGS_H

#include <complex.h>
#include <stdbool.h>

/* Row and column count unknowns: level times the unknowns of a node, plus the component. */
typedef struct {
    int row, column;
    int shift; /* the place of the column's node, less that of the row's */
    double weight;
} coupling;

/* It starts as {0}. */
typedef struct {
    coupling *items;
    int count, room;
    bool failed; /* memory ran out */
} couplings;

void couplings_add(couplings *self, coupling item);
void couplings_clear(couplings *self);

/* Sorts by row, adds up the weights that share a row, column and shift, and drops those that come
 * to `noise` or less. */
void couplings_merge(couplings *self, double noise);

/* Of two merged lists: whether they differ by at most `noise` in every weight. */
bool couplings_agree(const couplings *a, const couplings *b, double noise);

/* Of a merged list: its weight at the row, column and shift of `position`, or 0. */
double couplings_weight(const couplings *self, const coupling *position);

/* The largest |shift|. */
int couplings_widest_shift(const couplings *self);

#endif
