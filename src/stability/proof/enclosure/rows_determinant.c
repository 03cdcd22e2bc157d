#include "stability/proof/enclosure/rows_determinant.h"

#include <acb_mat.h>
#include <mag.h>

#include "base/enclose.h"
#include "base/local.h"

static slong entry_count(const proof_rows *rows)
{
    return rows->offsets * rows->size * rows->columns;
}

void proof_rows_init(proof_rows *out, const halfline_boundary *from, arb_srcptr offsets,
                     slong count, slong bits)
{
    *out = (proof_rows){count, from->right.rows, from->right.columns, NULL, NULL};
    out->left = _arb_vec_init(entry_count(out));
    out->right = _arb_vec_init(entry_count(out));
    enclose_rows(out->left, &from->left, out->size, offsets, count, bits);
    enclose_rows(out->right, &from->right, out->size, offsets, count, bits);
}

void proof_rows_clear(proof_rows *rows)
{
    _arb_vec_clear(rows->left, entry_count(rows));
    _arb_vec_clear(rows->right, entry_count(rows));
}

/* A row of F(0) N(s); `index` counts through the rows of all offsets. The recurrence moves each
 * weight past the square part to the r columns before it. */
static void fill_row(acb_ptr out, const proof_rows *rows, slong index, const acb_poly_t factor,
                     const acb_t s, slong bits)
{
    const slong r = acb_poly_degree(factor), first = index * rows->columns;
    acb_ptr row = _acb_vec_init(rows->columns);
    for (slong j = 0; j < rows->columns; j++) {
        acb_mul_arb(row + j, s, rows->left + first + j, bits);
        acb_sub_arb(row + j, row + j, rows->right + first + j, bits);
    }
    for (slong j = rows->columns - 1; j >= rows->size; j--)
        _acb_vec_scalar_submul(row + j - r, factor->coeffs, r, row + j, bits);
    _acb_vec_scalar_mul(out, row, rows->size, factor->coeffs, bits);
    _acb_vec_clear(row, rows->columns);
}

bool proof_rows_evaluate(acb_ptr out, proof_roots *roots, const proof_rows *rows,
                         const proof_symbol *symbol, const acb_t s, slong bits)
{
    LOCAL(acb_poly, factor);
    acb_mat_t square;
    acb_mat_init(square, rows->size, rows->size);
    const bool done = proof_symbol_factor(factor, roots, symbol, s, bits);
    for (slong offset = 0; offset < rows->offsets && done; offset++) {
        for (slong i = 0; i < rows->size; i++)
            fill_row(acb_mat_entry(square, i, 0), rows, offset * rows->size + i, factor, s, bits);
        acb_mat_det(out + offset, square, bits);
    }
    acb_mat_clear(square);
    return done;
}

/* The sum of the moduli in that row, given bounds on the coefficients of F. */
static void bound_row(mag_t out, const proof_rows *rows, slong index, mag_srcptr factor, slong r,
                      const mag_t furthest)
{
    mag_ptr row = _mag_vec_init(rows->columns);
    for (slong j = 0; j < rows->columns; j++) {
        arb_get_mag(row + j, rows->right + index * rows->columns + j);
        arb_get_mag(out, rows->left + index * rows->columns + j);
        mag_addmul(row + j, out, furthest);
    }
    mag_zero(out);
    for (slong j = rows->columns - 1; j >= 0; j--)
        if (j < rows->size)
            mag_addmul(out, row + j, factor);
        else
            for (slong k = 0; k < r; k++)
                mag_addmul(row + j - r + k, factor + k, row + j);
    _mag_vec_clear(row, rows->columns);
}

/* Hadamard's inequality. The coefficients of F are at most those of prod (kappa + circles[i]). */
void proof_rows_bound(mag_t out, const proof_rows *rows, mag_srcptr circles, slong r,
                      const mag_t furthest)
{
    mag_ptr factor = _mag_vec_init(r + 1);
    LOCAL(mag, product);
    LOCAL(mag, sum);
    mag_one(factor + r);
    for (slong i = 0; i < r; i++)
        for (slong k = r - 1 - i; k < r; k++)
            mag_addmul(factor + k, circles + i, factor + k + 1);
    mag_zero(out);
    for (slong offset = 0; offset < rows->offsets; offset++) {
        mag_one(product);
        for (slong i = 0; i < rows->size; i++) {
            bound_row(sum, rows, offset * rows->size + i, factor, r, furthest);
            mag_mul(product, product, sum);
        }
        mag_max(out, out, product);
    }
    _mag_vec_clear(factor, r + 1);
}
