/* The definition of <silw/closure.h>, exactly. Every other form of a closure is derived from this
 * one or tested against it. */
#ifndef SILW_SCHEME_CLOSURE_GHOST_WEIGHTS_H
#define SILW_SCHEME_CLOSURE_GHOST_WEIGHTS_H

#include <silw/closure.h>

#include "base/rational/poly_matrix.h"

/* G and H of silw_weights. All zeros is empty, and can be cleared. */
typedef struct {
    poly_matrix interior; /* ghosts x order */
    poly_matrix boundary; /* ghosts x kd */
    fmpq_poly_t divisor;  /* both are numerators over it; 1 unless explicit rows have quotients */
} ghost_weights;

/* The weights of q at the ghosts, or of its derivative of that order. `closure` is resolved, and
 * `offset` is a number or C_a itself. Explicit rows have no derivative; of rows in pieces it
 * takes the one that holds at the constant term of `offset`. */
void ghost_weights_init(ghost_weights *out, const silw_closure *closure, const fmpq_poly_t offset,
                        int derivative);

/* The same, with `alpha` in place of the fraction that closure->alpha stands for. */
void ghost_weights_init_with(ghost_weights *out, const silw_closure *closure, const fmpq_t alpha,
                             const fmpq_poly_t offset, int derivative);
void ghost_weights_clear(ghost_weights *self);

/* Replaces H by the weights that make G exact on x^k for k < kd, at the offset that G is for. */
void ghost_weights_complete(ghost_weights *self, int kd, const fmpq_poly_t offset);

/* Gives explicit rows the H that their purpose says. A closure by name has its own. */
void ghost_weights_add_data(ghost_weights *self, const silw_closure *closure,
                            const fmpq_poly_t offset);

#endif
