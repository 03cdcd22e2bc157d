/* Rows of derivatives as boundary rows. With P u_x = W u, or P u_xx = W u, they are
 *     P u' = -speed W u - |speed| P penalty (u_0 - g)
 * in every field. In a system, g of an incoming wave holds what the outgoing ones reflect. */
#include "base/local.h"
#include "halfline/builders.h"
#include "scheme/closure/rows_accuracy.h"

static void place_rows(halfline_boundary *out, const boundary_plan *plan)
{
    const silw_ghost_rows *rows = plan->scheme->closure.rows;
    const int m = plan->interior->fields;
    for (int i = 0; i < rows->weights.rows * m; i++)
        for (int j = i % m; j < out->right.columns; j += m) {
            fmpq_poly_struct *left = poly_matrix_entry(&out->left, i, j);
            fmpq_poly_struct *right = poly_matrix_entry(&out->right, i, j);
            fmpq_poly_zero(left);
            fmpq_poly_zero(right);
            if (j / m >= rows->weights.columns)
                continue;
            fmpq_poly_compose(left, poly_matrix_entry(&rows->left, i / m, j / m), plan->offset);
            fmpq_poly_compose(right, poly_matrix_entry(&rows->weights, i / m, j / m), plan->offset);
            fmpq_poly_scalar_mul_fmpq(right, right, plan->speeds + i % m);
            fmpq_poly_neg(right, right);
        }
}

static bool takes_data(const boundary_plan *plan, int f)
{
    const boundary_data *data = plan->scheme->data;
    return data->has_diffusion ? data->order == 0 : fmpq_sgn(plan->speeds + f) > 0;
}

/* Row i gains -pull (u_0 - g). */
static void pull_row(halfline_boundary *out, const boundary_plan *plan, int i,
                     const fmpq_poly_t pull)
{
    const int m = plan->interior->fields, f = i % m;
    LOCAL(fmpq_poly, term);
    for (int o = 0; o < m; o++) {
        fmpq_poly_struct *entry = poly_matrix_entry(&out->right, i, o);
        if (o == f)
            fmpq_poly_neg(term, pull);
        else if (plan->end)
            fmpq_poly_scalar_mul_fmpq(term, pull, fmpq_mat_entry(plan->end->reflection, f, o));
        fmpq_poly_add(entry, entry, term);
    }
}

/* Whether the penalty enters row i at some offset. */
static bool is_pulled(const halfline_boundary *out, const boundary_plan *plan, int i)
{
    const silw_ghost_rows *rows = plan->scheme->closure.rows;
    const int m = plan->interior->fields;
    bool pulled = false;
    for (int j = 0; j < rows->penalty.columns; j++) {
        const bool is_given = i / m < rows->left.rows && j < rows->left.columns;
        pulled |= !fmpq_poly_is_zero(rows->penalty.entries + j) &&
                  !fmpq_poly_is_zero(is_given ? poly_matrix_entry(&rows->left, i / m, j)
                                              : poly_matrix_entry(&out->left, i, j * m + i % m));
    }
    return pulled;
}

/* The data is whatever keeps a constant steady: the penalty's share, and any that the rows leave
 * out. */
static void penalise(halfline_boundary *out, const boundary_plan *plan)
{
    const int m = plan->interior->fields;
    poly_matrix penalty;
    LOCAL(fmpq_poly, pull);
    LOCAL(fmpq_poly, term);
    LOCAL(fmpq_poly, divisor);
    fmpq_poly_compose(divisor, plan->scheme->closure.rows->divisor, plan->offset);
    poly_matrix_init_at(&penalty, &plan->scheme->closure.rows->penalty, plan->offset);
    for (int i = 0; i < out->right.rows; i++, fmpq_poly_zero(pull)) {
        if (!takes_data(plan, i % m))
            continue;
        for (int j = 0; j < penalty.columns; j++) {
            fmpq_poly_mul(term, poly_matrix_entry(&out->left, i, j * m + i % m),
                          penalty.entries + j);
            fmpq_poly_add(pull, pull, term);
        }
        if (plan->end)
            fmpq_poly_scalar_mul_fmpq(pull, pull, plan->speeds + i % m);
        if (is_pulled(out, plan, i))
            halfline_boundary_scale_row(out, i, divisor);
        pull_row(out, plan, i, pull);
        for (int j = 0; j < out->right.columns; j++) {
            fmpq_poly_struct *data = poly_matrix_entry(&out->data, i, j % m);
            fmpq_poly_sub(data, data, poly_matrix_entry(&out->right, i, j));
        }
    }
    poly_matrix_clear(&penalty);
}

/* The first m columns become their product with `by`; or the first m rows, its product with them.
 */
static void transform(poly_matrix *matrix, const fmpq_mat_t by, bool columns)
{
    const int m = (int)by->r;
    poly_matrix old;
    LOCAL(fmpq_poly, term);
    poly_matrix_init_copy(&old, matrix);
    for (int i = 0; i < (columns ? matrix->rows : m); i++)
        for (int j = 0; j < (columns ? m : matrix->columns); j++) {
            fmpq_poly_struct *entry = poly_matrix_entry(matrix, i, j);
            fmpq_poly_zero(entry);
            for (int k = 0; k < m; k++) {
                fmpq_poly_scalar_mul_fmpq(
                    term, columns ? poly_matrix_entry(&old, i, k) : poly_matrix_entry(&old, k, j),
                    columns ? fmpq_mat_entry(by, k, j) : fmpq_mat_entry(by, i, k));
                fmpq_poly_add(entry, entry, term);
            }
        }
    poly_matrix_clear(&old);
}

/* At node 0 the unknowns become the coordinates in the end's basis, of which the first are given.
 * So the conditions overwrite the variables that they name, and the others keep their equations. */
static void inject_conditions(halfline_boundary *out, const boundary_plan *plan)
{
    const int m = plan->interior->fields;
    fmpq_mat_t basis, inverse;
    fmpq_mat_window_init(basis, plan->end->basis, 0, 0, m, m);
    fmpq_mat_init(inverse, m, m);
    fmpq_mat_inv(inverse, basis);
    for (int columns = 0; columns < 2; columns++) {
        transform(&out->left, columns ? basis : inverse, columns);
        transform(&out->right, columns ? basis : inverse, columns);
    }
    for (int i = 0; i < plan->end->incoming; i++)
        halfline_boundary_inject(out, i);
    transform(&out->data, inverse, true);
    for (int i = 0; i < m * m; i++)
        out->mixing[i / m][i % m] =
            exact_to_long_double(fmpq_mat_entry(inverse, i / m, i % m)) - (i / m == i % m);
    fmpq_mat_window_clear(basis);
    fmpq_mat_clear(inverse);
}

void build_from_rows(halfline_boundary *out, const boundary_plan *plan)
{
    const silw_ghost_rows *rows = plan->scheme->closure.rows;
    const int r = halfline_interior_r(plan->interior);
    const bool has_data = plan->end ? plan->end->incoming > 0 : takes_data(plan, 0);
    const bool injects = has_data && rows->penalty.rows == 0;
    const bool completes = plan->with_data && plan->scheme->data->has_diffusion;
    /* The rows after the given ones that injection or the penalty changes are boundary rows too. */
    const int spread = plan->scheme->stencil->is_compact ? r : 0;
    const int changed = injects    ? FLINT_MAX(r, 1) + 1
                        : has_data ? rows->penalty.columns + spread
                                   : 0;
    halfline_boundary_start(out, plan->interior, FLINT_MAX(rows->weights.rows, changed),
                            rows->weights.columns, completes ? parabolic_derivatives(plan) : 1);
    place_rows(out, plan);
    if (has_data && !injects)
        penalise(out, plan);
    if (completes)
        parabolic_complete(out, plan);
    if (injects && plan->end)
        inject_conditions(out, plan);
    else if (injects)
        halfline_boundary_inject(out, 0);
    if (!plan->with_data || completes)
        return;
    silw_rows_accuracy grid;
    rows_measure(&grid, plan->scheme, plan->at);
    out->boundary_at = grid.boundary;
    for (int j = 0; j < rows->uneven; j++)
        out->shifts[j] = rows->shifts[j];
    out->shifts[0] = grid.first_node;
}
