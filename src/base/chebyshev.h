/* A polynomial of known degree on an interval, from its values at Chebyshev points. */
#ifndef SILW_BASE_CHEBYSHEV_H
#define SILW_BASE_CHEBYSHEV_H

#include <stdbool.h>

/* On [lo, hi] the polynomial is sum_k c_k T_k(x), k = 0 ... degree, with x from -1 to 1. */
typedef struct {
    double lo, hi;
    int degree; /* 1 at least */
} chebyshev;

/* Point j = 0 ... degree. They fall from hi to lo. */
double chebyshev_point(const chebyshev *self, int j);

/* For `width` polynomials side by side: the value of polynomial i at point j is in
 * values[j * width + i], and its c_k goes to out[k * width + i]. False when memory runs out. */
bool chebyshev_coefficients(double *out, const chebyshev *self, const double *values, int width);

/* sum_k c[k] T_k(x) */
double chebyshev_sum(const double *c, int degree, double x);

/* A bound on the error of each c_k. The values have errors up to `error`, are at most `size`, and
 * differ from the first by at most `spread`. It includes the rounding of the points. */
double chebyshev_error(const chebyshev *self, double error, double size, double spread);

/* On [from, to] within the interval, T_k differs by at most out[k] from the parabola that meets it
 * at both ends and in the middle. */
void chebyshev_parabola_bounds(double *out, const chebyshev *self, double from, double to);

#endif
