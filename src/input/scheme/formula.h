/* A difference formula with a left side,  sum_j left_j u'(x_j) = sum_j weights_j u(x_j),  under the
 * rule for rounded coefficients. A compact stencil, a boundary row and a multistep method each have
 * this form. Condition n is that the formula be exact on x^n. */
#ifndef SILW_INPUT_SCHEME_FORMULA_H
#define SILW_INPUT_SCHEME_FORMULA_H

#include "input/scheme/reader.h"

/* One side, on the nodes first, first + 1, ... */
typedef struct {
    int first;
    number_list list;
    const fmpq *places; /* node k lies at places[k] - places[0]; or at k, if this is NULL */
} formula_side;

typedef struct {
    formula_side weights, left;
    bool has_centre; /* at 0: even and odd n are then two sequences, which keeps a symmetry */
    bool is_second;  /* the left side weighs u'' */
} formula;

/* Two empty lists, each with room for `capacity` numbers. */
formula formula_create(silw_reading *reader, int capacity);

/* The highest degree up to which it is exact, or would be within the allowances; -1 for none. */
int formula_order(const formula *self, leeway how);

/* Gives it that order, and reports the move, or an order that is nearly met. `name` says what it
 * is, as in "the weights of row2". Returns the order in `order`. */
silw_status formula_settle(int *order, formula *self, silw_reading *reader, const entry *from,
                           const char *name, fault *why);

/* Fails unless it is exact up to its own derivative, and gives the sum that it found. The message
 * starts with `fault_name`, and ends with `advice` if the weights seem to be in the wrong order. */
silw_status formula_require_consistency(const formula *self, silw_reading *reader,
                                        const entry *from, const char *fault_name,
                                        const char *advice, fault *why);

/* x_i^power, for entry i of the side. */
void formula_power(fmpq_t out, const formula_side *side, int i, int power);

/* sum_i values_i x_i^power, in the reader's scratch. */
fmpq *formula_moment(silw_reading *reader, const formula_side *side, int power);

/* Warns that `order` is nearly met: the moment of that power is near `wanted`. */
silw_status formula_warn_of_order(silw_reading *reader, const entry *from, int order,
                                  const formula_side *weights, int power, const fmpq_t wanted,
                                  fault *why);

/* stencil_weights.c: sets the reader's stencil from explicit weights of u_x, or of a whole step. */
silw_status stencil_settle(silw_reading *reader, const formula_side *weights, bool is_update,
                           const entry *from, fault *why);

#endif
