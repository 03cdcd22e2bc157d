#include "scheme/purpose.h"

static bool reproduces(const silw_ghost_rows *rows, int k)
{
    const poly_matrix *weights = &rows->weights;
    bool holds = true;
    fmpq_poly_t x, power, error;
    fmpq_poly_init(x);
    fmpq_poly_init(power);
    fmpq_poly_init(error);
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
    fmpq_poly_clear(x);
    fmpq_poly_clear(power);
    fmpq_poly_clear(error);
    return holds;
}

/* A run that holds at every offset is no longer than the rows. Polynomial rows end it by then, and
 * quotients may end it later. */
void purpose_find(silw_ghost_rows *rows)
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
        each->purpose.order = order;
        each->purpose.kd = kd;
    }
}
