/* One number of a file, with its arithmetic, as an exact value and how it was typed.
 *
 *     sum     = product { (+ | -) product }
 *     product = factor { (* | / | //) factor }
 *     factor  = [+ | -] operand [!] [(^ | **) factor]
 *     operand = decimal | (sum) | {sum} | sqrt operand | frac operand operand | fraction(sum, sum)
 *             | ca
 *
 * The text has been through notation_simplify. */
#ifndef SILW_INPUT_INI_EXPRESSION_H
#define SILW_INPUT_INI_EXPRESSION_H

#include "input/ini/decode.h"
#include "scheme/rounding/rounding.h"

#include <flint/fmpz_poly_q.h>

typedef struct {
    typed_form form;
    fmpq_t value;
    bool varies;            /* it has ca, and then only `function` counts */
    fmpz_poly_q_t function; /* a quotient of polynomials in C_a, in lowest terms */
} quantity;

/* It starts as 1. */
void quantity_init(quantity *number);
void quantity_clear(quantity *number);

/* Of any quantity: a number is a constant function. */
void quantity_function(fmpz_poly_q_t out, const quantity *number);

/* product *= factor */
void quantity_multiply(quantity *product, const quantity *factor);

/* What a sign with a space before it does, outside brackets. */
typedef enum {
    SIGN_SEPARATES,       /* "1 - 2" and "1 -2" are two numbers */
    SIGN_JOINS_IF_SPACED, /* "1 - 2" is one */
    SIGN_JOINS,
} sign_rule;

typedef struct {
    const char *at; /* moves past what is read */
    sign_rule signs;
    bool knows_spacing; /* dx and h stand for 1 */
    bool knows_offset;  /* ca has a place */
    int believed;       /* as in typed_form */
    bool joined_gap;    /* a NARROW_GAP was taken to group digits */
    bool joined_sign;   /* two plain numbers were joined by SIGN_JOINS_IF_SPACED */
    silw_error *error;
    const char *start; /* these three are the reader's own */
    int depth, operands;
} scanner;

/* Reads as much as is one number. */
silw_status expression_read(quantity *out, scanner *s);

/* Reads what follows a list, as in "/ 12 / dx", as a factor. */
silw_status expression_read_factors(quantity *out, scanner *s);

/* Fails, and shows the text from `start` through the word at `at` as not a number. */
silw_status expression_refuse(const char *start, const char *at, silw_error *error);

/* The steps before a value is read: notation.c, then enclosure.c. */

/* Puts a value in lower case, and takes out quotes, continuation marks, LaTeX's layout, and names
 * that only give a type, such as np.array. */
void notation_simplify(char *value);

/* Between numbers. '&' separates the cells of a LaTeX table, and continues lines in Fortran. */
#define SPACES " \n&~"

/* Blanks what stands round a list, as in [1 -6 3 2]/6, and multiplies `factor` by its common
 * factor. */
silw_status enclosure_remove(quantity *factor, char *text, silw_error *error);

#endif
