/* What an Arnoldi factorisation A V = V H + f e^T says about the eigenvalues of A. */
#ifndef SILW_FLOW_GROWTH_RITZ_H
#define SILW_FLOW_GROWTH_RITZ_H

#include <stdbool.h>

enum { MAX_BASIS = 640 };

typedef struct {
    int count;
    bool solved;
    double h[MAX_BASIS][MAX_BASIS + 1]; /* by column; the entry under the last is |f| */
    double re[MAX_BASIS], im[MAX_BASIS];
    double residual[MAX_BASIS];
    double vectors[MAX_BASIS][MAX_BASIS]; /* of H, packed as LAPACK packs them */
    double copy[MAX_BASIS][MAX_BASIS];
} ritz;

/* The first `count` columns of H, `stride` apart in `h`, and |f|. */
void ritz_read(ritz *out, const double *h, int stride, int count, double f);

/* Finds the Ritz values and vectors. False if LAPACK fails. */
bool ritz_solve(ritz *self);

/* Column j of V is p_j(A) v, for a polynomial p_j that H gives. So if w is a left eigenvector of
 * length 1 for the eigenvalue mu, then by Bessel's inequality
 *     |w . v|^2 sum_j |p_j(mu)|^2 <= 1,
 * whether or not A is normal. Returns whether that leaves under `share` of v to any eigenvalue with
 * |mu| >= radius. The sum is sampled: finely on that circle, and at the Ritz values if they are
 * solved, where it dips. */
bool ritz_excludes(const ritz *self, double radius, double share);

#endif
