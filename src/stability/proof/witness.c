/* Unstable eigenvalues: found by the secant method, and proved by Rouche's theorem. */
#include "stability/proof/state.h"

#include <float.h>
#include <math.h>

#include "base/local.h"
#include "base/round.h"
#include "stability/proof/contour/separation.h"

enum {
    SECANT_STEPS = 60, /* the digits grow 1.6 times a step once the iteration has settled */
    VALUE_BITS = 24,   /* of each value, so that rounding does not slow that growth */
    SETTLED_BITS = 60, /* of s, before a proof is tried: more than the reported doubles have */
    REACH_TRIES = 9,   /* discs about an eigenvalue, down to less than the shortest arc */
    REACH_STEP_BITS = 8,
};

/* The second point of the secant method, relative to the first; complex, to leave the real axis. */
#define NUDGE       (1e-6 + 1e-6 * I)
#define SHARP_NUDGE (1e-14 + 1e-14 * I) /* a mode can be much nearer to the symbol's curve */

#define LEAST_WITNESS_CFL 1e-12

typedef struct {
    const proof_state *state;
    double offset, alpha;
    proof_family family;
    proof_roots roots;
    slong bits;
} secant_search;

static bool evaluate(acb_t out, secant_search *self, const acb_t s)
{
    for (;;) {
        if (proof_state_is_over(self->state, 0) ||
            !proof_family_evaluate(out, &self->roots, &self->family, self->state->symbol, s,
                                   self->bits)) {
            /* Equal moduli, which more bits do not cure, are the usual cause. */
            if (self->bits > 4 * PROOF_COARSE_BITS)
                return false;
            acb_indeterminate(out);
        }
        const slong more = proof_state_more_bits(self->state, self->bits);
        if (!more || acb_rel_accuracy_bits(out) >= VALUE_BITS)
            return acb_is_finite(out);
        self->bits = more;
    }
}

/* A radius about s on which the determinant is analytic, and its bound there. */
static bool find_bound(mag_t bound, mag_t reach, const secant_search *self, const acb_t s)
{
    const proof_symbol *symbol = self->state->symbol;
    mag_ptr circles = _mag_vec_init(symbol->inner + 1); /* and the furthest |s| */
    acb_get_mag(reach, s);
    mag_add_ui(reach, reach, 1);
    bool found = false;
    for (int i = 0; i < REACH_TRIES && !found; i++) {
        mag_mul_2exp_si(reach, reach, -REACH_STEP_BITS);
        found = proof_separate_roots(circles, symbol, s, reach, self->bits);
    }
    acb_get_mag(bound, s);
    mag_add(circles + symbol->inner, bound, reach);
    if (found)
        proof_family_bound(bound, &self->family, circles, circles + symbol->inner);
    _mag_vec_clear(circles, symbol->inner + 1);
    return found;
}

/* Whether the determinant f has a zero within `radius` of s, where `slope` is its divided
 * difference over s and a point no further away. If f is analytic and |f| <= B up to a distance
 * R >= 2 radius, then on that circle f is within |f(s)| + 8 B (radius / R)^2 of slope (x - s). */
static bool holds_zero(const secant_search *self, const acb_t s, const acb_t value,
                       const acb_t slope, const mag_t radius)
{
    LOCAL(mag, reach);
    LOCAL(mag, ratio);
    LOCAL(mag, rest);
    LOCAL(mag, term);
    if (!find_bound(rest, reach, self, s))
        return false;
    mag_div(ratio, radius, reach);
    mag_mul_ui(rest, rest, 8);
    mag_mul(rest, rest, ratio);
    mag_mul(rest, rest, ratio);
    acb_get_mag(term, value);
    mag_add(rest, rest, term);
    acb_get_mag_lower(term, slope);
    mag_mul_lower(term, term, radius);
    return mag_cmp_2exp_si(ratio, -1) < 0 && mag_cmp(rest, term) < 0;
}

/* |z(cfl s)| - 1 */
static void find_excess(arb_t out, const proof_state *state, const acb_t s, double cfl)
{
    LOCAL(fmpq, exact);
    LOCAL(acb_poly, step);
    LOCAL(acb, z);
    exact_from_double(exact, cfl);
    acb_set_fmpq(z, exact, PROOF_COARSE_BITS);
    acb_mul(z, z, s, PROOF_COARSE_BITS);
    acb_poly_set_fmpq_poly(step, state->scheme->integrator->polynomial, PROOF_COARSE_BITS);
    acb_poly_evaluate(z, step, z, PROOF_COARSE_BITS);
    acb_abs(out, z, PROOF_COARSE_BITS);
    arb_sub_ui(out, out, 1, PROOF_COARSE_BITS);
}

/* A CFL number of the range at which |z| > 1 for all of the ball s: the largest, or else a lower
 * short decimal. NaN if none is found. */
static double find_growing_cfl(arb_t excess, const proof_state *state, const acb_t s)
{
    const double least = fmax(state->least_cfl, LEAST_WITNESS_CFL);
    for (double cfl = state->scheme->cfl;;) {
        find_excess(excess, state, s, cfl);
        if (arb_is_positive(excess))
            return cfl;
        if (cfl <= least)
            return NAN;
        cfl = fmax(round_below(cfl), least);
    }
}

/* A disc that is fit to print, holds that of `radius` about s, and has |z| > 1 throughout. Both
 * remain so when its centre is printed to 17 digits. */
static bool describe(proof_result *out, const secant_search *self, const acb_t s,
                     const mag_t radius)
{
    const double complex centre = proof_midpoint(s);
    const double needed = mag_get_d(radius) + DBL_EPSILON * cabs(centre);
    const double printed = pow(10, ceil(log10(2 * needed)));
    if (!(printed > 1.5 * needed && printed < DBL_MAX / 2))
        return false;
    LOCAL(acb, disc);
    LOCAL(arb, gain);
    LOCAL(mag, size);
    acb_set_d_d(disc, creal(centre), cimag(centre));
    mag_set_d(size, 2 * printed);
    acb_add_error_mag(disc, size);
    out->cfl = find_growing_cfl(gain, self->state, disc);
    const bool unstable = !isnan(out->cfl);
    if (unstable) {
        arb_get_mag_lower(size, gain);
        out->proof.excess =
            mag_cmp_2exp_si(size, 900) > 0 ? 0x1p900 : nextafter(mag_get_d(size), 0);
        out->proof.s_real = creal(centre);
        out->proof.s_imag = fabs(cimag(centre)) < printed / 8 ? 0 : fabs(cimag(centre));
        out->proof.radius = printed;
    }
    return unstable;
}

static bool has_settled(const acb_t s, const mag_t step)
{
    LOCAL(mag, size);
    acb_get_mag(size, s);
    mag_mul_2exp_si(size, size, -SETTLED_BITS);
    return mag_cmp(step, size) < 0;
}

static bool iterate(proof_result *out, secant_search *self, double complex guess, bool is_sharp)
{
    const slong bits = self->state->max_bits;
    const double complex nudged = guess * (1 + (is_sharp ? SHARP_NUDGE : NUDGE));
    proof_result witness = *out;
    LOCAL(acb, s);
    LOCAL(acb, previous);
    LOCAL(acb, value);
    LOCAL(acb, previous_value);
    LOCAL(acb, slope);
    LOCAL(acb, step);
    LOCAL(mag, radius);
    acb_set_d_d(previous, creal(nudged), cimag(nudged));
    acb_set_d_d(s, creal(guess), cimag(guess));
    self->bits = FLINT_MIN(PROOF_COARSE_BITS, bits);
    bool found = false, hopeful = evaluate(previous_value, self, previous);
    for (int i = 0; i < SECANT_STEPS && hopeful && !found && evaluate(value, self, s); i++) {
        acb_sub(step, s, previous, bits);
        acb_sub(slope, value, previous_value, bits);
        acb_div(slope, slope, step, bits);
        acb_get_mag(radius, step);
        if (has_settled(s, radius)) {
            hopeful = describe(&witness, self, s, radius);
            found = hopeful && holds_zero(self, s, value, slope, radius);
        }
        acb_set(previous, s);
        acb_set(previous_value, value);
        acb_get_mid(value, value);
        acb_get_mid(slope, slope);
        acb_div(step, value, slope, bits);
        acb_sub(s, s, step, bits);
        hopeful = hopeful && acb_is_finite(s);
        acb_get_mid(s, s);
    }
    if (found) {
        *out = witness;
        out->proof.outcome = SILW_UNSTABLE;
        out->proof.offset = self->offset;
        out->proof.alpha = self->alpha;
        out->proof.reason = NULL;
        out->proof.precision = FLINT_MAX(out->proof.precision, (int)self->bits);
    }
    return found;
}

bool proof_witness_near(proof_result *out, const proof_state *state, double offset, double alpha,
                        double complex guess, bool is_sharp)
{
    secant_search self = {.state = state, .offset = offset, .alpha = alpha};
    proof_family_init(&self.family, state->scheme, &(proof_region){offset, offset, alpha, alpha},
                      state->max_bits);
    proof_roots_init(&self.roots, state->symbol->stencil);
    const bool found = iterate(out, &self, guess, is_sharp);
    proof_family_clear(&self.family);
    proof_roots_clear(&self.roots);
    return found;
}
