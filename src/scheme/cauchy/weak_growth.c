/* How large an interior instability is, and at which CFL numbers it is small. */
#include <float.h>
#include <math.h>

#include "base/local.h"
#include "base/rational/sign.h"
#include "base/search.h"
#include "scheme/cauchy/circle.h"

enum {
    SAMPLES = 256,     /* of theta in (0, pi): several on each lobe of the widest stencil */
    END_SAMPLES = 100, /* towards 0 and towards pi, in the ratio exp(END_STEP): down to 1e-24 */
};
#define END_STEP 0.5

#define CLEAR_GROWTH 1e-9 /* above this, the gain in doubles gives it to five digits */
#define PEAK_WIDTH   1e-9 /* in log tan(theta / 2) */
#define CFL_STRIDE   0.01
#define CFL_WIDTH    1e-8 /* relative */

/* 1 - |z|^2 = margin / weight */
typedef struct {
    fmpq_poly_t margin, weight;
} damping;

/* |z|^2 - 1 at tan(theta / 2) = exp(u), from the exact polynomial. */
static double excess_at(const damping *of, double u)
{
    mpq_t square;
    LOCAL(fmpq, x);
    LOCAL(fmpq, below);
    LOCAL(fmpq, value);
    mpq_init(square);
    mpq_set_d(square, exp(2 * u));
    fmpq_set_mpq(x, square);
    fmpq_add_si(below, x, 1);
    fmpq_sub_si(x, x, 1);
    fmpq_div(x, x, below);
    fmpq_neg(x, x);
    fmpq_poly_evaluate_fmpq(value, of->margin, x);
    fmpq_poly_evaluate_fmpq(below, of->weight, x);
    const double excess = (double)(-exact_to_long_double(value) / exact_to_long_double(below));
    mpq_clear(square);
    return excess;
}

/* Sample number i, from 1 - END_SAMPLES to SAMPLES - 1 + END_SAMPLES. */
static double sample_place(int i)
{
    const int inner = i < 1 ? 1 : i > SAMPLES - 1 ? SAMPLES - 1 : i;
    return log(tan(M_PI / 2 * inner / SAMPLES)) + END_STEP * (i - inner);
}

static double largest_excess(const damping *of)
{
    const int first = 1 - END_SAMPLES, last = SAMPLES - 1 + END_SAMPLES;
    double before = excess_at(of, sample_place(first)), here = before, largest = 0;
    for (int i = first; i < last; i++) {
        const double after = excess_at(of, sample_place(i + 1));
        largest = fmax(largest, after);
        if (here > before && here > after) {
            search peak = search_start(sample_place(i - 1), sample_place(i + 1));
            while (peak.hi - peak.lo > PEAK_WIDTH)
                search_tell(&peak, excess_at(of, peak.next));
            largest = fmax(largest, peak.value);
        }
        before = here;
        here = after;
    }
    return largest;
}

/* |z| - 1 for a method of one step, where it is too small for doubles. */
static double small_growth(const halfline_interior *interior)
{
    damping of;
    fmpq_poly_init(of.margin);
    fmpq_poly_init(of.weight);
    double excess = 0;
    for (int f = 0; f < interior->fields + interior->standing; f++) {
        circle_damping(of.margin, of.weight, interior, f);
        excess = fmax(excess, sign_is_nonnegative(of.margin) ? 0 : largest_excess(&of));
    }
    fmpq_poly_clear(of.margin);
    fmpq_poly_clear(of.weight);
    return fmax(excess / (1 + sqrt(1 + excess)), DBL_MIN);
}

double silw_cauchy_growth(const silw_stencil *stencil, const silw_integrator *integrator,
                          double cfl)
{
    if (!(cfl >= 0 && cfl <= SILW_MAX_CFL))
        return silw_cauchy_gain(stencil, integrator, cfl) - 1;
    double growth = 0;
    if (stencil->members[0]) {
        for (int i = 0; i < SILW_PECLET_SAMPLES; i++)
            growth = fmax(growth, silw_cauchy_growth(stencil->members[i], integrator, cfl));
        return growth;
    }
    halfline_interior interior;
    halfline_interior_init_parts(&interior, stencil, integrator, cfl);
    interior.time.tolerance = 0;
    if (circle_worst_growth(&interior) == CIRCLE_EXPONENTIAL) {
        growth = silw_cauchy_gain(stencil, integrator, cfl) - 1;
        if (!(growth > CLEAR_GROWTH))
            growth = interior.time.steps > 1 ? fmax(growth, DBL_EPSILON) : small_growth(&interior);
    }
    halfline_interior_clear(&interior);
    return growth;
}

double silw_cauchy_growth_limit(const silw_stencil *stencil, const silw_integrator *integrator,
                                double growth)
{
    if (!(growth >= SILW_MIN_GROWTH))
        return NAN;
    double lo = stencil->fixed_cfl > 0 ? stencil->fixed_cfl : SILW_MIN_CFL;
    if (silw_cauchy_gain(stencil, integrator, lo) - 1 > growth)
        return 0;
    if (stencil->fixed_cfl > 0)
        return lo;
    while (lo + CFL_STRIDE < SILW_MAX_CFL &&
           silw_cauchy_gain(stencil, integrator, lo + CFL_STRIDE) - 1 <= growth)
        lo += CFL_STRIDE;
    double hi = fmin(lo + CFL_STRIDE, SILW_MAX_CFL);
    while (hi - lo > CFL_WIDTH * lo) {
        const double middle = (lo + hi) / 2;
        if (silw_cauchy_gain(stencil, integrator, middle) - 1 <= growth)
            lo = middle;
        else
            hi = middle;
    }
    return lo;
}
