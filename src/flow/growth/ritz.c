#include "flow/growth/ritz.h"

#include <complex.h>
#include <math.h>
#include <string.h>

#include <lapacke.h>

/* The sum has degree 2 count in the angle. The circles are 1, 2, 4, ... times as far out. */
enum { SAMPLES_PER_DEGREE = 2, CIRCLES = 4 };

void ritz_read(ritz *out, const double *h, int stride, int count, double f)
{
    out->count = count;
    out->solved = false;
    for (int j = 0; j < count; j++) {
        memset(out->h[j], 0, sizeof out->h[j]);
        memcpy(out->h[j], h + j * stride, (size_t)(j + 1) * sizeof(double));
        out->h[j][j + 1] = j + 1 < count ? h[j * stride + j + 1] : f;
    }
}

bool ritz_solve(ritz *self)
{
    const int n = self->count;
    for (int j = 0; j < n; j++)
        memcpy(self->copy[j], self->h[j], (size_t)n * sizeof(double));
    if (LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'V', n, self->copy[0], MAX_BASIS, self->re, self->im,
                      NULL, 1, self->vectors[0], MAX_BASIS))
        return false;
    for (int k = 0; k < n; k++) {
        const int partner = self->im[k] > 0 ? k + 1 : k - 1;
        const double other = self->im[k] == 0 ? 0 : self->vectors[partner][n - 1];
        self->residual[k] = self->h[n - 1][n] * hypot(self->vectors[k][n - 1], other);
    }
    self->solved = true;
    return true;
}

static bool excludes_point(const ritz *self, double complex mu, double share)
{
    double complex p[MAX_BASIS + 1];
    double sum = 1;
    p[0] = 1;
    for (int j = 0; j < self->count && sum * share * share < 1; j++) {
        double complex next = mu * p[j];
        for (int i = 0; i <= j; i++)
            next -= self->h[j][i] * p[i];
        p[j + 1] = next / self->h[j][j + 1];
        sum += creal(p[j + 1] * conj(p[j + 1]));
    }
    return sum * share * share >= 1;
}

bool ritz_excludes(const ritz *self, double radius, double share)
{
    for (int k = 0; self->solved && k < self->count; k++) {
        const double size = fmax(hypot(self->re[k], self->im[k]), radius);
        if (self->im[k] >= 0 &&
            !excludes_point(self, size * cexp(I * atan2(self->im[k], self->re[k])), share))
            return false;
    }
    for (int circle = 0; circle < CIRCLES; circle++) {
        const int samples = 1 + (SAMPLES_PER_DEGREE * self->count >> circle);
        for (int k = 0; k <= samples; k++)
            if (!excludes_point(self, pow(radius, 1 << circle) * cexp(I * M_PI * k / samples),
                                share))
                return false;
    }
    return true;
}
