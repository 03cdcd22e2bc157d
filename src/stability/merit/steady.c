#include "stability/merit/steady.h"

#include <complex.h>
#include <stdlib.h>

#include <cblas.h>
#include <lapacke.h>

static int compare_moduli(const void *a, const void *b)
{
    const double x = cabs(*(const double complex *)a), y = cabs(*(const double complex *)b);
    return (x > y) - (x < y);
}

bool steady_recurrence(double out[SILW_MAX_REACH], const double *symbol, int r, int reach)
{
    int degree = r + reach;
    while (degree > 0 && symbol[degree] == 0)
        degree--;
    if (r == 0 || degree < r)
        return r == 0;
    double companion[SILW_MAX_WIDTH * SILW_MAX_WIDTH] = {0}, re[SILW_MAX_WIDTH], im[SILW_MAX_WIDTH];
    for (int i = 0; i < degree; i++) {
        companion[i * degree] = -symbol[degree - 1 - i] / symbol[degree];
        if (i + 1 < degree)
            companion[i * degree + i + 1] = 1;
    }
    if (LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', degree, companion, degree, re, im, NULL, 1, NULL,
                      1) != 0)
        return false;
    double complex roots[SILW_MAX_WIDTH], product[SILW_MAX_REACH + 1] = {1};
    for (int i = 0; i < degree; i++)
        roots[i] = re[i] + I * im[i];
    qsort(roots, (size_t)degree, sizeof *roots, compare_moduli);
    for (int i = 0; i < r; i++)
        for (int k = i + 1; k >= 0; k--)
            product[k] = (k > 0 ? product[k - 1] : 0) - roots[i] * product[k];
    for (int i = 0; i < r; i++)
        out[i] = -creal(product[i]);
    return true;
}

bool steady_from_ghosts(double *out, int nodes, const double *symbol, int r, int reach)
{
    double shifted[SILW_MAX_WIDTH], recurrence[SILW_MAX_REACH];
    cblas_dcopy(r + reach + 1, symbol, 1, shifted, 1);
    shifted[r] -= STEADY_SHIFT;
    if (!steady_recurrence(recurrence, shifted, r, reach))
        return false;
    for (int p = 0; p < r; p++) {
        out[(r - 1 - p) * r + p] = 1;
        for (int j = 0; j < nodes; j++)
            out[(j + r) * r + p] = cblas_ddot(r, recurrence, 1, out + j * r + p, r);
    }
    return true;
}
