#include "input/scheme/formula.h"

#include <stdio.h>

enum { CONSISTENT = 2, MAX_CONDITIONS = 2 * SILW_MAX_REACH + 3 };

formula formula_create(silw_reading *reader, int capacity)
{
    formula self = {.weights.list = reader_list(reader, capacity),
                    .left.list = reader_list(reader, capacity)};
    self.weights.list.may_be_single = false;
    return self;
}

void formula_power(fmpq_t out, const formula_side *side, int i, int power)
{
    fmpq_set_si(out, side->first + i, 1);
    if (side->places)
        fmpq_sub(out, side->places + side->first + i, side->places);
    fmpq_pow_si(out, out, power);
}

fmpq *formula_moment(silw_reading *reader, const formula_side *side, int power)
{
    fmpq *sum = reader_numbers(reader, 2), *term = sum + 1;
    for (int i = 0; i < side->list.typed.count; i++) {
        formula_power(term, side, i, power);
        fmpq_addmul(sum, term, side->list.typed.values + i);
    }
    return sum;
}

/* The derivative of x^n is this factor times a power that is lower by 1 + is_second. */
static int falling(const formula *self, int n)
{
    return self->is_second ? n * (n - 1) : n;
}

static int lowered(const formula *self, int n)
{
    return FLINT_MAX(n - 1 - self->is_second, 0);
}

static int count_of(const formula *self)
{
    return self->weights.list.typed.count + self->left.list.typed.count;
}

/* Number i of the weights and then the left side. */
static fmpq *number(const formula *self, int i)
{
    const typed_list *weights = &self->weights.list.typed;
    return i < weights->count ? weights->values + i
                              : self->left.list.typed.values + i - weights->count;
}

/* What condition n multiplies number i by. */
static void coefficient(fmpq_t out, const formula *self, int n, int i)
{
    const int on_left = i - self->weights.list.typed.count;
    if (on_left < 0)
        formula_power(out, &self->weights, i, n);
    else
        formula_power(out, &self->left, on_left, lowered(self, n));
    fmpq_mul_si(out, out, on_left < 0 ? 1 : -falling(self, n));
}

/* The first condition that is out of reach. With `moves`, the numbers are moved to meet the others.
 * A formula of k numbers that met k conditions would be all zeros. */
static int fit(bool moves, const formula *self, leeway how)
{
    const int count = count_of(self), rows = FLINT_MIN(count + 2, MAX_CONDITIONS);
    double allowances[2 * SILW_MAX_ROW_LENGTH];
    rounding_allowances(allowances, self->weights.list.typed, LIST_OF_WEIGHTS, how);
    rounding_allowances(allowances + self->weights.list.typed.count, self->left.list.typed,
                        LIST_OF_WEIGHTS, how);
    fmpq_mat_t conditions;
    fmpq_mat_init(conditions, rows, count + 1);
    for (int n = 0; n < rows; n++)
        for (int i = 0; i < count; i++)
            coefficient(fmpq_mat_entry(conditions, n, i), self, n, i);
    fmpq *values = _fmpq_vec_init(count);
    for (int i = 0; i < count; i++)
        fmpq_set(values + i, number(self, i));
    const int unmet = rounding_fit((uncertain_list){values, allowances, count}, conditions,
                                   1 + self->has_centre, moves);
    for (int i = 0; i < count; i++)
        fmpq_swap(values + i, number(self, i));
    _fmpq_vec_clear(values, count);
    fmpq_mat_clear(conditions);
    return unmet;
}

int formula_order(const formula *self, leeway how)
{
    return fit(false, self, how) - 1;
}

silw_status formula_warn_of_order(silw_reading *reader, const entry *from, int order,
                                  const formula_side *weights, int power, const fmpq_t wanted,
                                  fault *why)
{
    char quantity[32];
    snprintf(quantity, sizeof quantity, "the sum of w k^%d", power);
    return reader_warn_of_order(reader, from, order, quantity,
                                formula_moment(reader, weights, power), wanted, why);
}

silw_status formula_settle(int *order, formula *self, silw_reading *reader, const entry *from,
                           const char *name, fault *why)
{
    const int count = count_of(self), near = fit(false, self, LEEWAY_NEAR);
    const leeway how = fit(false, self, LEEWAY_USUAL) < CONSISTENT + self->is_second
                           ? LEEWAY_FRACTIONS
                           : LEEWAY_USUAL;
    fmpq *typed = reader_numbers(reader, 2 * count), *used = typed + count;
    for (int i = 0; i < count; i++)
        fmpq_set(typed + i, number(self, i));
    const int unmet = fit(true, self, reader_leeway(reader, how));
    for (int i = 0; i < count; i++)
        fmpq_set(used + i, number(self, i));
    *order = unmet - 1;
    SILW_TRY(reader_move(reader, (move){from, typed, used, count, name}, why,
                         self->is_second ? "to be exact up to x^%d" : "to have order %d", *order));
    if (near <= unmet)
        return SILW_OK;
    fmpq *wanted = formula_moment(reader, &self->left, lowered(self, unmet));
    fmpq_mul_si(wanted, wanted, falling(self, unmet));
    return formula_warn_of_order(reader, from, unmet - self->is_second, &self->weights, unmet,
                                 wanted, why);
}

silw_status formula_require_consistency(const formula *self, silw_reading *reader,
                                        const entry *from, const char *fault_name,
                                        const char *advice, fault *why)
{
    char what[SILW_MESSAGE_SIZE / 2];
    const fmpq *left = formula_moment(reader, &self->left, 0);
    snprintf(what, sizeof what, "%s: '%s' sums to", fault_name, from->key);
    SILW_TRY(
        reader_require(reader, from, what, formula_moment(reader, &self->weights, 0), 0, "", why));
    if (fmpq_is_zero(left))
        return REFUSE(why, from->line, "%s: its other side sums to 0, so it is singular",
                      fault_name);
    for (int n = 1; n <= 1 + self->is_second; n++) {
        fmpq *moment = formula_moment(reader, &self->weights, n);
        fmpq_div(moment, moment, left);
        snprintf(what, sizeof what, "%s: the sum of '%s' times its offsets%s%s is", fault_name,
                 from->key, n == 2 ? " squared" : "",
                 self->is_second && fmpq_is_one(left) ? "" : ", over the sum of the other side,");
        SILW_TRY(reader_require(reader, from, what, moment, falling(self, n),
                                exact_to_double(moment) < 0 && falling(self, n) ? advice : "",
                                why));
    }
    return SILW_OK;
}
