#include "scheme/closure/ghost_weights.h"

#include "scheme/closure/pieces.h"
#include "scheme/parts.h"

/* p(sign offset + shift) */
static void evaluate(fmpq_poly_t out, const fmpq_poly_t p, const fmpq_poly_t offset, int sign,
                     int shift)
{
    fmpq_poly_scalar_mul_si(out, offset, sign);
    fmpq_poly_add_si(out, out, shift);
    fmpq_poly_compose(out, p, out);
}

/* H[p][k] = h_k(offset - p) */
static void fill_boundary(poly_matrix *out, const silw_closure *closure, const fmpq_t alpha,
                          const fmpq_poly_t offset, int derivative)
{
    fmpq_poly_t h;
    fmpq_poly_init(h);
    for (int k = 0; k < closure->kd; k++) {
        closure_correction_basis(h, closure, alpha, k);
        for (int i = 0; i < derivative; i++)
            fmpq_poly_derivative(h, h);
        for (int p = 1; p <= closure->ghosts; p++)
            evaluate(poly_matrix_entry(out, p - 1, k), h, offset, 1, -p);
    }
    fmpq_poly_clear(h);
}

/* G[p][j] = L_j(-p) - sum_k H[p][k] (b_k of L_j) */
static void fill_interior(ghost_weights *out, const silw_closure *closure, const fmpq_poly_t offset,
                          int derivative)
{
    poly_matrix data, correction;
    fmpq_poly_t lagrange, slope;
    poly_matrix_init(&data, closure->kd, closure->order);
    fmpq_poly_init(lagrange);
    fmpq_poly_init(slope);
    for (int j = 0; j < closure->order; j++) {
        law_node_basis(lagrange, closure, j);
        fmpq_poly_set(slope, lagrange);
        for (int i = 0; i < derivative; i++)
            fmpq_poly_derivative(slope, slope);
        for (int p = 0; p < closure->ghosts; p++)
            evaluate(poly_matrix_entry(&out->interior, p, j), slope, offset, 0, -p - 1);
        for (int k = 0; k < closure->kd; k++) {
            law_next_datum(lagrange, law_of(closure), k);
            evaluate(poly_matrix_entry(&data, k, j), lagrange, offset, -1, 0);
        }
    }
    poly_matrix_init_product(&correction, &out->boundary, &data);
    for (int n = 0; n < correction.rows * correction.columns; n++)
        fmpq_poly_sub(out->interior.entries + n, out->interior.entries + n, correction.entries + n);
    poly_matrix_clear(&correction);
    poly_matrix_clear(&data);
    fmpq_poly_clear(slope);
    fmpq_poly_clear(lagrange);
}

static void fill_given(ghost_weights *out, const silw_ghost_rows *rows, const fmpq_poly_t offset)
{
    fmpq_t start;
    fmpq_init(start);
    fmpq_poly_get_coeff_fmpq(start, offset, 0);
    const silw_ghost_rows *piece = pieces_at(rows, start);
    for (int i = 0; i < out->interior.rows * out->interior.columns; i++)
        fmpq_poly_compose(out->interior.entries + i, piece->weights.entries + i, offset);
    fmpq_poly_compose(out->divisor, piece->divisor, offset);
    fmpq_clear(start);
}

void ghost_weights_init_with(ghost_weights *out, const silw_closure *closure, const fmpq_t alpha,
                             const fmpq_poly_t offset, int derivative)
{
    poly_matrix_init(&out->interior, closure->ghosts, closure->order);
    poly_matrix_init(&out->boundary, closure->ghosts, closure->kd);
    fmpq_poly_init(out->divisor);
    fmpq_poly_one(out->divisor);
    if (closure->kind == SILW_CLOSURE_EXPLICIT) {
        fill_given(out, closure->rows, offset);
        return;
    }
    fill_boundary(&out->boundary, closure, alpha, offset, derivative);
    fill_interior(out, closure, offset, derivative);
}

void ghost_weights_init(ghost_weights *out, const silw_closure *closure, const fmpq_poly_t offset,
                        int derivative)
{
    fmpq_t alpha;
    fmpq_init(alpha);
    exact_from_double(alpha, closure->alpha);
    ghost_weights_init_with(out, closure, alpha, offset, derivative);
    fmpq_clear(alpha);
}

void ghost_weights_clear(ghost_weights *self)
{
    poly_matrix_clear(&self->interior);
    poly_matrix_clear(&self->boundary);
    fmpq_poly_clear(self->divisor);
}

/* H[p][k] = m_k(offset - p) - sum_j G[p][j] m_k(offset + j), with m_k = x^k / k! */
void ghost_weights_complete(ghost_weights *self, int kd, const fmpq_poly_t offset)
{
    fmpq_poly_t monomial, term;
    fmpq_poly_init(monomial);
    fmpq_poly_init(term);
    fmpq_poly_one(monomial);
    poly_matrix_clear(&self->boundary);
    poly_matrix_init(&self->boundary, self->interior.rows, kd);
    for (int k = 0; k < kd; k++, fmpq_poly_integral(monomial, monomial))
        for (int p = 0; p < self->interior.rows; p++) {
            fmpq_poly_struct *entry = poly_matrix_entry(&self->boundary, p, k);
            evaluate(entry, monomial, offset, 1, -p - 1);
            fmpq_poly_mul(entry, entry, self->divisor);
            for (int j = 0; j < self->interior.columns; j++) {
                evaluate(term, monomial, offset, 1, j);
                fmpq_poly_submul(entry, poly_matrix_entry(&self->interior, p, j), term);
            }
        }
    fmpq_poly_clear(monomial);
    fmpq_poly_clear(term);
}

void ghost_weights_add_data(ghost_weights *self, const silw_closure *closure,
                            const fmpq_poly_t offset)
{
    if (closure->kind == SILW_CLOSURE_EXPLICIT)
        ghost_weights_complete(self, closure->rows->purpose.kd, offset);
}
