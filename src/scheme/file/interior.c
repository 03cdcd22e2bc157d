/* [interior]: a family by name, the weights of u_x, or the weights of one whole step. */
#include "scheme/file/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "scheme/file/value.h"
#include "scheme/meant.h"

/* A defect below this is more likely a short decimal than a wrong weight. */
#define LIKELY_ROUNDING 1e-3

static silw_status read_family(silw_stencil **out, const interior_keys *keys, fault *why)
{
    static const struct {
        const char *name;
        silw_family family;
        int order, bias; /* the order is 0 unless the name fixes both */
    } families[] = {{"upwind", SILW_FAMILY_UPWIND, 0, SILW_DEFAULT_BIAS},
                    {"central", SILW_FAMILY_CENTRAL, 0, SILW_DEFAULT_BIAS},
                    {"laxwendroff", SILW_FAMILY_LAX_WENDROFF, 0, SILW_DEFAULT_BIAS},
                    {"beamwarming", SILW_FAMILY_LAX_WENDROFF, 2, 2},
                    {"o3", SILW_FAMILY_LAX_WENDROFF, 3, 1}};
    const char *typed = keys->family.line ? entry_name(&keys->family) : "upwind";
    char name[NAME_SIZE];
    document_fold(name, typed);
    size_t i = 0;
    while (strcmp(name, families[i].name) != 0)
        if (++i == sizeof families / sizeof families[0])
            return REFUSE(why, keys->family.line,
                          "there is no family '%.40s'; choose from upwind, central, lax-wendroff, "
                          "beam-warming, o3",
                          typed);
    int order = families[i].order, bias = families[i].bias;
    SILW_TRY(entry_integer(&order, &keys->order, 1, SILW_MAX_ORDER, why));
    SILW_TRY(entry_integer(&bias, &keys->bias, 0, SILW_MAX_ORDER, why));
    const int line = keys->bias.line    ? keys->bias.line
                     : keys->order.line ? keys->order.line
                                        : keys->family.line;
    if (!order)
        return REFUSE(why, line, "the %.40s family needs an 'order'", typed);
    if (families[i].order && (order != families[i].order || bias != families[i].bias))
        return REFUSE(why, line, "%.40s has order %d and bias %d; for others use lax-wendroff",
                      typed, families[i].order, families[i].bias);
    return fault_at(why, line,
                    silw_stencil_create(out, families[i].family, order, bias, &why->error));
}

/* Fails unless the n-th moment is exactly `wanted`. */
static silw_status check_moment(node_weights stencil, int n, int wanted, const entry *from,
                                fault *why)
{
    fmpq_t defect;
    fmpq_init(defect);
    meant_moment(defect, stencil, n);
    const double moment = exact_to_double(defect);
    fmpq_sub_si(defect, defect, wanted);
    const bool met = fmpq_is_zero(defect);
    fmpq_clear(defect);
    if (met)
        return SILW_OK;
    return REFUSE(why, from->line, "the stencil is inconsistent: %s sum to %.15g, not %d%s",
                  n ? "the weights times their offsets" : "the weights", moment, wanted,
                  fabs(moment - wanted) < LIKELY_ROUNDING
                      ? "; write fractions, or 13 digits or more"
                  : n && moment == -wanted ? "; list the weights of u_x from left to right"
                                           : "");
}

static silw_status make_derivative(silw_stencil **out, node_weights w, bool has_decimal,
                                   const entry *from, fault *why)
{
    if (has_decimal)
        meant_weights(w, NULL);
    SILW_TRY(check_moment(w, 0, 0, from, why));
    SILW_TRY(check_moment(w, 1, 1, from, why));
    return fault_at(why, from->line,
                    stencil_from_weights(out, w.first, w.count, w.weights, 0, &why->error));
}

/* A step of CFL number `cfl` takes the value at -cfl. Returns the first moment that is not met. */
static int meet_step(node_weights a, double cfl)
{
    fmpq_t departure;
    fmpq_init(departure);
    exact_from_double(departure, -cfl);
    const int unmet = meant_weights(a, departure);
    fmpq_clear(departure);
    return unmet;
}

/* Rounded weights blur the CFL number too. A simple one nearby is taken if it suits them as well.
 */
static double simplest_cfl(node_weights a, double cfl)
{
    double blur = 0;
    for (int i = 0; i < a.count; i++)
        blur += fmpq_is_zero(a.weights + i) ? 0 : EXACT_AS_MEANT * abs(a.first + i);
    const double candidates[2] = {meant_number(cfl, blur), cfl};
    int unmet[2];
    node_weights trial = {_fmpq_vec_init(a.count), a.first, a.count};
    for (int c = 0; c < 2; c++) {
        for (int i = 0; i < a.count; i++)
            fmpq_set(trial.weights + i, a.weights + i);
        unmet[c] = meet_step(trial, candidates[c]);
    }
    _fmpq_vec_clear(trial.weights, a.count);
    return candidates[unmet[1] > unmet[0]];
}

/* The CFL number, -sum_k k a_k, as a double, with the weights made to agree with it exactly. */
static double settle_cfl(node_weights a, bool has_decimal)
{
    fmpq_t moment, held;
    fmpq_init(moment);
    fmpq_init(held);
    meant_moment(moment, a, 1);
    double cfl = -exact_to_double(moment);
    if (has_decimal)
        cfl = simplest_cfl(a, cfl);
    exact_from_double(held, -cfl);
    if (has_decimal || !fmpq_equal(held, moment))
        meet_step(a, cfl);
    meant_moment(moment, a, 1);
    const bool agrees = fmpq_equal(held, moment);
    fmpq_clear(moment);
    fmpq_clear(held);
    return agrees ? cfl : NAN;
}

static silw_status make_update(silw_stencil **out, node_weights a, bool has_decimal,
                               const entry *from, fault *why)
{
    const double cfl = settle_cfl(a, has_decimal);
    SILW_TRY(check_moment(a, 0, 1, from, why));
    if (!(cfl >= SILW_MIN_CFL && cfl <= SILW_MAX_CFL))
        return REFUSE(why, from->line,
                      "the weights are those of CFL number %.15g; it must be from %g to %g (the "
                      "flow is to the right: check 'first', and the order of the weights)",
                      cfl + 0.0, SILW_MIN_CFL, SILW_MAX_CFL);
    /* w_k = (delta_k0 - a_k) / cfl */
    fmpq_t divisor;
    fmpq_init(divisor);
    exact_from_double(divisor, -cfl);
    fmpq_sub_si(a.weights - a.first, a.weights - a.first, 1);
    for (int i = 0; i < a.count; i++)
        fmpq_div(a.weights + i, a.weights + i, divisor);
    fmpq_clear(divisor);
    return fault_at(why, from->line,
                    stencil_from_weights(out, a.first, a.count, a.weights, cfl, &why->error));
}

/* `typed` and `stencil` are zeros to work in; the second spans every offset within reach. */
static silw_status read_weights(silw_stencil **out, number_list *typed, node_weights stencil,
                                const interior_keys *keys, fault *why)
{
    const entry *from = keys->update.line ? &keys->update : &keys->derivative;
    SILW_TRY(document_exclude(&keys->derivative, &keys->update, why));
    SILW_TRY(document_exclude(from, &keys->family, why));
    SILW_TRY(document_exclude(from, &keys->order, why));
    SILW_TRY(document_exclude(from, &keys->bias, why));
    if (!keys->first.line)
        return REFUSE(why, from->line, "'%s' needs 'first', the offset of its first weight",
                      from->key);
    int first = 0;
    SILW_TRY(entry_integer(&first, &keys->first, -SILW_MAX_REACH, SILW_MAX_REACH, why));
    SILW_TRY(entry_list(typed, from, why));
    if (first + typed->count - 1 > SILW_MAX_REACH)
        return REFUSE_AS(SILW_ELIMIT, why, from->line,
                         "the stencil spans the offsets %d to %d; the limit is %d on each side",
                         first, first + typed->count - 1, SILW_MAX_REACH);
    for (int i = 0; i < typed->count; i++)
        fmpq_set(stencil.weights + (first + i - stencil.first), typed->values + i);
    return keys->update.line ? make_update(out, stencil, typed->has_decimal, from, why)
                             : make_derivative(out, stencil, typed->has_decimal, from, why);
}

silw_status section_interior(silw_scheme_file *file, const interior_keys *keys, fault *why)
{
    if (!keys->derivative.line && !keys->update.line) {
        if (keys->first.line)
            return REFUSE(why, keys->first.line, "'first' needs a 'derivative' or an 'update'");
        const bool named = keys->family.line || keys->order.line || keys->bias.line;
        return named ? read_family(&file->stencil, keys, why) : SILW_OK;
    }
    number_list typed = {.values = _fmpq_vec_init(SILW_MAX_WIDTH), .capacity = SILW_MAX_WIDTH};
    const node_weights stencil = {_fmpq_vec_init(SILW_MAX_WIDTH), -SILW_MAX_REACH, SILW_MAX_WIDTH};
    const silw_status status = read_weights(&file->stencil, &typed, stencil, keys, why);
    _fmpq_vec_clear(typed.values, SILW_MAX_WIDTH);
    _fmpq_vec_clear(stencil.weights, SILW_MAX_WIDTH);
    return status;
}
