#include "study/certify.h"

#include <math.h>

#include <silw/proof.h>

#include "cli/progress.h"
#include "study/describe.h"

typedef struct {
    result *out;
    json_t *proofs;
    silw_scheme scheme;
    silw_claim claim;
    silw_execution execution;
} prover;

/* Clears `holds` unless the proof comes out as expected. */
static silw_status attempt(prover *self, bool *holds, double lo, double hi, silw_outcome expected,
                           silw_error *error)
{
    silw_proof proof = {0};
    silw_claim claim = self->claim;
    claim.alpha_lo = lo;
    claim.alpha_hi = hi;
    const silw_status status = silw_prove(&proof, &self->scheme, &claim, &self->execution, error);
    if (status != SILW_OK && status != SILW_ELIMIT)
        return status;
    const silw_outcome outcome = status == SILW_OK ? proof.outcome : SILW_UNDECIDED;
    json_array_append_new(self->proofs,
                          json_pack("{si so ss}", "kd", self->scheme.closure.kd, "alpha",
                                    lo > 0 ? value_pair(lo, hi) : json_null(), "result",
                                    silw_outcome_name(outcome)));
    *holds &= outcome == expected;
    /* Past an end there may be another stable interval; inside, a witness is a contradiction. */
    if (expected == SILW_STABLE && outcome == SILW_UNSTABLE) {
        text_add(&self->out->notes,
                 "THE PROOF DISAGREES at d = %d: alpha = %.10g is unstable at %s.\n",
                 self->scheme.closure.order, proof.alpha, describe_offset(proof.offset).words);
        self->out->status = EXIT_UNDECIDED;
    }
    return SILW_OK;
}

typedef struct {
    bool whole, ends, sharp;
    int neighbours; /* how many were attempted: an end of the search has none */
} progress;

static silw_status certify_interval(prover *self, progress *so_far, const silw_interval *interval,
                                    double step, silw_error *error)
{
    double ends[2];
    describe_grid_ends(ends, interval, step);
    for (int side = 0; side < 2; side++) {
        const double next = describe_neighbour(interval, side, step);
        SILW_TRY(attempt(self, &so_far->ends, ends[side], ends[side], SILW_STABLE, error));
        if (isnan(next))
            continue;
        so_far->neighbours++;
        SILW_TRY(attempt(self, &so_far->sharp, next, next, SILW_UNSTABLE, error));
    }
    so_far->whole &= so_far->ends;
    return so_far->whole ? attempt(self, &so_far->whole, ends[0], ends[1], SILW_STABLE, error)
                         : SILW_OK;
}

silw_status certify_minimum(json_t *row, result *out, const silw_scheme *scheme,
                            const silw_search *search, const silw_minimum *found, double seconds,
                            const silw_execution *execution, silw_error *error)
{
    prover self = {out,
                   json_array(),
                   *scheme,
                   {.offset = search->offset, .time_limit = seconds},
                   progress_silent(execution)};
    json_object_set_new(row, "proofs", self.proofs);
    json_object_set_new(row, "proved", json_null());
    if (!found->exists)
        return SILW_OK;
    const silw_closure_kind kind = scheme->closure.kind;
    progress got = {true, true, true, 0};
    self.scheme.closure.kd = found->kd;
    for (int i = 0; i < found->scan.count; i++)
        SILW_TRY(certify_interval(&self, &got, found->scan.intervals + i, search->step, error));
    text words = {0};
    if (kind == SILW_CLOSURE_NEW) {
        text_add(&words, "%s%s",
                 got.whole  ? "interval"
                 : got.ends ? "ends"
                            : "-",
                 got.neighbours && got.sharp ? ", neighbours" : "");
    } else {
        const bool has_less = kind == SILW_CLOSURE_ORIGINAL && found->kd > 1;
        SILW_TRY(attempt(&self, &got.whole, 0, 0, SILW_STABLE, error));
        for (int kd = 1; has_less && kd < found->kd; kd++) {
            self.scheme.closure.kd = kd;
            SILW_TRY(attempt(&self, &got.sharp, 0, 0, SILW_UNSTABLE, error));
        }
        text_add(&words, "%s%s", got.whole ? "stable" : "-",
                 has_less && got.sharp ? ", smallest" : "");
    }
    json_object_set_new(row, "proved", value_string(text_string(&words)));
    text_clear(&words);
    return SILW_OK;
}
