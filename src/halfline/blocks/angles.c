#include "halfline/blocks/angles.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>

enum { SQUARE = BLOCKS_MAX_SIZE * BLOCKS_MAX_SIZE };

/* A left side whose terms cancel to this share of their size is singular. */
#define SINGULAR 1e-12

/* By columns, and changed as in angle_eigenvalues. `sizes` gets the sums of the terms' sizes. */
static void sum_side(double complex *out, double *sizes, const double complex *blocks,
                     const block_interior *interior, double complex kappa, double rounding,
                     int pattern)
{
    const int m = interior->size;
    const double complex change = rounding * (pattern == 1 ? -1 : pattern == 2 ? I : 1);
    double complex lowest = 1;
    for (int k = 0; k < interior->r; k++)
        lowest /= kappa;
    for (int i = 0; i < m; i++)
        for (int j = 0; j < m; j++) {
            double complex sum = 0;
            double size = 0;
            for (int k = interior->r + interior->reach; k >= 0; k--) {
                const double complex entry = blocks[(k * m + i) * m + j];
                sum = sum * kappa + entry;
                size += fabs(creal(entry)) + fabs(cimag(entry));
            }
            out[i + j * m] = sum * lowest + size * (pattern == 3 && i < j ? -change : change);
            sizes[i + j * m] = size;
        }
}

/* Each equation is first divided by the size of its left side. */
static bool divide_by_left(double complex *right, double complex *left, const double *sizes, int m)
{
    lapack_int pivots[BLOCKS_MAX_SIZE];
    double columns[BLOCKS_MAX_SIZE] = {0};
    for (int i = 0; i < m; i++) {
        double size = DBL_MIN;
        for (int j = 0; j < m; j++)
            size = fmax(size, sizes[i + j * m]);
        for (int j = 0; j < m; j++) {
            left[i + j * m] /= size;
            right[i + j * m] /= size;
            columns[j] = fmax(columns[j], sizes[i + j * m] / size);
        }
    }
    bool solved = !LAPACKE_zgesv_work(LAPACK_COL_MAJOR, m, m, left, m, pivots, right, m);
    for (int j = 0; j < m; j++)
        solved = solved && cabs(left[j + j * m]) > SINGULAR * columns[j];
    return solved;
}

static bool eigenvalues_at(double complex *out, const block_interior *interior,
                           double complex kappa, double rounding, int pattern)
{
    const int m = interior->size;
    double complex right[SQUARE], left[SQUARE];
    double sizes[SQUARE];
    sum_side(right, sizes, interior->right, interior, kappa, rounding, pattern);
    if (interior->left) {
        sum_side(left, sizes, interior->left, interior, kappa, rounding, pattern);
        if (!divide_by_left(right, left, sizes, m))
            return false;
    }
    for (int i = 0; i < m * m; i++)
        if (!isfinite(creal(right[i]) + cimag(right[i])))
            return false;
    *out = *right;
    return m == 1 || !LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', m, right, m, out, NULL, 1,
                                         NULL, 1, left, SQUARE, sizes);
}

bool symbol_eigenvalues(double complex *out, const block_interior *interior, double complex kappa)
{
    return eigenvalues_at(out, interior, kappa, 0, 0);
}

bool angle_eigenvalues(double complex *out, const block_interior *interior, double theta,
                       double rounding, int pattern)
{
    return eigenvalues_at(out, interior, cexp(I * theta), rounding, pattern);
}

silw_status angle_failure(double theta, silw_error *error)
{
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "the interior's left side is singular, or its entries overflow: it does not "
                     "determine u' for the Fourier mode with theta = %.4g",
                     theta);
}
