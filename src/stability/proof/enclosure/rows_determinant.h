/* Boundary rows, L u' = R u, at the nodes of an interval of offsets.
 *
 * The inner roots' recurrence F carries the first unknowns to the others, which makes s L - R a
 * square matrix N(s). The determinant is det(F(0) N(s)). F(0) never vanishes, and falls like 1 / s.
 */
#ifndef SILW_STABILITY_PROOF_ENCLOSURE_ROWS_DETERMINANT_H
#define SILW_STABILITY_PROOF_ENCLOSURE_ROWS_DETERMINANT_H

#include "halfline/halfline.h"
#include "stability/proof/contour/inner_roots.h"

typedef struct {
    slong offsets, size, columns;
    arb_ptr left, right; /* [offset][row][column] */
} proof_rows;

/* The entries of `from` are polynomials in the offset. */
void proof_rows_init(proof_rows *out, const halfline_boundary *from, arb_srcptr offsets,
                     slong count, slong bits);
void proof_rows_clear(proof_rows *rows);

/* As proof_family_evaluate and proof_family_bound, for r inner roots. */
bool proof_rows_evaluate(acb_ptr out, proof_roots *roots, const proof_rows *rows,
                         const proof_symbol *symbol, const acb_t s, slong bits);
void proof_rows_bound(mag_t out, const proof_rows *rows, mag_srcptr circles, slong r,
                      const mag_t furthest);

#endif
