/* One cell of a table of text. */
#ifndef SILW_INPUT_MATRIX_CELL_H
#define SILW_INPUT_MATRIX_CELL_H

#include "input/matrix/scan.h"

typedef struct {
    char separator; /* a comma, a semicolon or a tab; or a space, for any run of blanks */
    char point;
} table_style;

typedef struct {
    enum { CELL_IS_NUMBER, CELL_IS_EMPTY, CELL_IS_WORDS } kind;
    double re, im; /* 0 unless it is a number */
    const char *start;
    bool is_last; /* of its line */
} table_cell;

/* From one line of numbers. */
table_style cell_style_of(const char *line);

/* Returns where the next cell starts. A number may be in quotes, and complex: 1+2i, (1+2j),
 * 1.0 + 2.0im, 2i or (1,2). */
const char *cell_read(table_cell *out, shown_digits *shown, const char *at, table_style style);

#endif
