#include "input/scheme/formula.h"

#include <stdio.h>

#include "scheme/scheme.h"

enum { CONSISTENT = 2, MAX_CONDITIONS = 2 * SILW_MAX_REACH + 3 };

static void side_init(formula_side *side, int capacity)
{
    *side = (formula_side){0};
    side->list = (number_list){.typed = {_fmpq_vec_init(capacity), side->forms, 0}, capacity, true};
}

void formula_init(formula *self, int capacity)
{
    side_init(&self->weights, capacity);
    side_init(&self->left, capacity);
    self->weights.list.may_be_single = false;
    self->has_centre = self->is_second = false;
}

void formula_clear(formula *self)
{
    _fmpq_vec_clear(self->weights.list.typed.values, self->weights.list.capacity);
    _fmpq_vec_clear(self->left.list.typed.values, self->left.list.capacity);
}

silw_status formula_read_centred(formula_side *out, silw_reading *reading, const entry *from,
                                 const entry *first, fault *why)
{
    SILW_TRY(entry_list(&out->list, reading, from, why));
    const int count = out->list.typed.count;
    if (count % 2 == 0 && !first->line)
        return REFUSE(why, from->line,
                      "'%s' is centred on the node, so it needs an odd number of weights, not "
                      "%d; add a 0 at one end",
                      from->key, count);
    out->first = -(count / 2);
    return entry_integer(&out->first, first, -SILW_MAX_REACH, SILW_MAX_REACH + 1 - count, why);
}

static void spread(fmpq *centre, const formula_side *side)
{
    for (int i = 0; i < side->list.typed.count; i++)
        fmpq_set(centre + side->first + i, side->list.typed.values + i);
}

silw_status formula_stencil(silw_stencil **out, const formula *self, silw_error *error)
{
    fmpq *weights = _fmpq_vec_init(2 * SILW_MAX_WIDTH), *left = weights + SILW_MAX_WIDTH;
    spread(weights + SILW_MAX_REACH, &self->weights);
    spread(left + SILW_MAX_REACH, &self->left);
    const silw_status status = (self->is_second ? stencil_from_second : stencil_from_compact)(
        out, -SILW_MAX_REACH, SILW_MAX_WIDTH, weights, left, error);
    _fmpq_vec_clear(weights, 2 * SILW_MAX_WIDTH);
    return status;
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

static fmpq *copy_numbers(const formula *self)
{
    fmpq *values = _fmpq_vec_init(count_of(self));
    for (int i = 0; i < count_of(self); i++)
        fmpq_set(values + i, number(self, i));
    return values;
}

/* What condition n multiplies number i by. */
static void coefficient(fmpq_t out, const formula *self, int n, int i)
{
    const int on_left = i - self->weights.list.typed.count;
    fmpq_set_si(out, on_left < 0 ? self->weights.first + i : self->left.first + on_left, 1);
    fmpq_pow_si(out, out, on_left < 0 ? n : lowered(self, n));
    fmpq_mul_si(out, out, on_left < 0 ? 1 : -falling(self, n));
}

/* The first condition that is out of reach. If `values` is given, it meets the others. A formula of
 * k numbers that met k conditions would be all zeros. */
static int fit(fmpq *values, const formula *self, leeway how)
{
    const int count = count_of(self), rows = FLINT_MIN(count + 2, MAX_CONDITIONS);
    double allowances[2 * SILW_MAX_ROW_LENGTH];
    meant_allowances(allowances, self->weights.list.typed, LIST_OF_WEIGHTS, how);
    meant_allowances(allowances + self->weights.list.typed.count, self->left.list.typed,
                     LIST_OF_WEIGHTS, how);
    fmpq_mat_t conditions;
    fmpq_mat_init(conditions, rows, count + 1);
    for (int n = 0; n < rows; n++)
        for (int i = 0; i < count; i++)
            coefficient(fmpq_mat_entry(conditions, n, i), self, n, i);
    fmpq *typed = copy_numbers(self);
    const uncertain_list list = {values ? values : typed, allowances, count};
    const int unmet = (values ? meant_fit : meant_reach)(list, conditions, 1 + self->has_centre);
    _fmpq_vec_clear(typed, count);
    fmpq_mat_clear(conditions);
    return unmet;
}

int formula_order(const formula *self, leeway how)
{
    return fit(NULL, self, how) - 1;
}

void formula_moment(fmpq_t out, const formula_side *side, int power)
{
    fmpq_t term;
    fmpq_init(term);
    fmpq_zero(out);
    for (int i = 0; i < side->list.typed.count; i++) {
        fmpq_set_si(term, side->first + i, 1);
        fmpq_pow_si(term, term, power);
        fmpq_addmul(out, term, side->list.typed.values + i);
    }
    fmpq_clear(term);
}

static silw_status warn_of_order(const formula *self, int n, silw_reading *reading,
                                 const entry *from, fault *why)
{
    char quantity[32];
    snprintf(quantity, sizeof quantity, "the sum of w k^%d", n);
    fmpq_t found, wanted;
    fmpq_init(found);
    fmpq_init(wanted);
    formula_moment(found, &self->weights, n);
    formula_moment(wanted, &self->left, lowered(self, n));
    fmpq_mul_si(wanted, wanted, falling(self, n));
    const silw_status status =
        reading_warn_of_order(reading, from, n - self->is_second, quantity, found, wanted, why);
    fmpq_clear(found);
    fmpq_clear(wanted);
    return status;
}

silw_status formula_settle(int *order, formula *self, silw_reading *reading, const entry *from,
                           const char *name, fault *why)
{
    const int count = count_of(self), near = fit(NULL, self, LEEWAY_NEAR);
    const leeway how = fit(NULL, self, LEEWAY_USUAL) < CONSISTENT + self->is_second
                           ? LEEWAY_FRACTIONS
                           : LEEWAY_USUAL;
    fmpq *typed = copy_numbers(self), *used = copy_numbers(self);
    *order = fit(used, self, reading_leeway(reading, how)) - 1;
    for (int i = 0; i < count; i++)
        fmpq_set(number(self, i), used + i);
    move made = {from, typed, used, count, "", ""};
    snprintf(made.what, sizeof made.what, "%s", name);
    snprintf(made.purpose, sizeof made.purpose,
             self->is_second ? "to be exact up to x^%d" : "to have order %d", *order);
    silw_status status = reading_move(reading, &made, why);
    if (status == SILW_OK && near > *order + 1)
        status = warn_of_order(self, *order + 1, reading, from, why);
    _fmpq_vec_clear(typed, count);
    _fmpq_vec_clear(used, count);
    return status;
}

silw_status formula_require_consistency(const formula *self, const silw_reading *reading,
                                        const entry *from, const char *fault_name,
                                        const char *advice, fault *why)
{
    char what[SILW_MESSAGE_SIZE / 2];
    fmpq_t moment, left;
    fmpq_init(moment);
    fmpq_init(left);
    formula_moment(moment, &self->weights, 0);
    formula_moment(left, &self->left, 0);
    snprintf(what, sizeof what, "%s: '%s' sums to", fault_name, from->key);
    silw_status status = reading_require(reading, from, what, moment, 0, "", why);
    if (status == SILW_OK && fmpq_is_zero(left))
        status =
            REFUSE(why, from->line, "%s: its other side sums to 0, so it is singular", fault_name);
    for (int n = 1; n <= 1 + self->is_second && status == SILW_OK; n++) {
        formula_moment(moment, &self->weights, n);
        fmpq_div(moment, moment, left);
        snprintf(what, sizeof what, "%s: the sum of '%s' times its offsets%s%s is", fault_name,
                 from->key, n == 2 ? " squared" : "",
                 self->is_second && fmpq_is_one(left) ? "" : ", over the sum of the other side,");
        status =
            reading_require(reading, from, what, moment, falling(self, n),
                            exact_to_double(moment) < 0 && falling(self, n) ? advice : "", why);
    }
    fmpq_clear(moment);
    fmpq_clear(left);
    return status;
}
