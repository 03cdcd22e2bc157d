#include "halfline/blocks/small_algebra.h"

#include <lapacke.h>
#include <math.h>

#include "halfline/blocks/blocks.h"

double roots_distance(const double complex *roots, int count, double complex kappa)
{
    double nearest = INFINITY;
    for (int i = 0; i < count; i++) {
        const double complex gap = roots[i] - kappa;
        const double norm = creal(gap) * creal(gap) + cimag(gap) * cimag(gap);
        nearest = norm < nearest ? norm : nearest;
    }
    return sqrt(nearest);
}

wide small_determinant(double complex *matrix, int size)
{
    lapack_int pivots[BLOCKS_MAX_PENCIL];
    if (size == 1)
        return *matrix;
    LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, size, size, matrix, size, pivots);
    wide product = 1;
    for (int i = 0; i < size; i++)
        product = wide_mul(pivots[i] == i + 1 ? product : -product, matrix[i + i * size]);
    return product;
}
