/* The rule for rounded coefficients. Stability is decided exactly, so a moment that is 1e-16
 * instead of 0 can change a verdict.
 *
 * The digits of a list give each number an allowance. Conditions are taken in turn for as long as
 * the moves that meet them, each over its allowance, have a root mean square of at most 1. So no
 * condition is missed that some numbers within the allowances meet. */
#ifndef SILW_SCHEME_ROUNDING_ROUNDING_H
#define SILW_SCHEME_ROUNDING_ROUNDING_H

#include "base/rational/exact.h"

/* How a number was typed. All zeros stands for an exact one. */
typedef struct {
    bool is_decimal;   /* one decimal with a point or an exponent, and no arithmetic */
    int digits, place; /* of that: its significant digits, and the power of ten of the last */
    int believed;      /* of that: how many digits the file says are right; 0 if it does not say */
    double error;      /* of any other number: the allowance that it has from its parts */
    double root_error; /* from holding square roots as fractions */
} typed_form;

typedef struct {
    fmpq *values;
    typed_form *forms;
    int count;
} typed_list;

typedef enum {
    LIST_OF_TERMS,   /* each number has a size of its own: a tableau, a polynomial */
    LIST_OF_WEIGHTS, /* from one linear solve, whose errors go with the largest */
    LIST_OF_GHOSTS,  /* the same, but it need meet no condition, so it takes more digits */
} list_kind;

/* Each allows what those before it do. */
typedef enum {
    LEEWAY_NONE,      /* as typed */
    LEEWAY_DIGITS,    /* the last digit was rounded or cut off */
    LEEWAY_USUAL,     /* and the last few digits of a long number may be off */
    LEEWAY_FRACTIONS, /* for a list that is otherwise inconsistent: fractions are rounded too */
    LEEWAY_SOLVE,     /* an ill-conditioned solve; believed only if it gives the full order */
    LEEWAY_NEAR,      /* too much to move, but worth a warning */
} leeway;

/* One for each number. Zeros and whole numbers typed without a point have none. */
void rounding_allowances(double *out, typed_list list, list_kind kind, leeway how);

typedef struct {
    fmpq *values;
    const double *allowances;
    int count;
} uncertain_list;

/* A row (c, t) of `conditions` asks for c . values = t. Row i belongs to sequence i % sequences (1
 * or 2), and a sequence ends at its first condition that is out of reach. Returns the first such
 * row, or the number of rows. With `moves`, the values are moved to meet the others exactly. */
int rounding_fit(uncertain_list list, const fmpq_mat_t conditions, int sequences, bool moves);

/* A fraction with a small denominator, or else a short decimal, within `tolerance` of `value`.
 * With neither, `value`. */
double rounding_simplest(double value, double tolerance);

#endif
