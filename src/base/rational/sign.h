/* The sign of a polynomial, decided exactly. */
#ifndef SILW_BASE_RATIONAL_SIGN_H
#define SILW_BASE_RATIONAL_SIGN_H

#include <stdbool.h>

#include "base/rational/exact.h"

/* On [-1, 1]. */
bool sign_is_nonnegative(const fmpq_poly_t polynomial);
bool sign_is_positive(const fmpq_poly_t p);

/* The real roots of p cut (lo, hi) into stretches, on each of which it has one sign. */
typedef struct {
    slong count, capacity;
    fmpq *points; /* one inside each stretch, rising */
} sign_stretches;

/* p is not 0. */
void sign_stretches_init(sign_stretches *out, const fmpq_poly_t p, const fmpz_t lo,
                         const fmpz_t hi);
void sign_stretches_clear(sign_stretches *self);

#endif
