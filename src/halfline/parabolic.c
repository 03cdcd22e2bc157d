/* Given rows in an equation with u_xx. They leave out the data, which supply every other power of
 * x: the even ones if u is given, and the odd ones if u_x is. With convection, with injection, or
 * with a datum that mixes u and u_x, they supply only the first of those; and a later one only
 * where that raises the rows' order, which is the first power that they still miss. */
#include <math.h>

#include "base/local.h"
#include "halfline/builders.h"

/* Further from the boundary than this, an offset that the rows imply is an accident. */
#define FURTHEST_OFFSET 2.0

static bool is_mixed(const boundary_data *data)
{
    return data->datum[0] != 0 && data->datum[1] != 0;
}

/* left L u - right u, with node j at offset + j. Here u = x^n / n!; but for a mixed datum the power
 * 0 stands for the straight line through u(0) = 1 whose datum is 0. Returns the size of its terms.
 */
static double defect(fmpq_t out, const halfline_boundary *rows, const boundary_plan *plan, int row,
                     int n, double offset)
{
    fmpq_poly_t sides[2];
    LOCAL(fmpq, x);
    LOCAL(fmpq, value);
    LOCAL(fmpq, weight);
    fmpq_poly_init(sides[0]);
    fmpq_poly_init(sides[1]);
    fmpq_poly_one(sides[0]);
    for (int i = 0; i < n; i++)
        fmpq_poly_integral(sides[0], sides[0]);
    const boundary_data *data = plan->scheme->data;
    if (n == 0 && is_mixed(data)) {
        exact_from_double(weight, -data->datum[0] / data->datum[1]);
        fmpq_poly_set_coeff_fmpq(sides[0], 1, weight);
    }
    fmpq_poly_neg(sides[1], sides[0]);
    boundary_data_next(sides[0], data, 1);
    exact_from_double(x, offset);
    fmpq_zero(out);
    double size = 0;
    for (int j = 0; j < rows->right.columns; j++, fmpq_add_si(x, x, 1))
        for (int side = 0; side < 2; side++) {
            fmpq_poly_get_coeff_fmpq(
                weight, poly_matrix_entry(side ? &rows->right : &rows->left, row, j), 0);
            fmpq_poly_evaluate_fmpq(value, sides[side], x);
            fmpq_mul(value, value, weight);
            fmpq_add(out, out, value);
            size += fabs(exact_to_double(value));
        }
    fmpq_poly_clear(sides[0]);
    fmpq_poly_clear(sides[1]);
    return size;
}

/* 0 if it is exact enough. */
static double miss(const halfline_boundary *rows, const boundary_plan *plan, int row, int n,
                   double offset)
{
    LOCAL(fmpq, exact);
    const double size = defect(exact, rows, plan, row, n, offset), found = exact_to_double(exact);
    return fabs(found) <= EXACT_TO_ROUNDING * size ? 0 : found;
}

static bool injects(const boundary_plan *plan)
{
    const silw_closure *closure = &plan->scheme->closure;
    return closure_kind_of(closure)->gives_derivatives && plan->scheme->data->order == 0 &&
           closure->rows->penalty.rows == 0;
}

/* A row's error is linear in the offset on the power after the data's first, and on the line of a
 * mixed datum. */
static double implied_offset(const halfline_boundary *rows, const boundary_plan *plan)
{
    const silw_closure *closure = &plan->scheme->closure;
    const int n = is_mixed(plan->scheme->data) ? 0 : 1 + plan->scheme->data->order;
    if (injects(plan))
        return 0;
    for (int row = 0; row < rows->right.rows && !rows_depend_on_offset(closure->rows); row++) {
        const double at_0 = miss(rows, plan, row, n, 0), at_1 = miss(rows, plan, row, n, 1);
        if (fabs(at_0 / (at_0 - at_1)) <= FURTHEST_OFFSET)
            return at_0 / (at_0 - at_1) + 0.0;
    }
    return plan->at;
}

/* Injection drops row 0, unless a left side brings it into the others. */
static bool meets(const halfline_boundary *rows, const boundary_plan *plan, int n, double offset)
{
    bool is_met = true;
    for (int row = injects(plan) && !plan->scheme->stencil->is_compact; row < rows->nodes; row++)
        is_met &= miss(rows, plan, row, n, offset) == 0;
    return is_met;
}

static bool is_data(const halfline_boundary *rows, const boundary_plan *plan, int n, double offset)
{
    const boundary_data *data = plan->scheme->data;
    return n == data->order || (data->peclet == 0 && !is_mixed(data) && !injects(plan) &&
                                n % 2 == data->order && meets(rows, plan, n + 1, offset));
}

/* Past this the interior itself is not exact. */
int parabolic_derivatives(const boundary_plan *plan)
{
    const silw_stencil *stencil = plan->scheme->stencil;
    return silw_stencil_order(stencil) + 1 + stencil->is_second;
}

void parabolic_complete(halfline_boundary *out, const boundary_plan *plan)
{
    const double offset = implied_offset(out, plan);
    const boundary_data *data = plan->scheme->data;
    LOCAL(fmpq, exact);
    LOCAL(fmpq, ratio);
    exact_from_double(ratio, data->datum[0] / data->datum[data->order]);
    out->boundary_at = -offset;
    for (int n = 0; n < out->data.columns && out->order == n; n++) {
        const bool is_given = is_data(out, plan, n, offset);
        for (int row = 0; row < out->nodes && is_given; row++) {
            defect(exact, out, plan, row, n, offset);
            fmpq_poly_set_fmpq(poly_matrix_entry(&out->data, row, n), exact);
            if (is_mixed(data))
                fmpq_poly_scalar_mul_fmpq(poly_matrix_entry(&out->data, row, 0),
                                          poly_matrix_entry(&out->data, row, n), ratio);
        }
        out->order += is_given || meets(out, plan, n, offset);
    }
}
