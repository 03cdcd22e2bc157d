/* The eigenvalues of the symbol of an interior with full blocks. */
#ifndef SILW_HALFLINE_BLOCKS_ANGLES_H
#define SILW_HALFLINE_BLOCKS_ANGLES_H

#include <float.h>

#include "halfline/blocks/blocks.h"

/* Entries in doubles are taken to be this uncertain: they are sums and products of rounded numbers,
 * and QZ adds errors of its own. */
#define DOUBLE_ROUNDING (64 * DBL_EPSILON)

/* The s at which det sum_k (s B_k - A_k) kappa^k = 0. False if the left side is singular. */
bool symbol_eigenvalues(double complex *out, const block_interior *interior, double complex kappa);

/* The same at kappa = exp(i theta), after every entry has changed by `rounding` of its size, in one
 * of several patterns of signs. */
enum { ANGLE_PATTERNS = 4 };
bool angle_eigenvalues(double complex *out, const block_interior *interior, double theta,
                       double rounding, int pattern);
silw_status angle_failure(double theta, silw_error *error);

#endif
