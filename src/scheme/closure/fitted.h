/* Every closure of an order on a number of nodes, written so that no choice can spoil the order.
 *
 * Let P be the polynomial of degree order - 1 that fits u_0 ... u_{nodes-1} by least squares, and
 * D u_i = u_{i+1} - u_i. In the terms of <silw/closure.h>,
 *     u_{-p} = P(offset - p) + sum_{k < kd} h_pk (b_k - P^(k)(0))
 *                            + sum_{i < nodes - order} y_pi D^order u_i.
 * Both sums vanish on polynomials of degree below the order, whatever h and y are. */
#ifndef SILW_SCHEME_CLOSURE_FITTED_H
#define SILW_SCHEME_CLOSURE_FITTED_H

#include "scheme/closure/given_rows.h"

/* Weights on the nodes. */
typedef struct {
    int order, kd;
    poly_matrix fit;   /* ghosts x nodes: P at the ghosts, the same at every offset */
    poly_matrix terms; /* kd + nodes - order rows: what h_p0 ..., then y_p0 ..., multiply */
} fitted_basis;

/* 0 <= kd <= order <= nodes */
void fitted_basis_init(fitted_basis *out, int order, int kd, int nodes, int ghosts);
void fitted_basis_clear(fitted_basis *self);

/* Row p - 1 of `coefficients` holds h_p, then y_p. NULL when memory runs out. */
silw_ghost_rows *fitted_rows(const fitted_basis *basis, const poly_matrix *coefficients);

#endif
