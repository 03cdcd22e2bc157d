#include "design/band.h"

#include <math.h>

#include "base/local.h"
#include "stability/response/harmonic.h"

/* The error of an optimised stencil passes through 0 at some wavelengths. So the unit of a wave is
 * the largest error of the interior on it and on a few that are longer, by this factor each. */
#define LONGER 1.1

/* Enough for the interior's error at the highest order and on the longest wave. */
enum { BITS = 512, LONGER_WAVES = 8 };

static bool wave_init(harmonic *out, const resolved_scheme *scheme, double points)
{
    halfline_interior interior;
    halfline_interior_init(&interior, scheme);
    const bool is_found = harmonic_init(out, scheme, &interior, 0, points, BITS);
    halfline_interior_clear(&interior);
    return is_found;
}

/* An interior that is exact, as at CFL 1, has the unit that its order suggests. */
static double unit_of(const resolved_scheme *scheme, double points)
{
    double largest = 0;
    for (int i = 0; i < LONGER_WAVES; i++) {
        harmonic wave;
        if (wave_init(&wave, scheme, points * pow(LONGER, i)))
            largest = fmax(largest, harmonic_drift(&wave));
        harmonic_clear(&wave);
    }
    return largest > 0 ? largest : pow(2 * M_PI / points, silw_stencil_order(scheme->stencil));
}

silw_status band_init(wave_band *out, const resolved_scheme *scheme, double shortest,
                      double longest, silw_error *error)
{
    if (!(shortest >= RESPONSE_MIN_POINTS && shortest <= longest && longest <= RESPONSE_MAX_POINTS))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the band is %g to %g points a wavelength; it must lie from %g to %g",
                         shortest, longest, RESPONSE_MIN_POINTS, RESPONSE_MAX_POINTS);
    SILW_TRY(response_check(scheme, error));
    out->count = shortest < longest ? BAND_WAVES : 1;
    for (int i = 0; i < out->count; i++) {
        out->points[i] = shortest * pow(longest / shortest, i / (BAND_WAVES - 1.0));
        out->unit[i] = unit_of(scheme, out->points[i]);
    }
    return SILW_OK;
}

silw_status band_error(double *out, const wave_band *band, const response_query *query, double lo,
                       double hi)
{
    response waves[BAND_WAVES];
    for (int i = 0; i < band->count; i++)
        waves[i].points = band->points[i];
    SILW_TRY(response_between(waves, band->count, query, lo, hi, NULL));
    *out = 0;
    for (int i = 0; i < band->count; i++)
        *out = fmax(*out, waves[i].value[RESPONSE_ERROR] / band->unit[i]);
    return SILW_OK;
}

static void set_place(acb_t out, double offset, int node)
{
    LOCAL(acb, first);
    acb_set_d(first, offset);
    acb_set_si(out, node);
    acb_add(out, out, first, BITS);
}

/* The wave less the polynomial, at x. */
static void remainder_at(acb_t out, const harmonic *wave, const acb_poly_t taken, const acb_t x)
{
    LOCAL(acb, value);
    harmonic_at(out, wave, 0, acb_realref(x));
    acb_poly_evaluate(value, taken, x, BITS);
    acb_sub(out, out, value, BITS);
}

/* Newton's form: the Taylor terms of the data, and then one term for each of some nodes, which are
 * spread over those of the closure. Node 0 is left out, since it can lie on the boundary. */
static void interpolate(acb_poly_t out, const harmonic *wave, band_closure closure, double offset)
{
    const int count = closure.order - closure.kd;
    LOCAL(acb_poly, basis);
    LOCAL(acb_poly, term);
    LOCAL(acb, x);
    LOCAL(acb, value);
    LOCAL(acb, size);
    acb_poly_set_coeff_acb(term, 1, wave->field[0].slope);
    acb_poly_exp_series(out, term, closure.kd, BITS);
    acb_poly_set_coeff_si(basis, closure.kd, 1);
    for (int i = 0; i < count; i++) {
        set_place(x, offset, (i + 1) * (closure.nodes - 1) / count);
        remainder_at(value, wave, out, x);
        acb_poly_evaluate(size, basis, x, BITS);
        acb_div(value, value, size, BITS);
        acb_poly_scalar_mul(term, basis, value, BITS);
        acb_poly_add(out, out, term, BITS);
        acb_poly_product_roots(term, x, 1, BITS);
        acb_poly_mul(basis, basis, term, BITS);
    }
}

bool band_inexact(double complex *inexact, const wave_band *band, int index,
                  const resolved_scheme *scheme, band_closure closure, double offset)
{
    harmonic wave;
    const bool is_found = wave_init(&wave, scheme, band->points[index]);
    LOCAL(acb_poly, taken);
    LOCAL(acb, x);
    LOCAL(acb, value);
    if (is_found)
        interpolate(taken, &wave, closure, offset);
    for (int i = 0; i < closure.ghosts + closure.nodes && is_found; i++) {
        set_place(x, offset, i < closure.ghosts ? -i - 1 : i - closure.ghosts);
        remainder_at(value, &wave, taken, x);
        inexact[i] = (double complex)(ball_midpoint(value) / band->unit[index]);
    }
    harmonic_clear(&wave);
    return is_found;
}

bool band_from_ghosts(double complex *out, int nodes, const wave_band *band, int index,
                      const resolved_scheme *scheme)
{
    harmonic wave;
    wide recurrence[SILW_MAX_REACH];
    const bool is_found = wave_init(&wave, scheme, band->points[index]);
    const int r = is_found ? harmonic_recurrence(recurrence, &wave, 0) : 0;
    harmonic_clear(&wave);
    for (int p = 0; p < r; p++) {
        out[(r - 1 - p) * r + p] = 1;
        for (int j = r; j < r + nodes; j++)
            for (int k = 0; k < r; k++)
                out[j * r + p] -= (double complex)recurrence[k] * out[(j - r + k) * r + p];
    }
    return is_found;
}
