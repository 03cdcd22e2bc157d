/* Jobs on a few complex numbers, in doubles. */
#ifndef SILW_HALFLINE_BLOCKS_SMALL_ALGEBRA_H
#define SILW_HALFLINE_BLOCKS_SMALL_ALGEBRA_H

#include "base/polynomial.h"

/* From kappa to the nearest of the roots; infinite with none. */
double roots_distance(const double complex *roots, int count, double complex kappa);

/* |z|, for a z whose square is a double. It is several times as fast as cabs. */
static inline double modulus(double complex z)
{
    return __builtin_sqrt(creal(z) * creal(z) + cimag(z) * cimag(z));
}

/* Moves guesses to all the roots of p. False unless they get there and lie well apart, so that each
 * is good to nearly every digit. */
bool roots_follow(double complex *roots, const polynomial *p);

/* Of a matrix of up to BLOCKS_MAX_PENCIL rows, which it destroys. */
wide small_determinant(double complex *matrix, int size);

#endif
