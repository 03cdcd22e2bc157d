/* The eigenvalues and eigenvectors of a small rational matrix that has a real basis of them. */
#ifndef SILW_SCHEME_EQUATION_EIGEN_H
#define SILW_SCHEME_EQUATION_EIGEN_H

#include "base/rational/exact.h"

/* Fills one row of `values`, largest first, and the columns of `vectors`, each with 1 as its
 * largest entry. They are exact if rational, and otherwise good to some 150 digits. Whether there
 * is such a basis is decided exactly; if not, the matrix is refused as not hyperbolic. */
silw_status eigen_decompose(fmpq_mat_t values, fmpq_mat_t vectors, const fmpq_mat_t matrix,
                            silw_error *error);

#endif
