/* What the inverse Lax-Wendroff procedure knows at a boundary: the data b_0, b_1, ...
 *
 * Without u_xx, b_k is the k-th derivative of u. With u_xx the equation in cells is u_t = L u,
 *     L = -speed theta d/dx + (1 - theta) d^2/dx^2,    theta = Pe / (1 + Pe),
 * the condition gives b_0 = datum[0] u + datum[1] u_x, and its time derivatives b_k = L^k b_0. */
#ifndef SILW_SCHEME_EQUATION_BOUNDARY_DATA_H
#define SILW_SCHEME_EQUATION_BOUNDARY_DATA_H

#include "scheme/equation/model.h"

typedef struct {
    bool has_diffusion;
    const condition_kind *condition;
    double datum[DATUM_TERMS];
    int order;     /* the highest derivative in b_0 */
    int speed;     /* of the convection, with x counted from the boundary: 1 or -1 */
    double peclet; /* 0 unless there are both u_x and u_xx */
    /* An upwind stencil of odd order has a closure with one node fewer than that of diffusion. So
     * that both limits are exact, a closure of this order gives its last node and its last
     * auxiliary point the weight 1 - theta. It is 0 for any other stencil. */
    int faded_order;
} boundary_data;

extern const boundary_data every_derivative; /* the data without u_xx */

/* The stencil sets `faded_order`. */
boundary_data boundary_data_of(const silw_model *model, silw_side side);

/* Whether they are all 0 for a constant, which then solves the homogeneous problem. */
static inline bool boundary_data_ignore_constants(const boundary_data *self)
{
    return self->datum[0] == 0;
}

/* The number of data that a polynomial through `order` nodes can take. */
int boundary_data_most(const boundary_data *self, int order);

/* b_k as a polynomial in d/dx. */
void boundary_data_operator(fmpq_poly_t out, const boundary_data *self, int k);

/* u becomes the function whose value at the boundary is b_k. Call it for k = 0, 1, ... in turn.
 * With u_xx, each call after the first applies L. */
void boundary_data_next(fmpq_poly_t u, const boundary_data *self, int k);

/* 1 - theta */
void diffusive_share(fmpq_t out, double peclet);

#endif
