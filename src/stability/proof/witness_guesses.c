/* Where to look for a witness. It is floating point, and no verdict rests on it. */
#include "stability/proof/state.h"

#include <math.h>

#include <silw/modes.h>

#include "base/control.h"

enum { MAX_DIGITS = 15 }; /* of a witness's offset and alpha: all that a double stands for */

/* Ever longer decimals near an offset and an alpha. The shortest come first, so that a reader can
 * type the witness. */
typedef struct {
    const proof_region *region;
    double wanted_offset, wanted_alpha;
    int digits;
    double offset, alpha;
} decimals;

static bool next_decimals(decimals *self)
{
    const proof_region *region = self->region;
    while (self->digits < MAX_DIGITS) {
        const bool is_first = self->digits == 0;
        self->digits += is_first ? 2 : 1;
        const double scale = pow(10, self->digits);
        const double rounded = fmin(round(self->wanted_offset * scale), scale - 1) / scale;
        const double offset = fmax(region->offset_lo, fmin(rounded, region->offset_hi));
        const double alpha = fmax(
            region->alpha_lo, fmin(round(self->wanted_alpha * scale) / scale, region->alpha_hi));
        if (is_first || offset != self->offset || alpha != self->alpha) {
            self->offset = offset;
            self->alpha = alpha;
            return true;
        }
    }
    return false;
}

bool proof_witness_around(proof_result *out, const proof_state *state, double offset, double alpha,
                          double complex guess)
{
    for (decimals at = {&state->region, offset, alpha, 0, 0, 0}; next_decimals(&at);)
        if (proof_witness_near(out, state, at.offset, at.alpha, guess, false))
            return true;
    return false;
}

static bool try_modes(proof_result *out, const proof_state *state, const silw_scheme *scheme,
                      double offset, const silw_execution *quiet)
{
    silw_modes found;
    if (silw_modes_find(&found, scheme, offset, SILW_METHOD_HALFLINE, quiet, NULL) != SILW_OK)
        return false;
    for (const silw_mode *mode = found.modes; mode < found.modes + found.count; mode++)
        if (mode->s.im >= 0 && (state->is_semidiscrete ? mode->s.re > 0 : mode->gain > 1) &&
            proof_witness_near(out, state, offset, scheme->closure.alpha,
                               mode->s.re + I * mode->s.im, true))
            return true;
    return false;
}

/* The half-line method's verdict, with the offset at which to look. The search for the worst offset
 * costs far more than a verdict, so it is made only for an unstable scheme. */
static silw_verdict predict(const proof_state *state, const silw_scheme *scheme,
                            const silw_execution *quiet)
{
    const bool is_all = state->region.offset_lo < state->region.offset_hi;
    const double offset = is_all ? SILW_ALL_OFFSETS : state->region.offset_lo;
    silw_verdict verdict = {0};
    silw_damping damping = {0};
    if (state->is_semidiscrete)
        return silw_modes_damping(&damping, scheme, offset, quiet, NULL) ? verdict
                                                                         : damping.semidiscrete;
    silw_modes worst;
    if (silw_stability_decide(&verdict, scheme, offset, SILW_METHOD_HALFLINE, quiet, NULL) ||
        verdict.outcome != SILW_UNSTABLE || !is_all ||
        silw_modes_find(&worst, scheme, offset, SILW_METHOD_HALFLINE, quiet, NULL))
        return verdict;
    return worst.verdict;
}

bool proof_witness_by_modes(proof_result *out, const proof_state *state, double alpha)
{
    const proof_region *region = &state->region;
    if (proof_state_is_over(state, 0))
        return false;
    silw_scheme scheme = scheme_public(state->scheme);
    scheme.closure.alpha = alpha;
    silw_control part;
    silw_execution quiet = control_silent(&part, state->execution);
    quiet.threads = 1;
    const silw_verdict verdict = predict(state, &scheme, &quiet);
    if (verdict.outcome == SILW_STABLE)
        return false;
    const proof_region one = {region->offset_lo, region->offset_hi, alpha, alpha};
    for (decimals at = {&one, verdict.offset, alpha, 0, 0, 0};
         next_decimals(&at) && !proof_state_is_over(state, 0);)
        if (try_modes(out, state, &scheme, at.offset, &quiet))
            return true;
    return false;
}

bool proof_witness_by_edge(proof_result *out, const proof_state *state, double offset, double alpha)
{
    bool found = false;
    for (int arc = 0; arc < state->contour->count && !found; arc++)
        found = !state->contour->arcs[arc].is_squared &&
                proof_witness_near(out, state, offset, alpha,
                                   proof_midpoint(state->contour->arcs[arc].centre), false);
    return found;
}
