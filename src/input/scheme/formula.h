/* A difference formula with a left side,  sum_j left_j u'(x_j) = sum_j weights_j u(x_j),  from what
 * was typed to what was meant. A compact stencil, a boundary row and a multistep method are all
 * one. Condition n is that it be exact on x^n. */
#ifndef SILW_INPUT_SCHEME_FORMULA_H
#define SILW_INPUT_SCHEME_FORMULA_H

#include "input/scheme/reading.h"

/* One side, on the nodes first, first + 1, ... */
typedef struct {
    int first;
    number_list list;
    typed_form forms[SILW_MAX_ROW_LENGTH];
} formula_side;

/* It points into itself, so it cannot be copied. */
typedef struct {
    formula_side weights, left;
    bool has_centre; /* at 0: even and odd n are then two sequences, which keeps a symmetry */
    bool is_second;  /* the left side weighs u'' */
} formula;

/* Two empty lists, each with room for `capacity` numbers. */
void formula_init(formula *self, int capacity);
void formula_clear(formula *self);

/* Reads one side of a stencil. With no key `first` it is centred on the node. */
silw_status formula_read_centred(formula_side *out, silw_reading *reading, const entry *from,
                                 const entry *first, fault *why);

/* The stencil, once the formula is settled and consistent. */
silw_status formula_stencil(silw_stencil **out, const formula *self, silw_error *error);

/* The highest degree up to which it is exact, or would be within the allowances; -1 for none. */
int formula_order(const formula *self, leeway how);

/* Gives it that order, and reports the move, or an order that is nearly met. `name` says what it
 * is, as in "the weights of row2". Returns the order in `order`. */
silw_status formula_settle(int *order, formula *self, silw_reading *reading, const entry *from,
                           const char *name, fault *why);

/* Fails unless it is exact up to its own derivative, and gives the sum that it found. The message
 * starts with `fault_name`, and ends with `advice` if the weights seem to be in the wrong order. */
silw_status formula_require_consistency(const formula *self, const silw_reading *reading,
                                        const entry *from, const char *fault_name,
                                        const char *advice, fault *why);

/* sum_j values_j x_j^power */
void formula_moment(fmpq_t out, const formula_side *side, int power);

#endif
