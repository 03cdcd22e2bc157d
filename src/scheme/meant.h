/* From rounded decimals back to the numbers that were meant. Stability is decided exactly, so a
 * moment that is 1e-16 instead of 0 can change a verdict. */
#ifndef SILW_SCHEME_MEANT_H
#define SILW_SCHEME_MEANT_H

#include "scheme/parts.h"

/* A fraction with a small denominator, or else a short decimal, within `tolerance` of `value`.
 * With neither, `value`. */
double meant_number(double value, double tolerance);

/* Weights on the nodes first ... first + count - 1. */
typedef struct {
    fmpq *weights;
    int first, count;
} node_weights;

/* sum_k w_k k^n */
void meant_moment(fmpq_t out, node_weights given, int n);

/* Makes the least change (in the 2-norm, zeros staying zeros) after which the weights give the
 * value of x^n at `point` exactly; with a NULL point, its slope at 0. It takes n = 0, 1, ... for as
 * long as no weight moves by more than EXACT_AS_MEANT max(1, max |w|). Even and odd n stop
 * separately, which keeps or restores a symmetry, and keeps the order of a stencil's dissipation.
 * Returns the first n that is not met. */
int meant_weights(node_weights given, const fmpq *point);

#endif
