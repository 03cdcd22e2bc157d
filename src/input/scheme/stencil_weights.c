/* Explicit weights of u_x, or of one whole step, under the rule for rounded coefficients.
 * Condition n is that the weights be exact on x^n. Even and odd n are two sequences, which keeps or
 * restores a symmetry, and keeps the order of a stencil's dissipation. */
#include "input/scheme/formula.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "scheme/rounding/arrays.h"

enum {
    MOMENTS = 2 * SILW_MAX_REACH + 1, /* these decide whether the widest stencil is antisymmetric */
    SEQUENCES = 2,
    CONSISTENT = 2, /* conditions that every stencil must meet */
};

/* While the CFL number is sought, it may move this many times as far as its weights imply. */
#define CFL_FREEDOM 1e3
/* A CFL number that the digits fix less well than this stands as typed, if it can. */
#define SHARP_CFL 1e-10

/* The weights are to give the slope at 0; or, if they are an update, the value at -cfl. */
typedef struct {
    formula_side typed;
    bool is_update;
    double cfl;
    double allowances[SILW_MAX_WIDTH + 1];
} moment_problem;

static void find_target(fmpq_t out, const moment_problem *p, int n)
{
    fmpq_set_si(out, n == 1, 1);
    if (!p->is_update)
        return;
    exact_from_double(out, -p->cfl);
    fmpq_pow_si(out, out, n);
}

/* With `spare` columns of zeros between the weights and the target. */
static void init_conditions(fmpq_mat_t out, const moment_problem *p, int spare)
{
    const int count = p->typed.list.typed.count;
    fmpq_mat_init(out, MOMENTS, count + spare + 1);
    for (int n = 0; n < MOMENTS; n++) {
        fmpq *row = fmpq_mat_entry(out, n, 0);
        for (int i = 0; i < count; i++)
            formula_power(row + i, &p->typed, i, n);
        find_target(row + count + spare, p, n);
    }
}

/* The first condition that is out of reach. If `weights` is given, it meets the others. */
static int fit(fmpq *weights, const moment_problem *p)
{
    fmpq_mat_t conditions;
    init_conditions(conditions, p, 0);
    const uncertain_list list = {weights ? weights : p->typed.list.typed.values, p->allowances,
                                 p->typed.list.typed.count};
    const int unmet = rounding_fit(list, conditions, SEQUENCES, weights != NULL);
    fmpq_mat_clear(conditions);
    return unmet;
}

/* Rounded weights blur the CFL number too, so it is one more unknown, taken to first order. */
static double best_cfl(moment_problem p)
{
    const int count = p.typed.list.typed.count;
    fmpq *unknowns = _fmpq_vec_init(count + 1);
    for (int i = 0; i < count; i++) {
        fmpq_set(unknowns + i, p.typed.list.typed.values + i);
        p.allowances[count] += CFL_FREEDOM * abs(p.typed.first + i) * p.allowances[i];
    }
    fmpq_mat_t conditions;
    init_conditions(conditions, &p, 1);
    for (int n = 1; n < MOMENTS; n++)
        fmpq_mul_si(fmpq_mat_entry(conditions, n, count),
                    fmpq_mat_entry(conditions, n - 1, count + 1), n);
    rounding_fit((uncertain_list){unknowns, p.allowances, count + 1}, conditions, SEQUENCES, true);
    const double cfl = p.cfl + exact_to_double(unknowns + count);
    fmpq_mat_clear(conditions);
    _fmpq_vec_clear(unknowns, count + 1);
    return cfl;
}

/* Of the numbers that suit the weights best, the likeliest: a simple one if it can be. */
static void choose_cfl(moment_problem *p)
{
    const formula_side *typed = &p->typed;
    double digits[SILW_MAX_WIDTH], blur = 0;
    rounding_allowances(digits, typed->list.typed, LIST_OF_WEIGHTS, LEEWAY_DIGITS);
    for (int i = 0; i < typed->list.typed.count; i++)
        if (p->allowances[i] > 0)
            blur += abs(typed->first + i) * fmax(digits[i], 4 * DBL_EPSILON);
    const double as_typed = p->cfl, best = best_cfl(*p), simple = rounding_simplest(best, blur);
    moment_problem unmoved = {.typed = *typed, .is_update = true, .cfl = as_typed};
    int most = blur > SHARP_CFL ? fit(NULL, &unmoved) : 0;
    const double candidates[] = {simple, as_typed, best};
    for (size_t c = 0; c < sizeof candidates / sizeof candidates[0]; c++) {
        moment_problem trial = *p;
        trial.cfl = candidates[c];
        const int unmet = fit(NULL, &trial);
        p->cfl = unmet > most ? candidates[c] : p->cfl;
        most = FLINT_MAX(most, unmet);
    }
}

static bool is_cfl_number(double cfl)
{
    return cfl >= SILW_MIN_CFL && cfl <= SILW_MAX_CFL;
}

static moment_problem pose(silw_reading *reader, formula_side typed, bool is_update, leeway how)
{
    moment_problem p = {.typed = typed, .is_update = is_update};
    rounding_allowances(p.allowances, typed.list.typed, LIST_OF_WEIGHTS, how);
    if (!is_update)
        return p;
    p.cfl = -exact_to_double(formula_moment(reader, &typed, 1));
    if (is_cfl_number(fabs(p.cfl) / 2) || is_cfl_number(fabs(p.cfl) * 2))
        choose_cfl(&p);
    return p;
}

static moment_problem choose_leeway(silw_reading *reader, formula_side typed, bool is_update)
{
    const moment_problem usual =
        pose(reader, typed, is_update, reader_leeway(reader, LEEWAY_USUAL));
    const int unmet = fit(NULL, &usual);
    if (reader->as_typed || unmet >= FLINT_MAX(typed.list.typed.count, CONSISTENT))
        return usual;
    const moment_problem solved = pose(reader, typed, is_update, LEEWAY_SOLVE);
    bool is_decimal = false;
    for (int i = 0; i < typed.list.typed.count; i++)
        is_decimal |= typed.list.typed.forms[i].is_decimal;
    if (is_decimal && fit(NULL, &solved) >= typed.list.typed.count)
        return solved;
    return unmet < CONSISTENT ? pose(reader, typed, is_update, LEEWAY_FRACTIONS) : usual;
}

static silw_status require_consistency(silw_reading *reader, const formula_side *weights,
                                       bool is_update, const entry *from, fault *why)
{
    SILW_TRY(reader_require(reader, from, "the stencil is inconsistent: the weights sum to",
                            formula_moment(reader, weights, 0), is_update, "", why));
    if (is_update)
        return SILW_OK;
    const fmpq *slope = formula_moment(reader, weights, 1);
    const bool is_reversed = fabs(exact_to_double(slope) + 1) < 1e-2;
    return reader_require(
        reader, from, "the stencil is inconsistent: the weights times their offsets sum to", slope,
        1, is_reversed ? "; list the weights of u_x from left to right" : "", why);
}

static silw_status make_one_step(silw_reading *reader, const formula_side *update,
                                 const moment_problem *p, int line, fault *why)
{
    if (!is_cfl_number(p->cfl))
        return REFUSE(why, line,
                      "the weights are those of CFL number %.15g; it must be from %g to %g (the "
                      "flow is to the right: check 'first', and the order of the weights)",
                      p->cfl + 0.0, SILW_MIN_CFL, SILW_MAX_CFL);
    fmpq *held = reader_numbers(reader, 1);
    find_target(held, p, 1);
    if (!fmpq_equal(formula_moment(reader, update, 1), held))
        return REFUSE(
            why, line,
            "the CFL number of the weights, about %.15g, cannot be held exactly (it can have "
            "up to 15 digits, or a denominator up to 100000)",
            p->cfl);
    return fault_at(why, line,
                    stencil_from_update(&reader->file.stencil, update->first,
                                        update->list.typed.count, update->list.typed.values, p->cfl,
                                        &why->error));
}

silw_status stencil_settle(silw_reading *reader, const formula_side *weights, bool is_update,
                           const entry *from, fault *why)
{
    const moment_problem p = choose_leeway(reader, *weights, is_update);
    const int count = weights->list.typed.count;
    formula_side moved = *weights;
    fmpq *used = moved.list.typed.values = reader_copy(reader, weights->list.typed.values, count);
    const int unmet = fit(used, &p);
    SILW_TRY(require_consistency(reader, unmet < CONSISTENT - is_update ? weights : &moved,
                                 is_update, from, why));
    SILW_TRY(reader_move(reader,
                         (move){from, weights->list.typed.values, used, count, "the weights"}, why,
                         is_update ? "to have order %d at CFL %.15g" : "to have order %d",
                         FLINT_MIN(unmet, count) - 1, p.cfl));
    const moment_problem near = unmet < count ? pose(reader, *weights, is_update, LEEWAY_NEAR) : p;
    if (unmet < count && fit(NULL, &near) > unmet) {
        fmpq *wanted = reader_numbers(reader, 1);
        find_target(wanted, &p, unmet);
        SILW_TRY(formula_warn_of_order(reader, from, unmet, &moved, unmet, wanted, why));
    }
    if (is_update)
        return make_one_step(reader, &moved, &p, from->line, why);
    return fault_at(
        why, from->line,
        stencil_from_weights(&reader->file.stencil, moved.first, count, used, 0, &why->error));
}
