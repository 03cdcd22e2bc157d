/* Two jobs on a few complex numbers that several files of this folder have. */
#ifndef SILW_HALFLINE_BLOCKS_SMALL_ALGEBRA_H
#define SILW_HALFLINE_BLOCKS_SMALL_ALGEBRA_H

#include "base/polynomial.h"

/* From kappa to the nearest of the roots; infinite with none. */
double roots_distance(const double complex *roots, int count, double complex kappa);

/* Of a matrix of up to BLOCKS_MAX_PENCIL rows, which it destroys. */
wide small_determinant(double complex *matrix, int size);

#endif
