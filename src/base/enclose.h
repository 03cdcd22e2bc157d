/* Sums of products in Arb's balls: exact polynomials in the offset, and complex terms with real
 * weights. */
#ifndef SILW_BASE_ENCLOSE_H
#define SILW_BASE_ENCLOSE_H

#include "base/rational/poly_matrix.h"

#include <acb.h>
#include <arb.h>

/* The polynomial at x, given 1, x, x^2, ... Its short coefficients make this far cheaper than
 * Horner's rule. */
static inline void enclose_polynomial(arb_t out, const fmpq_poly_t exact, arb_srcptr powers,
                                      slong bits)
{
    arb_dot_fmpz(out, NULL, 0, powers, 1, fmpq_poly_numref(exact), 1, fmpq_poly_length(exact),
                 bits);
    arb_div_fmpz(out, out, fmpq_poly_denref(exact), bits);
}

/* The first `rows` rows of a matrix at each of `count` offsets, as out[offset][row][column]. */
static inline void enclose_rows(arb_ptr out, const poly_matrix *from, slong rows,
                                arb_srcptr offsets, slong count, slong bits)
{
    const slong length = poly_matrix_degree(from) + 1;
    arb_ptr powers = _arb_vec_init(length);
    for (slong i = 0; i < count; i++) {
        _arb_vec_set_powers(powers, offsets + i, length, bits);
        for (slong n = 0; n < rows * from->columns; n++)
            enclose_polynomial(out++, from->entries + n, powers, bits);
    }
    _arb_vec_clear(powers, length);
}

/* out = sum_k weights[k weight_step] terms[k term_step], with real weights */
static inline void enclose_real_dot(acb_t out, arb_srcptr weights, slong weight_step,
                                    acb_srcptr terms, slong term_step, slong count, slong bits)
{
    arb_dot(acb_realref(out), NULL, 0, weights, weight_step, acb_realref(terms), 2 * term_step,
            count, bits);
    arb_dot(acb_imagref(out), NULL, 0, weights, weight_step, acb_imagref(terms), 2 * term_step,
            count, bits);
}

#endif
