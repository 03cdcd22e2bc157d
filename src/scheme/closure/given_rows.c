/* Rows as values: made from arrays, copied and freed. */
#include "scheme/closure/given_rows.h"

#include <math.h>
#include <stdlib.h>

#include "base/local.h"

silw_ghost_rows *rows_allocate(bool are_derivatives, int count, int length, int penalties)
{
    silw_ghost_rows *rows = calloc(1, sizeof *rows);
    if (!rows)
        return NULL;
    rows->are_derivatives = are_derivatives;
    fmpq_poly_init(rows->divisor);
    fmpq_poly_one(rows->divisor);
    if (!are_derivatives) {
        poly_matrix_init(&rows->weights, count, length);
        return rows;
    }
    poly_matrix_init(&rows->weights, count, FLINT_MAX(length, count));
    poly_matrix_init(&rows->left, count, rows->weights.columns);
    poly_matrix_init(&rows->penalty, penalties > 0, penalties);
    for (int i = 0; i < count; i++)
        fmpq_poly_one(poly_matrix_entry(&rows->left, i, i));
    return rows;
}

void rows_start_denominators(silw_ghost_rows *rows, int count)
{
    poly_matrix_init(&rows->denominators, count, 1);
    for (int i = 0; i < count; i++)
        fmpq_poly_one(rows->denominators.entries + i);
}

void silw_ghost_rows_destroy(silw_ghost_rows *rows)
{
    if (!rows)
        return;
    silw_ghost_rows_destroy(rows->outflow_rows);
    silw_ghost_rows_destroy(rows->next);
    poly_matrix_clear(&rows->weights);
    poly_matrix_clear(&rows->left);
    poly_matrix_clear(&rows->penalty);
    poly_matrix_clear(&rows->denominators);
    fmpq_poly_clear(rows->divisor);
    free(rows);
}

bool rows_depend_on_offset(const silw_ghost_rows *rows)
{
    return rows->next || poly_matrix_degree(&rows->weights) || poly_matrix_degree(&rows->left) ||
           poly_matrix_degree(&rows->penalty) || poly_matrix_degree(&rows->denominators) ||
           rows_have_divisor(rows);
}

bool rows_have_divisor(const silw_ghost_rows *rows)
{
    while (rows && fmpq_poly_degree(rows->divisor) < 1)
        rows = rows->next;
    return rows != NULL;
}

static bool reproduces(const silw_ghost_rows *rows, int k)
{
    const poly_matrix *weights = &rows->weights;
    bool holds = true;
    LOCAL(fmpq_poly, x);
    LOCAL(fmpq_poly, power);
    LOCAL(fmpq_poly, error);
    fmpq_poly_set_coeff_si(x, 1, 1);
    for (int p = 0; p < weights->rows && holds; p++) {
        fmpq_poly_set_coeff_si(x, 0, -p - 1);
        fmpq_poly_pow(error, x, (ulong)k);
        fmpq_poly_mul(error, error, rows->divisor);
        for (int j = 0; j < weights->columns; j++) {
            fmpq_poly_set_coeff_si(x, 0, j);
            fmpq_poly_pow(power, x, (ulong)k);
            fmpq_poly_submul(error, poly_matrix_entry(weights, p, j), power);
        }
        holds = fmpq_poly_is_zero(error);
    }
    return holds;
}

/* A run that holds at every offset is no longer than the rows. Polynomial rows end it by then, and
 * quotients may end it later. */
void rows_find_order(silw_ghost_rows *rows)
{
    if (!rows_depend_on_offset(rows))
        return;
    const int end =
        rows_have_divisor(rows) ? SILW_MAX_ORDER : FLINT_MIN(rows->weights.columns, SILW_MAX_ORDER);
    int order = 0, kd = 0;
    for (int k = 0, length = 0; k < end; k++) {
        bool holds = true;
        for (const silw_ghost_rows *each = rows; each && holds; each = each->next)
            holds = reproduces(each, k);
        length = holds ? length + 1 : 0;
        if (length > order - kd) {
            order = k + 1;
            kd = order - length;
        }
    }
    for (silw_ghost_rows *each = rows; each; each = each->next) {
        each->design.order = order;
        each->design.kd = kd;
    }
}

silw_status rows_check_count(bool are_derivatives, int count, silw_error *error)
{
    const int most = are_derivatives ? SILW_MAX_ROWS : SILW_MAX_GHOSTS;
    if (count >= 1 && count <= most)
        return SILW_OK;
    return SILW_FAIL(error, count < 1 ? SILW_EDOMAIN : SILW_ELIMIT,
                     "there are %d %s rows; the %s is %d", count,
                     are_derivatives ? "boundary" : "ghost", count < 1 ? "least" : "limit",
                     count < 1 ? 1 : most);
}

static silw_status check_length(bool are_derivatives, int length, silw_error *error)
{
    const int longest = are_derivatives ? SILW_MAX_ROW_LENGTH : SILW_MAX_NODES;
    if (length >= 1 && length <= longest)
        return SILW_OK;
    return SILW_FAIL(error, length < 1 ? SILW_EDOMAIN : SILW_ELIMIT,
                     "the %s rows have %d weights each; the %s is %d",
                     are_derivatives ? "boundary" : "ghost", length, length < 1 ? "least" : "limit",
                     length < 1 ? 1 : longest);
}

/* The first `length` columns of `out`, from degree + 1 arrays of that width. */
static silw_status fill(poly_matrix *out, const double *values, int length, int degree,
                        silw_error *error)
{
    const int size = out->rows * length;
    for (int i = 0; i < size * (degree + 1); i++)
        if (!isfinite(values[i]))
            return SILW_FAIL(error, SILW_EDOMAIN, "an entry of the rows is not finite");
    LOCAL(fmpq, exact);
    for (int i = 0; i < size * (degree + 1); i++) {
        exact_from_double(exact, values[i]);
        fmpq_poly_set_coeff_fmpq(poly_matrix_entry(out, i % size / length, i % length), i / size,
                                 exact);
    }
    return SILW_OK;
}

static silw_status create(silw_ghost_rows **out, const silw_rows_arrays *in, bool are_derivatives,
                          silw_error *error)
{
    SILW_TRY(rows_check_count(are_derivatives, in->count, error));
    SILW_TRY(check_length(are_derivatives, in->length, error));
    if (in->degree < 0 || in->degree > SILW_MAX_OFFSET_DEGREE)
        return SILW_FAIL(error, SILW_ELIMIT, "the degree in C_a is %d; it must be from 0 to %d",
                         in->degree, SILW_MAX_OFFSET_DEGREE);
    if (in->penalties < 0 || in->penalties > SILW_MAX_ROWS)
        return SILW_FAIL(error, SILW_ELIMIT, "there are %d penalties; there can be 0 to %d",
                         in->penalties, SILW_MAX_ROWS);
    if (!in->weights || (in->penalties && !in->penalty))
        return SILW_FAIL(error, SILW_EDOMAIN, "the weights or the penalties are missing");
    if (!are_derivatives && (in->left || in->penalties))
        return SILW_FAIL(error, SILW_EDOMAIN, "ghost rows have no left side and no penalty");
    silw_ghost_rows *rows = rows_allocate(are_derivatives, in->count, in->length, in->penalties);
    if (!rows)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    silw_status status = fill(&rows->weights, in->weights, in->length, in->degree, error);
    for (int i = 0; in->left && i < in->count; i++)
        fmpq_poly_zero(poly_matrix_entry(&rows->left, i, i));
    if (status == SILW_OK && in->left)
        status = fill(&rows->left, in->left, in->length, in->degree, error);
    if (status == SILW_OK && in->penalties)
        status = fill(&rows->penalty, in->penalty, in->penalties, in->degree, error);
    if (status == SILW_OK && !are_derivatives)
        rows_find_order(rows);
    if (status == SILW_OK)
        *out = rows;
    else
        silw_ghost_rows_destroy(rows);
    return status;
}

silw_status silw_rows_create(silw_ghost_rows **out, const silw_rows_arrays *arrays,
                             silw_error *error)
{
    return create(out, arrays, true, error);
}

silw_status silw_ghost_rows_create(silw_ghost_rows **out, const silw_rows_arrays *arrays,
                                   silw_error *error)
{
    return create(out, arrays, false, error);
}

const silw_closure *silw_rows_outflow(const silw_ghost_rows *rows)
{
    return rows && rows->has_outflow ? &rows->outflow : NULL;
}
