/* How a programming language spells a closure's weights.
 *
 * In a template, $N is the prefix of every name; $G, $J and $K count the ghosts, the nodes and the
 * derivatives; $W is $J + $K, and $R is $G times $W; $D is the degree, and $T is $D + 1. In a
 * matrix $M is its name and $C its columns. In a row, $I is its number, from 1. A small letter, as
 * in $j, gives one less. $H is a hash of the weights.
 *
 * A function in pieces has the tables of its pieces one after another, $Q rows in all. $S is then
 * the code that finds the piece, $A the share of it before the offset, and $O adds its first row to
 * an index; with one piece they are nothing, the offset, and nothing. In that code $F is the first
 * row of a piece, and $L and $U are its ends. */
#ifndef SILW_EXPORT_LANGUAGE_H
#define SILW_EXPORT_LANGUAGE_H

/* What stands round a row of numbers. */
typedef struct {
    const char *open, *wrap, *close, *close_last;
} row_syntax;

typedef struct {
    const char *name;
    const char *comment; /* starts a comment line */
    const char *suffix;  /* makes a number a double */
    const char *formula; /* how the weights are used, in the language's own indices */
    const char *boundary_term;

    /* Round the whole, or NULL. With $H, other weights under the same prefix still clash. */
    const char *guard_open, *guard_close;

    /* At one offset: two matrices. Here too NULL adds nothing. */
    const char *constants_open, *matrix_open, *matrix_close, *constants_close;
    const char *no_boundary; /* stands for a matrix with no columns; NULL to leave it out */
    row_syntax matrix_row;

    /* At any offset: a function round a table that has, for each ghost, one row for each node and
     * then for each derivative. A row holds the terms of silw_polynomials. */
    const char *function_open, *function_close;
    row_syntax table_row;                          /* left out, it is `matrix_row` */
    const char *first_piece, *later_piece, *share; /* the parts of $S */
} language;

/* NULL when there is none of that name. */
const language *language_find(const char *name);

#endif
