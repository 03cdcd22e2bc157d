#include "scheme/closure/fitted.h"

#include <flint/fmpz.h>

#include "base/local.h"

/* Column j holds the fit to the values delta_ij, in powers of t = x - offset. */
static void least_squares(fmpq_mat_t out, int order, int nodes)
{
    fmpq_mat_t powers, transpose, gram;
    fmpq_mat_init(powers, order, nodes);
    fmpq_mat_init(transpose, nodes, order);
    fmpq_mat_init(gram, order, order);
    for (int k = 0; k < order; k++)
        for (int j = 0; j < nodes; j++) {
            fmpz_set_si(fmpq_mat_entry_num(powers, k, j), j);
            fmpz_pow_ui(fmpq_mat_entry_num(powers, k, j), fmpq_mat_entry_num(powers, k, j),
                        (ulong)k);
        }
    fmpq_mat_transpose(transpose, powers);
    fmpq_mat_mul(gram, powers, transpose);
    fmpq_mat_init(out, order, nodes);
    fmpq_mat_solve_fraction_free(out, gram, powers);
    fmpq_mat_clear(powers);
    fmpq_mat_clear(transpose);
    fmpq_mat_clear(gram);
}

static void fill_differences(fitted_basis *self)
{
    LOCAL(fmpz, weight);
    for (int i = 0; self->kd + i < self->terms.rows; i++)
        for (int j = 0; j <= self->order; j++) {
            fmpz_bin_uiui(weight, (ulong)self->order, (ulong)j);
            if ((self->order - j) % 2)
                fmpz_neg(weight, weight);
            fmpq_poly_set_fmpz(poly_matrix_entry(&self->terms, self->kd + i, i + j), weight);
        }
}

void fitted_basis_init(fitted_basis *out, int order, int kd, int nodes, int ghosts)
{
    *out = (fitted_basis){.order = order, .kd = kd};
    poly_matrix_init(&out->fit, ghosts, nodes);
    poly_matrix_init(&out->terms, kd + nodes - order, nodes);
    fmpq_mat_t fits;
    LOCAL(fmpq_poly, fit);
    LOCAL(fmpq_poly, t);
    least_squares(fits, order, nodes);
    for (int j = 0; j < nodes; j++) {
        for (int k = 0; k < order; k++)
            fmpq_poly_set_coeff_fmpq(fit, k, fmpq_mat_entry(fits, k, j));
        for (int p = 1; p <= ghosts; p++) {
            fmpq_poly_set_si(t, -p);
            fmpq_poly_compose(poly_matrix_entry(&out->fit, p - 1, j), fit, t);
        }
        fmpq_poly_zero(t);
        fmpq_poly_set_coeff_si(t, 1, -1); /* the boundary is at t = -offset */
        for (int k = 0; k < kd; k++) {
            fmpq_poly_struct *term = poly_matrix_entry(&out->terms, k, j);
            fmpq_poly_compose(term, fit, t);
            fmpq_poly_neg(term, term);
            fmpq_poly_derivative(fit, fit);
        }
    }
    fill_differences(out);
    fmpq_mat_clear(fits);
}

void fitted_basis_clear(fitted_basis *self)
{
    poly_matrix_clear(&self->fit);
    poly_matrix_clear(&self->terms);
}

/* By Cauchy-Binet, a term of a minor has a coefficient from each row, and a j x j minor of the
 * derivatives of P, for some j <= kd. That one has a degree of at most j (order - j). */
static int minor_degree(const fitted_basis *basis, const poly_matrix *coefficients)
{
    const int j = FLINT_MIN(basis->kd, basis->order / 2);
    return coefficients->rows * poly_matrix_degree(coefficients) + j * (basis->order - j);
}

silw_ghost_rows *fitted_rows(const fitted_basis *basis, const poly_matrix *coefficients)
{
    silw_ghost_rows *rows = rows_allocate(false, 0, 0, 0);
    if (!rows)
        return NULL;
    rows->design = (silw_rows_purpose){.order = basis->order, .kd = basis->kd};
    rows->minor_degree = minor_degree(basis, coefficients);
    poly_matrix *out = &rows->weights;
    poly_matrix_init_copy(out, &basis->fit);
    for (int p = 0; p < out->rows; p++)
        for (int f = 0; f < basis->terms.rows; f++)
            for (int j = 0; j < out->columns; j++)
                fmpq_poly_addmul(poly_matrix_entry(out, p, j),
                                 poly_matrix_entry(coefficients, p, f),
                                 poly_matrix_entry(&basis->terms, f, j));
    return rows;
}
