/* The Cauchy limit. Floating-point Fourier analysis finds it; the exact test confirms it. */
#include "scheme/parts.h"

#include <complex.h>
#include <math.h>

#include "base/search.h"

enum { SAMPLES = 256 }; /* of theta in [0, pi]: several on each lobe of the widest stencil */

#define ROUNDING        1e-13 /* a gain this far above 1 is not rounding */
#define LIMIT_TOLERANCE 1e-9  /* relative; the promise of silw_cauchy_limit */
#define LIMIT_STRIDE    0.05  /* of the walk up from 0 to the first unstable number */

typedef struct {
    int first, width, degree;
    double weights[SILW_MAX_WIDTH], z[SILW_MAX_STAGES + 1];
} fourier;

static double gain_at(const fourier *f, double cfl, double theta)
{
    const double complex kappa = cos(theta) + I * sin(theta);
    double complex mu = 0, z = 0;
    for (int i = f->width - 1; i >= 0; i--)
        mu = mu * kappa - cfl * f->weights[i];
    for (int i = f->first; i < 0; i++)
        mu *= conj(kappa);
    for (int k = f->degree; k >= 0; k--)
        z = z * mu + f->z[k];
    return sqrt(creal(z) * creal(z) + cimag(z) * cimag(z));
}

double silw_cauchy_gain(const silw_stencil *stencil, const silw_integrator *integrator, double cfl)
{
    fourier f = {.first = stencil->first, .width = stencil->width};
    f.degree = silw_integrator_polynomial(f.z, integrator);
    silw_stencil_weights(f.weights, stencil, cfl);
    const double step = M_PI / SAMPLES;
    double largest = 1, before = 1, here = gain_at(&f, cfl, step);
    for (int i = 1; i <= SAMPLES; i++) {
        const double after = gain_at(&f, cfl, (i + 1) * step);
        largest = fmax(largest, here);
        if (here > before + ROUNDING && here >= after) {
            search s = search_start((i - 1) * step, (i + 1) * step);
            while (s.hi - s.lo > 1e-7)
                search_tell(&s, gain_at(&f, cfl, s.next));
            largest = fmax(largest, s.value);
        }
        before = here;
        here = after;
    }
    return largest;
}

typedef bool stability_test(const silw_stencil *, const silw_integrator *, double cfl);

static bool looks_stable(const silw_stencil *stencil, const silw_integrator *integrator, double cfl)
{
    return silw_cauchy_gain(stencil, integrator, cfl) <= 1 + ROUNDING;
}

static double bisect(stability_test *is_stable, const silw_stencil *stencil,
                     const silw_integrator *integrator, double lo, double hi)
{
    while (hi - lo > LIMIT_TOLERANCE / 8 * lo) {
        const double middle = (lo + hi) / 2;
        *(is_stable(stencil, integrator, middle) ? &lo : &hi) = middle;
    }
    return lo;
}

double silw_cauchy_limit(const silw_stencil *stencil, const silw_integrator *integrator)
{
    if (stencil->fixed_cfl > 0)
        return silw_cauchy_stable(stencil, integrator, stencil->fixed_cfl) ? stencil->fixed_cfl : 0;
    if (!silw_cauchy_stable(stencil, integrator, SILW_MIN_CFL))
        return 0;
    double lo = SILW_MIN_CFL;
    while (lo + LIMIT_STRIDE < SILW_MAX_CFL && looks_stable(stencil, integrator, lo + LIMIT_STRIDE))
        lo += LIMIT_STRIDE;
    const double guess = bisect(looks_stable, stencil, integrator, lo, lo + LIMIT_STRIDE);

    /* Prefer a short decimal: the limit may be exactly 1, and the exact test is quicker so. */
    const double scale = pow(10, ceil(-log10(LIMIT_TOLERANCE / 4 * guess)));
    const double above = ceil(guess * (1 + LIMIT_TOLERANCE / 4) * scale) / scale;
    const double round_guess = round(guess * 1e4) / 1e4;
    const double below = fabs(round_guess - guess) < LIMIT_TOLERANCE / 4 * guess
                             ? round_guess
                             : floor(guess * scale - 0.1) / scale;
    /* Growth too weak for floating point starts before the guess. */
    if (!silw_cauchy_stable(stencil, integrator, below))
        return bisect(silw_cauchy_stable, stencil, integrator, SILW_MIN_CFL, below);
    if (silw_cauchy_stable(stencil, integrator, above))
        return bisect(silw_cauchy_stable, stencil, integrator, above, above + LIMIT_STRIDE);
    return below;
}

double silw_cauchy_cut(double limit)
{
    if (!(limit > 0))
        return 0;
    const double scale = limit >= 0.01 ? 100 : pow(10, ceil(-log10(limit)));
    const double nearest = round(limit * scale);
    return (nearest / scale <= limit ? nearest : nearest - 1) / scale;
}
