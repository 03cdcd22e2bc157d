#include "base/chebyshev.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include <cblas.h>

enum { BLOCK_ROWS = 64 }; /* of the matrix of cosines, which is never held whole */

/* A function differs from that parabola by at most this times h^3 max |f'''|, where 2 h is the
 * length: the largest of |x (x^2 - 1)| / 6 on [-1, 1], rounded up. */
#define PARABOLA_ERROR 0.06416

/* Or by this times max |f|: 1, and the Lebesgue constant of the three points. */
#define PARABOLA_NORM 2.25

/* A polynomial of degree up to 10^4 is at most this times its largest value at the points. */
#define LEBESGUE_CONSTANT 7.0

double chebyshev_point(const chebyshev *self, int j)
{
    const double share = sin(M_PI / 2 * j / self->degree);
    return j == self->degree ? self->lo : self->hi - (self->hi - self->lo) * share * share;
}

/* c_k = (2 / n) sum_j values_j cos(pi j k / n), with the ends of j and of k halved. */
bool chebyshev_coefficients(double *out, const chebyshev *self, const double *values, int width)
{
    const int n = self->degree;
    double *cosines = calloc((size_t)(BLOCK_ROWS + 2) * (size_t)(n + 1), sizeof *cosines);
    if (!cosines)
        return false;
    double *block = cosines + 2 * n;
    for (int m = 0; m < 2 * n; m++)
        cosines[m] = cos(M_PI * m / n);
    for (int first = 0; first <= n; first += BLOCK_ROWS) {
        const int rows = n + 1 - first < BLOCK_ROWS ? n + 1 - first : BLOCK_ROWS;
        for (int k = first; k < first + rows; k++) {
            double *row = block + (k - first) * (n + 1);
            const double weight = (k == 0 || k == n ? 1.0 : 2.0) / n;
            for (int j = 0, m = 0; j <= n; j++, m = m + k < 2 * n ? m + k : m + k - 2 * n)
                row[j] = (j == 0 || j == n ? weight / 2 : weight) * cosines[m];
        }
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, width, n + 1, 1, block, n + 1,
                    values, width, 0, out + (size_t)first * (size_t)width, width);
    }
    free(cosines);
    return true;
}

/* By Clenshaw's recurrence. */
double chebyshev_sum(const double *c, int degree, double x)
{
    double here = 0, after = 0;
    for (int k = degree; k > 0; k--) {
        const double before = c[k] + 2 * x * here - after;
        after = here;
        here = before;
    }
    return c[0] + x * here - after;
}

/* A point is off by a few roundings, which Markov's inequality turns into an error of its value. */
double chebyshev_error(const chebyshev *self, double error, double size, double spread)
{
    const double n = self->degree, reach = fmax(fabs(self->lo), fabs(self->hi));
    const double slope = 2 * n * n * LEBESGUE_CONSTANT * spread / (self->hi - self->lo);
    return 2 * (error + 2 * DBL_EPSILON * reach * slope + (n + 8) * DBL_EPSILON * size);
}

/* The derivatives of T_k are largest at the ends. Inside they are far smaller, by
 *     (1 - x^2) T'' = x T' - k^2 T    and    (1 - x^2) T''' = 3 x T'' - (k^2 - 1) T'. */
void chebyshev_parabola_bounds(double *out, const chebyshev *self, double from, double to)
{
    const double length = self->hi - self->lo, half = (to - from) / length;
    const double to_end = fmax(2 * fmin(from - self->lo, self->hi - to) / length, 0);
    const double least = to_end * (2 - to_end); /* of 1 - x^2 */
    const double over = least > 0 ? 1 / least : INFINITY, over_root = sqrt(over);
    for (int k = 0; k <= self->degree; k++) {
        const double square = (double)k * k, first = k * over_root;
        const double inside = (3 * (first + square) * over + square * first) * over;
        const double at_end = square * (square - 1) * (square - 4) / 15;
        out[k] = fmin(PARABOLA_NORM, PARABOLA_ERROR * half * half * half * fmin(at_end, inside));
    }
}
