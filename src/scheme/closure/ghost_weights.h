/* The definition of <silw/closure.h>, exactly. Every other form of a closure is derived from this
 * one or tested against it. */
#ifndef SILW_SCHEME_CLOSURE_GHOST_WEIGHTS_H
#define SILW_SCHEME_CLOSURE_GHOST_WEIGHTS_H

#include "scheme/closure/closure.h"

/* Below, `closure` is resolved for `data`, and an exact `alpha` stands in for closure->alpha. */

/* The weight of node j in P, as a polynomial in t = x - offset. */
void closure_node_weight(fmpq_poly_t out, const silw_closure *closure, const boundary_data *data,
                         int j);

/* h_k(x) */
void closure_correction_basis(fmpq_poly_t out, const silw_closure *closure,
                              const boundary_data *data, const fmpq_t alpha, int k);

/* A closure by name has G = E - H D. `offset` and `derivative` are as for ghost_weights_init.
 * The first fills H[p][k] = h_k(offset - p). The second fills one column of E (`plain`) with a
 * polynomial f(t) at the ghosts, and of D (`given`) with its data; column j has the weight of node
 * j for f. Only H depends on alpha. */
void closure_fill_corrections(poly_matrix *out, const silw_closure *closure,
                              const boundary_data *data, const fmpq_t alpha,
                              const fmpq_poly_t offset, int derivative);
void closure_fill_column(poly_matrix *plain, poly_matrix *given, int column, const fmpq_poly_t f,
                         const boundary_data *data, const fmpq_poly_t offset, int derivative);

/* G and H of silw_weights. All zeros is empty, and can be cleared. */
typedef struct {
    poly_matrix interior; /* ghosts x order */
    poly_matrix boundary; /* ghosts x kd */
    fmpq_poly_t divisor;  /* both are numerators over it; 1 unless explicit rows have quotients */
} ghost_weights;

/* The weights of q at the ghosts, or of its derivative of that order. `offset` is a number or C_a
 * itself. Explicit rows have no derivative; of rows in pieces it takes the one that holds at the
 * constant term of `offset`. */
void ghost_weights_init(ghost_weights *out, const silw_closure *closure, const boundary_data *data,
                        const fmpq_poly_t offset, int derivative);

void ghost_weights_clear(ghost_weights *self);

/* Replaces H by the weights that make G exact on x^k for k < kd, at the offset that G is for. */
void ghost_weights_complete(ghost_weights *self, int kd, const fmpq_poly_t offset);

/* Gives explicit rows the H of the k_d that they are known to have. A closure by name has its own.
 */
void ghost_weights_add_data(ghost_weights *self, const silw_closure *closure,
                            const fmpq_poly_t offset);

/* The weights G and H of silw_weights, at any offset that is not a pole. */
typedef struct {
    fmpq_mat_t interior; /* ghosts x order */
    fmpq_mat_t boundary; /* ghosts x kd */
} exact_weights;

void exact_weights_init(exact_weights *out, const silw_closure *closure, const boundary_data *data,
                        const fmpq_t alpha, const fmpq_t offset);
/* The same, at the fractions that closure->alpha and `offset` stand for. */
void exact_weights_init_at(exact_weights *out, const silw_closure *closure,
                           const boundary_data *data, double offset);
void exact_weights_clear(exact_weights *weights);

#endif
