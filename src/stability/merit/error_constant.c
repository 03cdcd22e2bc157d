/* The error constant.
 *
 * A polynomial u has the rate u' = B^-1 A u under the interior scheme. What the boundary rows leave
 * over, right u + data b - left u', is the boundary's own truncation error, and is found exactly.
 * The steady error is the bounded solution that it forces. */
#include <math.h>
#include <stdlib.h>

#include <cblas.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <lapacke.h>

#include "base/local.h"
#include "stability/merit/measure.h"
#include "stability/merit/steady.h"

/* A truncation error below this comes from rounded coefficients, or from a rounded offset. */
#define LEAST_RESIDUAL 1e-9

/* The error is found again at a shift this many times STEADY_SHIFT. It falls by that factor, or its
 * square root, if the determinant vanishes at s = 0. */
#define SECOND_SHIFT    100.0
#define UNBOUNDED_RATIO 3.0

/* At a multiple zero both are rounding, and more than this times the truncation error. */
#define UNBOUNDED_GAIN 1e10

enum { SPARE_NODES = 48, MOST_ROWS = SILW_MAX_FIELDS * SILW_MAX_ROWS };

/* sum_k weights_k u(x + k) */
static void apply(fmpq_poly_t out, const halfline_field *field, const fmpq *weights,
                  const fmpq_poly_t u)
{
    LOCAL(fmpq_poly, term);
    LOCAL(fmpz, shift);
    fmpq_poly_zero(out);
    for (int k = -field->r; k <= field->reach; k++) {
        fmpz_set_si(shift, k);
        fmpq_poly_scalar_mul_fmpq(term, u, weights + k + field->r);
        _fmpz_poly_taylor_shift(term->coeffs, shift, term->length);
        fmpq_poly_add(out, out, term);
    }
}

/* B lowers no degree, so each pass settles the leading term that is left. */
static void interior_rate(fmpq_poly_t out, const halfline_field *field, const fmpq_poly_t u)
{
    LOCAL(fmpq_poly, rest);
    LOCAL(fmpq_poly, part);
    LOCAL(fmpq_poly, image);
    LOCAL(fmpq, sum);
    for (int i = 0; i <= field->r + field->reach; i++)
        fmpq_add(sum, sum, field->left + i);
    fmpq_poly_zero(out);
    for (apply(rest, field, field->right, u); !fmpq_poly_is_zero(rest);) {
        fmpq_poly_scalar_div_fmpq(part, rest, sum);
        fmpq_poly_add(out, out, part);
        apply(image, field, field->left, part);
        fmpq_poly_sub(rest, rest, image);
    }
}

/* Each sum gains its row's entry in `column`, times p(at). */
static void add_column(fmpq *sums, const poly_matrix *matrix, int column, const fmpq_poly_t p,
                       const fmpq_t at)
{
    LOCAL(fmpq, value);
    LOCAL(fmpq, weight);
    fmpq_poly_evaluate_fmpq(value, p, at);
    for (int i = 0; i < matrix->rows && !fmpq_is_zero(value); i++) {
        fmpq_poly_get_coeff_fmpq(weight, poly_matrix_entry(matrix, i, column), 0);
        fmpq_addmul(sums + i, weight, value);
    }
}

/* For u in one field. Returns whether there is any. */
static bool truncation_error(double *out, const silw_halfline *problem, int field,
                             const fmpq_poly_t u)
{
    const halfline_boundary *boundary = &problem->boundary;
    const int m = problem->interior.fields, rows = boundary->right.rows;
    fmpq *sums = _fmpq_vec_init(rows + 1), *at = sums + rows;
    LOCAL(fmpq_poly, other);
    interior_rate(other, problem->interior.field + field, u);
    fmpq_poly_neg(other, other);
    for (int j = 0; j * m + field - boundary->injected < boundary->right.columns; j++) {
        const int column = j * m + field - boundary->injected;
        if (column < 0)
            continue;
        exact_from_double(at, j + (j < SILW_MAX_ROW_LENGTH ? boundary->shifts[j] : 0));
        add_column(sums, &boundary->right, column, u, at);
        add_column(sums, &boundary->left, column, other, at);
    }
    exact_from_double(at, boundary->boundary_at);
    fmpq_poly_set(other, u);
    for (int column = field; column < boundary->data.columns; column += m) {
        add_column(sums, &boundary->data, column, other, at);
        fmpq_poly_derivative(other, other);
    }
    bool any = false;
    for (int i = 0; i < rows; i++) {
        out[i] = exact_to_double(sums + i);
        any = any || fabs(out[i]) > LEAST_RESIDUAL;
    }
    _fmpq_vec_clear(sums, rows + 1);
    return any;
}

/* By columns: the boundary rows at s = `shift`, and after them each field's recurrence. */
static bool fill_steady(double *out, int n, const silw_halfline *problem, double shift)
{
    const halfline_boundary *boundary = &problem->boundary;
    const int m = problem->interior.fields;
    for (int i = 0; i < boundary->right.rows; i++)
        for (int j = 0; j < boundary->right.columns; j++)
            out[j * n + i] = (double)(poly_matrix_rounded(&boundary->right, i, j) -
                                      shift * poly_matrix_rounded(&boundary->left, i, j));
    for (int f = 0; f < m; f++) {
        const halfline_field *field = problem->interior.field + f;
        double symbol[SILW_MAX_WIDTH], recurrence[SILW_MAX_REACH];
        for (int k = 0; k <= field->r + field->reach; k++)
            symbol[k] =
                exact_to_double(field->right + k) - shift * exact_to_double(field->left + k);
        if (!steady_recurrence(recurrence, symbol, field->r, field->reach))
            return false;
        for (int i = boundary->right.rows + f; i < n; i += m) {
            out[i * n + i] = -1;
            for (int k = 0; k < field->r; k++)
                out[(i - (field->r - k) * m) * n + i] = recurrence[k];
        }
    }
    return true;
}

static silw_status steady_error(double *out, const silw_halfline *problem, int nodes,
                                const double *residual, double shift)
{
    const int n = nodes * problem->interior.fields - problem->boundary.injected;
    double *matrix = calloc((size_t)(n * (n + 1)), sizeof *matrix);
    lapack_int *pivots = malloc((size_t)n * sizeof *pivots);
    silw_status status = SILW_ENOMEM;
    if (matrix && pivots)
        status = fill_steady(matrix, n, problem, shift) ? SILW_OK : SILW_ENUMERIC;
    if (status == SILW_OK) {
        double *errors = matrix + n * n;
        cblas_dcopy(problem->boundary.right.rows, residual, 1, errors, 1);
        const bool solved =
            LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, 1, matrix, n, pivots, errors, n) == 0 &&
            isfinite(cblas_dasum(n, errors, 1));
        *out = solved ? fabs(errors[cblas_idamax(n, errors, 1)]) : INFINITY;
    }
    free(matrix);
    free(pivots);
    return status;
}

static silw_status add_field(silw_merit *out, const silw_halfline *problem, const double *residual)
{
    double value = 0, again = 0;
    SILW_TRY(steady_error(&value, problem, out->nodes, residual, STEADY_SHIFT));
    SILW_TRY(steady_error(&again, problem, out->nodes, residual, SECOND_SHIFT * STEADY_SHIFT));
    const double forcing = cblas_dasum(problem->boundary.right.rows, residual, 1);
    if (value > UNBOUNDED_RATIO * again || value > UNBOUNDED_GAIN * forcing)
        value = INFINITY;
    else if (fabs(value - again) > SILW_MERIT_TOLERANCE * value)
        out->settled = false;
    out->value = fmax(out->value, value);
    return SILW_OK;
}

/* u is the binomial coefficient (x choose p): x^p / p! and lower terms, which keep it small. */
silw_status measure_error(measure *out, const silw_halfline *problem)
{
    const int m = problem->interior.fields;
    silw_merit merit = {.settled = true,
                        .degree = -1,
                        .nodes = halfline_boundary_width(&problem->boundary, m) + SPARE_NODES};
    silw_status status = SILW_OK;
    LOCAL(fmpq_poly, u);
    LOCAL(fmpq_poly, factor);
    fmpq_poly_one(u);
    fmpq_poly_set_coeff_si(factor, 1, 1);
    for (int p = 0; p <= SILW_MAX_ROW_LENGTH && merit.degree < 0; p++) {
        for (int field = 0; field < m && status == SILW_OK; field++) {
            double residual[MOST_ROWS];
            if (!truncation_error(residual, problem, field, u))
                continue;
            merit.degree = p;
            status = add_field(&merit, problem, residual);
        }
        fmpq_poly_set_coeff_si(factor, 0, -p);
        fmpq_poly_mul(u, u, factor);
        fmpq_poly_scalar_div_si(u, u, p + 1);
    }
    *out = (measure){merit, merit.value};
    return status;
}
