#include "input/scheme/derivative_rows.h"

#include <stdio.h>

#include "input/scheme/formula.h"
#include "scheme/closure/given_rows.h"
#include "scheme/closure/poles.h"

/* One row in the making. */
typedef struct {
    int node;
    const entry *from, *left;
    formula typed; /* with the row's own node at 0 */
    bool varies;   /* with C_a */
} row;

const entry *derivative_rows_last(const boundary_keys *keys)
{
    for (int i = SILW_MAX_ROWS; i >= 0; i--)
        if (keys->row[i].line)
            return keys->row + i;
    return NULL;
}

/* Each side comes over a denominator of its own. */
static silw_status read_sides(row *self, silw_ghost_rows *rows, fmpq_poly_t left_denominator,
                              silw_reading *reading, fault *why)
{
    formula *f = &self->typed;
    f->weights.first = f->left.first = -self->node;
    f->weights.list.may_be_single = true;
    SILW_TRY(entry_quotients(poly_matrix_entry(&rows->weights, self->node, 0),
                             rows->denominators.entries + self->node, &f->weights.list, reading,
                             self->from, why));
    if (self->left->line)
        return entry_quotients(poly_matrix_entry(&rows->left, self->node, 0), left_denominator,
                               &f->left.list, reading, self->left, why);
    f->left.first = 0;
    f->left.list.typed.count = 1;
    fmpq_one(f->left.list.typed.values);
    fmpq_poly_one(left_denominator);
    return SILW_OK;
}

/* Multiplies the row by the common denominator of its sides. */
static silw_status clear_denominators(const row *self, silw_ghost_rows *rows,
                                      const fmpq_poly_t left_denominator, fault *why)
{
    const int length = rows->weights.columns;
    fmpq_poly_struct *weights = poly_matrix_entry(&rows->weights, self->node, 0);
    fmpq_poly_struct *left = poly_matrix_entry(&rows->left, self->node, 0);
    fmpq_poly_struct *common = rows->denominators.entries + self->node;
    fmpq_poly_t own;
    fmpq_poly_init(own);
    fmpq_poly_set(own, common);
    denominator_join(common, left_denominator);
    denominator_change(weights, length, own, common);
    denominator_change(left, length, left_denominator, common);
    fmpq_poly_clear(own);
    SILW_TRY(entry_check_quotients(weights, length, common, self->from, why));
    return entry_check_quotients(left, length, common, self->from, why);
}

static void negate(const formula_side *side)
{
    for (int i = 0; i < side->list.typed.count; i++)
        fmpq_neg(side->list.typed.values + i, side->list.typed.values + i);
}

static void reverse(formula_side *side)
{
    const typed_list list = side->list.typed;
    for (int i = 0, j = list.count - 1; i < j; i++, j--) {
        const typed_form form = list.forms[i];
        list.forms[i] = list.forms[j];
        list.forms[j] = form;
        fmpq_swap(list.values + i, list.values + j);
    }
}

/* The sign of its slope for u = x, at an offset that is typical. */
static int direction(const silw_ghost_rows *rows, int node)
{
    fmpq_t at, value;
    fmpq_init(at);
    fmpq_init(value);
    exact_from_double(at, poles_typical_offset(rows));
    double slope = 0, left = 0;
    for (int j = 0; j < rows->weights.columns; j++) {
        fmpq_poly_evaluate_fmpq(value, poly_matrix_entry(&rows->weights, node, j), at);
        slope += j * exact_to_double(value);
        fmpq_poly_evaluate_fmpq(value, poly_matrix_entry(&rows->left, node, j), at);
        left += exact_to_double(value);
    }
    fmpq_clear(at);
    fmpq_clear(value);
    return (slope * left > 0) - (slope * left < 0);
}

/* An outflow's row counts from the last node inwards. It may give u_x, or the derivative inwards as
 * a mirrored row does; its slope for u = x tells which. */
static silw_status orient(row *self, silw_ghost_rows *rows, fault *why)
{
    formula *f = &self->typed;
    if (direction(rows, self->node) < 0) {
        negate(&f->weights);
        for (int j = 0; j < rows->weights.columns; j++)
            fmpq_poly_neg(poly_matrix_entry(&rows->weights, self->node, j),
                          poly_matrix_entry(&rows->weights, self->node, j));
    }
    if (self->varies)
        return SILW_OK;
    const int as_typed = formula_order(f, LEEWAY_USUAL);
    int reversed = 0;
    for (int turn = 0; turn < 2; turn++) {
        reverse(&f->weights);
        reverse(&f->left);
        for (int sign = 0; sign < 2 && turn == 0; sign++) {
            negate(&f->weights);
            reversed = FLINT_MAX(reversed, formula_order(f, LEEWAY_USUAL));
        }
    }
    if (reversed <= as_typed || reversed < 1)
        return SILW_OK;
    return REFUSE(
        why, self->from->line,
        "'%s' has order %d when read backwards; list its weights from the last node inwards",
        self->from->key, reversed);
}

static void store(poly_matrix *out, int node, const formula_side *side)
{
    for (int i = 0; i < side->list.typed.count; i++)
        fmpq_poly_set_fmpq(poly_matrix_entry(out, node, node + side->first + i),
                           side->list.typed.values + i);
}

/* An inconsistent row still has a verdict, so it is not refused. */
static silw_status settle(row *self, silw_ghost_rows *rows, silw_reading *reading, fault *why)
{
    char name[NAME_SIZE + 16];
    int order = 0;
    snprintf(name, sizeof name, "the weights of %s", self->from->key);
    SILW_TRY(formula_settle(&order, &self->typed, reading, self->from, name, why));
    store(&rows->weights, self->node, &self->typed.weights);
    store(&rows->left, self->node, &self->typed.left);
    if (order >= 0)
        return SILW_OK;
    fmpq_t sum;
    fmpq_init(sum);
    formula_moment(sum, &self->typed.weights, 0);
    const double found = exact_to_double(sum);
    fmpq_clear(sum);
    return reading_warn(reading, self->from, why,
                        "%s sum to %.15g, not 0, so it is no derivative unless it leaves out "
                        "boundary data",
                        name, found);
}

static silw_status read_row(row *self, silw_ghost_rows *rows, silw_reading *reading, fault *why)
{
    fmpq_poly_t left_denominator;
    fmpq_poly_init(left_denominator);
    silw_status status = read_sides(self, rows, left_denominator, reading, why);
    if (status == SILW_OK)
        status = clear_denominators(self, rows, left_denominator, why);
    fmpq_poly_clear(left_denominator);
    SILW_TRY(status);
    self->varies = self->typed.weights.list.varies || self->typed.left.list.varies;
    if (reading->part == SILW_PART_OUTFLOW)
        SILW_TRY(orient(self, rows, why));
    return self->varies ? SILW_OK : settle(self, rows, reading, why);
}

static silw_status read_penalty(silw_ghost_rows *rows, silw_reading *reading, const entry *from,
                                fault *why)
{
    typed_form forms[SILW_MAX_ROWS] = {0};
    number_list list = {.typed = {_fmpq_vec_init(SILW_MAX_ROWS), forms, 0}, SILW_MAX_ROWS, true};
    const silw_status status =
        entry_quotients(rows->penalty.entries, rows->divisor, &list, reading, from, why);
    _fmpq_vec_clear(list.typed.values, SILW_MAX_ROWS);
    while (rows->penalty.columns > FLINT_MAX(list.typed.count, 1))
        poly_matrix_drop_column(&rows->penalty, rows->penalty.columns - 1);
    return status;
}

static silw_status check_numbering(const boundary_keys *keys, int first, int last, fault *why)
{
    const int line = keys->row[last].line;
    for (int i = 0; i <= SILW_MAX_ROWS; i++) {
        if (i >= first && i < last && !keys->row[i].line)
            return REFUSE(why, line, "there is a 'row%d' but no 'row%d'", last, i);
        if (keys->left[i].line && !keys->row[i].line)
            return REFUSE(why, keys->left[i].line, "there is a 'left%d' but no 'row%d'", i, i);
    }
    return fault_at(why, line, rows_check_count(true, last - first + 1, &why->error));
}

/* To the longest row. */
static void trim(silw_ghost_rows *rows)
{
    int length = rows->weights.rows;
    for (int i = 0; i < rows->weights.rows; i++)
        length = FLINT_MAX(length, FLINT_MAX(poly_matrix_row_length(&rows->weights, i),
                                             poly_matrix_row_length(&rows->left, i)));
    while (rows->weights.columns > length) {
        poly_matrix_drop_column(&rows->weights, length);
        poly_matrix_drop_column(&rows->left, length);
    }
}

silw_status derivative_rows_read(silw_ghost_rows **out, silw_reading *reading,
                                 const boundary_keys *keys, fault *why)
{
    const int first = !keys->row[0].line, last = (int)(derivative_rows_last(keys) - keys->row);
    SILW_TRY(check_numbering(keys, first, last, why));
    silw_ghost_rows *rows = *out = rows_allocate(true, last - first + 1, SILW_MAX_ROW_LENGTH,
                                                 keys->penalty.line ? SILW_MAX_ROWS : 0);
    if (!rows)
        return REFUSE_AS(SILW_ENOMEM, why, 0, "out of memory");
    rows_start_denominators(rows, last - first + 1);
    for (int i = first; i <= last; i++) {
        row typed = {.node = i - first, .from = keys->row + i, .left = keys->left + i};
        formula_init(&typed.typed, SILW_MAX_ROW_LENGTH);
        typed.typed.is_second = !model_or_advection(reading->equation)->kind->has_convection;
        const silw_status status = read_row(&typed, rows, reading, why);
        formula_clear(&typed.typed);
        SILW_TRY(status);
    }
    trim(rows);
    return keys->penalty.line ? read_penalty(rows, reading, &keys->penalty, why) : SILW_OK;
}
