/* Condition n is that the weights be exact on x^n. Even and odd n are two sequences, which keeps or
 * restores a symmetry, and keeps the order of a stencil's dissipation. */
#include "input/scheme/weights.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "scheme/scheme.h"

enum {
    MOMENTS = 2 * SILW_MAX_REACH + 1, /* these decide whether the widest stencil is antisymmetric */
    SEQUENCES = 2,
    CONSISTENT = 2, /* conditions that every stencil must meet */
};

/* While the CFL number is sought, it may move this many times as far as its weights imply. */
#define CFL_FREEDOM 1e3
/* A CFL number that the digits fix less well than this stands as typed, if it can. */
#define SHARP_CFL 1e-10

/* What the weights are to give: the slope at 0, or with a CFL number the value at -cfl. */
typedef struct {
    typed_weights typed;
    bool is_update;
    double cfl;
    double allowances[SILW_MAX_WIDTH + 1];
} aim;

static void find_moment(fmpq_t out, const fmpq *weights, const typed_weights *shape, int n)
{
    fmpq_t power;
    fmpq_init(power);
    fmpq_zero(out);
    for (int i = 0; i < shape->list.count; i++) {
        fmpq_set_si(power, shape->first + i, 1);
        fmpq_pow_si(power, power, n);
        fmpq_addmul(out, power, weights + i);
    }
    fmpq_clear(power);
}

static void find_target(fmpq_t out, const aim *a, int n)
{
    fmpq_set_si(out, n == 1, 1);
    if (!a->is_update)
        return;
    exact_from_double(out, -a->cfl);
    fmpq_pow_si(out, out, n);
}

/* With `spare` columns of zeros between the weights and the target. */
static void init_conditions(fmpq_mat_t out, const aim *a, int spare)
{
    const int count = a->typed.list.count;
    fmpq_mat_init(out, MOMENTS, count + spare + 1);
    for (int n = 0; n < MOMENTS; n++) {
        fmpq *row = fmpq_mat_entry(out, n, 0);
        for (int i = 0; i < count; i++) {
            fmpq_set_si(row + i, a->typed.first + i, 1);
            fmpq_pow_si(row + i, row + i, n);
        }
        find_target(row + count + spare, a, n);
    }
}

/* The first condition that is out of reach. If `weights` is given, it meets the others. */
static int fit(fmpq *weights, const aim *a)
{
    fmpq_mat_t conditions;
    init_conditions(conditions, a, 0);
    const uncertain_list list = {weights ? weights : a->typed.list.values, a->allowances,
                                 a->typed.list.count};
    const int unmet = (weights ? meant_fit : meant_reach)(list, conditions, SEQUENCES);
    fmpq_mat_clear(conditions);
    return unmet;
}

/* Rounded weights blur the CFL number too, so it is one more unknown, taken to first order. */
static double best_cfl(aim a)
{
    const int count = a.typed.list.count;
    fmpq *unknowns = _fmpq_vec_init(count + 1);
    for (int i = 0; i < count; i++) {
        fmpq_set(unknowns + i, a.typed.list.values + i);
        a.allowances[count] += CFL_FREEDOM * abs(a.typed.first + i) * a.allowances[i];
    }
    fmpq_mat_t conditions;
    init_conditions(conditions, &a, 1);
    for (int n = 1; n < MOMENTS; n++)
        fmpq_mul_si(fmpq_mat_entry(conditions, n, count),
                    fmpq_mat_entry(conditions, n - 1, count + 1), n);
    meant_fit((uncertain_list){unknowns, a.allowances, count + 1}, conditions, SEQUENCES);
    const double cfl = a.cfl + exact_to_double(unknowns + count);
    fmpq_mat_clear(conditions);
    _fmpq_vec_clear(unknowns, count + 1);
    return cfl;
}

/* Of the numbers that suit the weights best, the one that was most likely meant. */
static void choose_cfl(aim *a)
{
    const typed_weights *typed = &a->typed;
    double digits[SILW_MAX_WIDTH], blur = 0;
    meant_allowances(digits, typed->list, LIST_OF_WEIGHTS, LEEWAY_DIGITS);
    for (int i = 0; i < typed->list.count; i++)
        if (a->allowances[i] > 0)
            blur += abs(typed->first + i) * fmax(digits[i], 4 * DBL_EPSILON);
    const double as_typed = a->cfl, best = best_cfl(*a), simple = meant_number(best, blur);
    aim unmoved = {.typed = *typed, .is_update = true, .cfl = as_typed};
    int most = blur > SHARP_CFL ? fit(NULL, &unmoved) : 0;
    const double candidates[] = {simple, as_typed, best};
    for (size_t c = 0; c < sizeof candidates / sizeof candidates[0]; c++) {
        aim trial = *a;
        trial.cfl = candidates[c];
        const int unmet = fit(NULL, &trial);
        a->cfl = unmet > most ? candidates[c] : a->cfl;
        most = FLINT_MAX(most, unmet);
    }
}

static bool is_cfl_number(double cfl)
{
    return cfl >= SILW_MIN_CFL && cfl <= SILW_MAX_CFL;
}

static aim aim_with(typed_weights typed, bool is_update, leeway how)
{
    aim a = {.typed = typed, .is_update = is_update};
    meant_allowances(a.allowances, typed.list, LIST_OF_WEIGHTS, how);
    if (!is_update)
        return a;
    fmpq_t moment;
    fmpq_init(moment);
    find_moment(moment, typed.list.values, &typed, 1);
    a.cfl = -exact_to_double(moment);
    fmpq_clear(moment);
    if (is_cfl_number(fabs(a.cfl) / 2) || is_cfl_number(fabs(a.cfl) * 2))
        choose_cfl(&a);
    return a;
}

static aim choose_aim(const silw_reading *reading, typed_weights typed, bool is_update)
{
    const aim usual = aim_with(typed, is_update, reading_leeway(reading, LEEWAY_USUAL));
    const int unmet = fit(NULL, &usual);
    if (reading->as_typed || unmet >= FLINT_MAX(typed.list.count, CONSISTENT))
        return usual;
    const aim solved = aim_with(typed, is_update, LEEWAY_SOLVE);
    bool is_decimal = false;
    for (int i = 0; i < typed.list.count; i++)
        is_decimal |= typed.list.forms[i].is_decimal;
    if (is_decimal && fit(NULL, &solved) >= typed.list.count)
        return solved;
    return unmet < CONSISTENT ? aim_with(typed, is_update, LEEWAY_FRACTIONS) : usual;
}

static silw_status require_consistency(const silw_reading *reading, const fmpq *weights,
                                       const aim *a, fault *why)
{
    fmpq_t moment;
    fmpq_init(moment);
    find_moment(moment, weights, &a->typed, 0);
    silw_status status =
        reading_require(reading, a->typed.from, "the stencil is inconsistent: the weights sum to",
                        moment, a->is_update, "", why);
    find_moment(moment, weights, &a->typed, 1);
    if (status == SILW_OK && !a->is_update)
        status = reading_require(
            reading, a->typed.from,
            "the stencil is inconsistent: the weights times their offsets sum to", moment, 1,
            fabs(exact_to_double(moment) + 1) < 1e-2
                ? "; list the weights of u_x from left to right"
                : "",
            why);
    fmpq_clear(moment);
    return status;
}

static silw_status warn_if_near(silw_reading *reading, const fmpq *weights, const aim *a, int unmet,
                                fault *why)
{
    if (unmet >= a->typed.list.count)
        return SILW_OK;
    const aim near = aim_with(a->typed, a->is_update, LEEWAY_NEAR);
    if (fit(NULL, &near) <= unmet)
        return SILW_OK;
    char quantity[32];
    snprintf(quantity, sizeof quantity, "the sum of w k^%d", unmet);
    fmpq_t found, wanted;
    fmpq_init(found);
    fmpq_init(wanted);
    find_moment(found, weights, &a->typed, unmet);
    find_target(wanted, a, unmet);
    const silw_status status =
        reading_warn_of_order(reading, a->typed.from, unmet, quantity, found, wanted, why);
    fmpq_clear(found);
    fmpq_clear(wanted);
    return status;
}

/* `weights` starts as those typed. */
static silw_status settle(fmpq *weights, silw_reading *reading, const aim *a, fault *why)
{
    const typed_list typed = a->typed.list;
    const int unmet = fit(weights, a);
    SILW_TRY(require_consistency(
        reading, unmet < CONSISTENT - a->is_update ? typed.values : weights, a, why));
    move made = {a->typed.from, typed.values, weights, typed.count, "the weights", ""};
    const int length = snprintf(made.purpose, sizeof made.purpose, "to have order %d",
                                FLINT_MIN(unmet, typed.count) - 1);
    if (a->is_update)
        snprintf(made.purpose + length, sizeof made.purpose - (size_t)length, " at CFL %.15g",
                 a->cfl);
    SILW_TRY(reading_move(reading, &made, why));
    return warn_if_near(reading, weights, a, unmet, why);
}

silw_status weights_as_derivative(silw_reading *reading, typed_weights typed, fault *why)
{
    const aim a = choose_aim(reading, typed, false);
    fmpq *weights = exact_copy(typed.list.values, typed.list.count);
    silw_status status = settle(weights, reading, &a, why);
    if (status == SILW_OK)
        status = fault_at(why, typed.from->line,
                          stencil_from_weights(&reading->file.stencil, typed.first,
                                               typed.list.count, weights, 0, &why->error));
    _fmpq_vec_clear(weights, typed.list.count);
    return status;
}

static silw_status check_cfl(const fmpq *weights, const aim *a, fault *why)
{
    if (!is_cfl_number(a->cfl))
        return REFUSE(why, a->typed.from->line,
                      "the weights are those of CFL number %.15g; it must be from %g to %g (the "
                      "flow is to the right: check 'first', and the order of the weights)",
                      a->cfl + 0.0, SILW_MIN_CFL, SILW_MAX_CFL);
    fmpq_t found, held;
    fmpq_init(found);
    fmpq_init(held);
    find_moment(found, weights, &a->typed, 1);
    find_target(held, a, 1);
    const bool agrees = fmpq_equal(found, held);
    fmpq_clear(found);
    fmpq_clear(held);
    if (agrees)
        return SILW_OK;
    return REFUSE(why, a->typed.from->line,
                  "the CFL number of the weights, about %.15g, cannot be held exactly (it can have "
                  "up to 15 digits, or a denominator up to 100000)",
                  a->cfl);
}

/* w_k = (delta_k0 - a_k) / cfl */
static silw_status make_one_step(silw_stencil **out, const fmpq *update, const aim *a,
                                 silw_error *error)
{
    fmpq *weights = _fmpq_vec_init(SILW_MAX_WIDTH), *centre = weights + SILW_MAX_REACH;
    fmpq_t divisor;
    fmpq_init(divisor);
    find_target(divisor, a, 1);
    for (int i = 0; i < a->typed.list.count; i++)
        fmpq_set(centre + a->typed.first + i, update + i);
    fmpq_sub_si(centre, centre, 1);
    for (int i = 0; i < SILW_MAX_WIDTH; i++)
        fmpq_div(weights + i, weights + i, divisor);
    const silw_status status =
        stencil_from_weights(out, -SILW_MAX_REACH, SILW_MAX_WIDTH, weights, a->cfl, error);
    fmpq_clear(divisor);
    _fmpq_vec_clear(weights, SILW_MAX_WIDTH);
    return status;
}

silw_status weights_as_update(silw_reading *reading, typed_weights typed, fault *why)
{
    const aim a = choose_aim(reading, typed, true);
    fmpq *weights = exact_copy(typed.list.values, typed.list.count);
    silw_status status = settle(weights, reading, &a, why);
    if (status == SILW_OK)
        status = check_cfl(weights, &a, why);
    if (status == SILW_OK)
        status = fault_at(why, typed.from->line,
                          make_one_step(&reading->file.stencil, weights, &a, &why->error));
    _fmpq_vec_clear(weights, typed.list.count);
    return status;
}
