/* What was found in a matrix, as words and JSON, the same in every command. */
#ifndef SILW_QUESTIONS_MATRICES_WORDS_H
#define SILW_QUESTIONS_MATRICES_WORDS_H

#include "questions/matrices/operand.h"

/* "rows 1-3 and 101-103", and [[1, 3], [101, 103]] */
phrase words_rows(row_ranges rows);
json_t *value_rows(row_ranges rows);

/* "interior", "left end", "right end" or "joint" */
const char *words_kind(const matrix_place *place);

/* "the left end (rows 1-3)" */
phrase words_place(const matrix_operand *about, int place);

/* {place, rows, copies} */
json_t *value_place(const matrix_operand *about, int place);

/* "s = -1 +- 2i"; or "z = 1.1" for a matrix of one step. */
phrase words_eigenvalue(const matrix_operand *about, silw_complex s);

/* Sets s_real and s_imag; and z_real and z_imag for a matrix of one step. */
void value_set_eigenvalue(json_t *object, const matrix_operand *about, silw_complex s);

/* The structure: lines of the summary, and `structure` in the JSON. */
void words_structure(result *out, const matrix_operand *about);

/* The step and the tolerance, and where they came from: notes, and keys of the JSON. */
void words_stepping(result *out, const matrix_operand *about);

#endif
