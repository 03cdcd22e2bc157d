/* Given rows in an equation with u_xx. They leave out the data, which supply every other power of
 * x: the even ones for Dirichlet data, and the odd ones for Neumann data. With convection or
 * injection they supply only the first of those; and a later one only where that raises the rows'
 * order, which is the first power that they still miss. */
#include <math.h>

#include "halfline/builders.h"

/* A row is exact on a power when its error is this small beside its terms. */
#define EXACT_ENOUGH 2e-12

/* Further from the boundary than this, an offset that the rows imply is an accident. */
#define FURTHEST_OFFSET 2.0

/* left L u - right u, for u = x^n / n! with node j at offset + j. Returns the size of its terms. */
static double defect(fmpq_t out, const halfline_boundary *rows, const blueprint *plan, int row,
                     int n, double offset)
{
    fmpq_poly_t sides[2];
    fmpq_t x, value, weight;
    fmpq_poly_init(sides[0]);
    fmpq_poly_init(sides[1]);
    fmpq_init(x);
    fmpq_init(value);
    fmpq_init(weight);
    fmpq_poly_one(sides[0]);
    for (int i = 0; i < n; i++)
        fmpq_poly_integral(sides[0], sides[0]);
    fmpq_poly_neg(sides[1], sides[0]);
    law_evolve(sides[0], plan->law);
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
    fmpq_clear(x);
    fmpq_clear(value);
    fmpq_clear(weight);
    return size;
}

/* 0 if it is exact enough. */
static double miss(const halfline_boundary *rows, const blueprint *plan, int row, int n,
                   double offset)
{
    fmpq_t exact;
    fmpq_init(exact);
    const double size = defect(exact, rows, plan, row, n, offset), found = exact_to_double(exact);
    fmpq_clear(exact);
    return fabs(found) <= EXACT_ENOUGH * size ? 0 : found;
}

static bool injects(const blueprint *plan)
{
    const silw_closure *closure = &plan->scheme->closure;
    return closure->kind == SILW_CLOSURE_ROWS && !plan->law->is_neumann &&
           closure->rows->penalty.rows == 0;
}

/* On the power after the data's first, a row's error is linear in the offset. */
static double implied_offset(const halfline_boundary *rows, const blueprint *plan)
{
    const silw_closure *closure = &plan->scheme->closure;
    const int n = 1 + plan->law->is_neumann;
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
static bool meets(const halfline_boundary *rows, const blueprint *plan, int n, double offset)
{
    bool is_met = true;
    for (int row = injects(plan) && !plan->scheme->stencil->is_compact; row < rows->nodes; row++)
        is_met &= miss(rows, plan, row, n, offset) == 0;
    return is_met;
}

static bool is_data(const halfline_boundary *rows, const blueprint *plan, int n, double offset)
{
    const closure_law *law = plan->law;
    return n == law->is_neumann || (law->peclet == 0 && !injects(plan) &&
                                    n % 2 == law->is_neumann && meets(rows, plan, n + 1, offset));
}

/* Past this the interior itself is not exact. */
int parabolic_derivatives(const blueprint *plan)
{
    const silw_stencil *stencil = plan->scheme->stencil;
    return silw_stencil_order(stencil) + 1 + stencil->is_second;
}

void parabolic_complete(halfline_boundary *out, const blueprint *plan)
{
    const double offset = implied_offset(out, plan);
    fmpq_t exact;
    fmpq_init(exact);
    out->boundary_at = -offset;
    for (int n = 0; n < out->data.columns && out->order == n; n++) {
        const bool is_given = is_data(out, plan, n, offset);
        for (int row = 0; row < out->nodes && is_given; row++) {
            defect(exact, out, plan, row, n, offset);
            fmpq_poly_set_fmpq(poly_matrix_entry(&out->data, row, n), exact);
        }
        out->order += is_given || meets(out, plan, n, offset);
    }
    fmpq_clear(exact);
}
