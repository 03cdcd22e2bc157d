/* The Cauchy limit. Floating-point Fourier analysis finds it; exact tests confirm it, and that
 * there is no gap below it. */

#include <complex.h>
#include <math.h>

#include "base/search.h"
#include "scheme/cauchy/cfl_range.h"
#include "scheme/cauchy/circle.h"
#include "scheme/time/time_factor.h"

enum { SAMPLES = 256 }; /* of theta in [0, pi]: several on each lobe of the widest stencil */

#define ROUNDING        1e-13 /* a gain this far above 1 is not rounding */
#define LIMIT_TOLERANCE 1e-9  /* relative; the promise of silw_cauchy_limit */
#define LIMIT_STRIDE    0.05  /* of the walk up from 0 to the first unstable number */
#define LIMIT_WIDENS    4.0   /* from here on the stride grows with the number */

/* One field, in doubles: a limit takes some 20,000 Fourier modes. */
typedef struct {
    int width;
    double left[SILW_MAX_WIDTH], right[SILW_MAX_WIDTH];
    double z[SILW_MAX_STAGES + 1];
    time_factor time;
} fourier;

static double gain_at(const fourier *f, double theta)
{
    const double complex kappa = cos(theta) + I * sin(theta);
    double complex above = 0, below = 0, z = 0;
    for (int i = f->width - 1; i >= 0; i--) {
        above = above * kappa + f->right[i];
        below = below * kappa + f->left[i];
    }
    const double complex s =
        above * conj(below) / (creal(below) * creal(below) + cimag(below) * cimag(below));
    if (!f->time.is_polynomial)
        return (double)time_factor_gain(&f->time, s, NULL);
    for (int k = f->time.degree; k >= 0; k--)
        z = z * s + f->z[k];
    return sqrt(creal(z) * creal(z) + cimag(z) * cimag(z));
}

static double field_gain(const halfline_interior *interior, const halfline_field *field)
{
    fourier f = {.width = field->r + field->reach + 1};
    time_factor_init(&f.time, &interior->time, interior->cfl);
    for (int k = 0; k <= f.time.degree; k++)
        f.z[k] = (double)-f.time.levels[0][k];
    for (int i = 0; i < f.width; i++) {
        f.left[i] = (double)exact_to_long_double(field->left + i);
        f.right[i] = (double)exact_to_long_double(field->right + i);
    }
    const double step = M_PI / SAMPLES;
    double largest = 1, before = 1, here = gain_at(&f, step);
    for (int i = 1; i <= SAMPLES; i++) {
        const double after = gain_at(&f, (i + 1) * step);
        largest = fmax(largest, here);
        if (here > before + ROUNDING && here >= after) {
            search s = search_start((i - 1) * step, (i + 1) * step);
            while (s.hi - s.lo > 1e-7)
                search_tell(&s, gain_at(&f, s.next));
            largest = fmax(largest, s.value);
        }
        before = here;
        here = after;
    }
    return largest;
}

double silw_cauchy_gain(const silw_stencil *stencil, const silw_integrator *integrator, double cfl)
{
    if (!isfinite(cfl))
        return NAN;
    double largest = 1;
    if (stencil->members[0]) {
        for (int i = 0; i < SILW_PECLET_SAMPLES; i++)
            largest = fmax(largest, silw_cauchy_gain(stencil->members[i], integrator, cfl));
        return largest;
    }
    halfline_interior interior;
    halfline_interior_init_parts(&interior, stencil, integrator, cfl);
    for (int f = 0; f < interior.fields + interior.standing; f++)
        largest = fmax(largest, field_gain(&interior, interior.field + f));
    halfline_interior_clear(&interior);
    return largest;
}

bool silw_cauchy_stable(const silw_stencil *stencil, const silw_integrator *integrator, double cfl)
{
    if (!(cfl >= 0 && cfl <= SILW_MAX_CFL))
        return false;
    for (int i = 0; i < SILW_PECLET_SAMPLES && stencil->members[i]; i++)
        if (!silw_cauchy_stable(stencil->members[i], integrator, cfl))
            return false;
    halfline_interior interior;
    halfline_interior_init_parts(&interior, stencil, integrator, cfl);
    const bool stable = circle_is_stable(&interior);
    halfline_interior_clear(&interior);
    return stable;
}

typedef bool stability_test(const silw_stencil *, const silw_integrator *, double cfl);

static bool looks_stable(const silw_stencil *stencil, const silw_integrator *integrator, double cfl)
{
    return silw_cauchy_gain(stencil, integrator, cfl) <= 1 + integrator->rule.tolerance + ROUNDING;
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

/* A stable CFL number with unstable ones just above it, or SILW_MAX_CFL. */
static double find_stable_end(const silw_stencil *stencil, const silw_integrator *integrator)
{
    double lo = SILW_MIN_CFL, hi = lo + LIMIT_STRIDE;
    while (lo < SILW_MAX_CFL && looks_stable(stencil, integrator, hi)) {
        lo = hi;
        hi = fmin(lo + LIMIT_STRIDE * fmax(1, lo / LIMIT_WIDENS), SILW_MAX_CFL);
    }
    if (lo == SILW_MAX_CFL)
        return silw_cauchy_stable(stencil, integrator, lo)
                   ? lo
                   : bisect(silw_cauchy_stable, stencil, integrator, SILW_MIN_CFL, lo);
    const double guess = bisect(looks_stable, stencil, integrator, lo, hi);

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

double silw_cauchy_limit(const silw_stencil *stencil, const silw_integrator *integrator)
{
    if (stencil->fixed_cfl > 0)
        return silw_cauchy_stable(stencil, integrator, stencil->fixed_cfl) ? stencil->fixed_cfl : 0;
    if (!silw_cauchy_stable(stencil, integrator, SILW_MIN_CFL))
        return 0;
    const double limit =
        cfl_range_reach(stencil, integrator, SILW_MIN_CFL, find_stable_end(stencil, integrator));
    /* A tolerance can carry the limit just past a double root, as leapfrog has at a round number.
     */
    const double cut = silw_cauchy_cut(limit);
    if (integrator->rule.tolerance > 0 && !silw_cauchy_stable(stencil, integrator, cut))
        return cut * (1 - LIMIT_TOLERANCE / 4);
    return limit;
}

double silw_cauchy_cut(double limit)
{
    if (!(limit > 0))
        return 0;
    const double scale = limit >= 0.01 ? 100 : pow(10, ceil(-log10(limit)));
    const double nearest = round(limit * scale);
    return (nearest / scale <= limit ? nearest : nearest - 1) / scale;
}
