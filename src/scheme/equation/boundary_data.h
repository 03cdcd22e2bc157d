/* What an equation with u_xx changes in a closure by name.
 *
 * In cells the equation is u_t = L u, with L = -speed theta d/dx + (1 - theta) d^2/dx^2 and
 * theta = Pe / (1 + Pe). The time derivatives of the data give b_k = L^k u at the boundary, or
 * L^k u_x for Neumann data. The closure is q = P + sum_k h_k (b_k - L^k P), as for advection.
 *
 * An upwind stencil of odd order has a closure with one node fewer than that of diffusion. So that
 * both limits are exact, the last node and the last auxiliary point count with 1 - theta. */
#ifndef SILW_SCHEME_EQUATION_BOUNDARY_DATA_H
#define SILW_SCHEME_EQUATION_BOUNDARY_DATA_H

#include <silw/closure.h>

#include "base/rational/exact.h"

/* All zeros is advection, where b_k is the k-th derivative. */
typedef struct {
    bool is_parabolic, is_neumann;
    int speed;       /* of the convection, with x counted from the boundary: 1 or -1 */
    double peclet;   /* 0 for diffusion */
    int faded_order; /* the order of closure whose last node fades, or 0 */
} closure_law;

/* Of a closure by name. */
const closure_law *law_of(const silw_closure *closure);

/* The number of data that a polynomial through `order` nodes can take. */
int law_most_kd(const closure_law *law, int order);

/* 1 - theta */
void law_diffusive_share(fmpq_t out, double peclet);

/* u becomes L u, whatever the data. */
void law_evolve(fmpq_poly_t u, const closure_law *law);

/* b_k as a polynomial in d/dx. */
void law_datum(fmpq_poly_t out, const closure_law *law, int k);

/* u becomes the function whose value at the boundary is b_k. Call it for k = 0, 1, ... in turn. */
void law_next_datum(fmpq_poly_t u, const closure_law *law, int k);

/* The weight of node j in P, as in closure_node_basis. */
void law_node_basis(fmpq_poly_t out, const silw_closure *closure, int j);

/* h_k, for a parabolic law. */
void law_correction_basis(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha, int k);

#endif
