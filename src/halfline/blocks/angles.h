/* The eigenvalues of the symbol of an interior with full blocks. */
#ifndef SILW_HALFLINE_BLOCKS_ANGLES_H
#define SILW_HALFLINE_BLOCKS_ANGLES_H

#include "halfline/blocks/blocks.h"

/* The s at which det sum_k (s B_k - A_k) kappa^k = 0. False if the left side is singular. */
bool symbol_eigenvalues(double complex *out, const block_interior *interior, double complex kappa);

/* The same at kappa = exp(i theta), after every entry has changed by `rounding` of its size, in one
 * of several patterns of signs. */
enum { ANGLE_PATTERNS = 4 };
bool angle_eigenvalues(double complex *out, const block_interior *interior, double theta,
                       double rounding, int pattern);
silw_status angle_failure(double theta, silw_error *error);

#endif
