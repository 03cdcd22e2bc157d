/* The verdicts on all places of a matrix, and on the matrix at its own size. */
#ifndef SILW_QUESTIONS_MATRICES_FINDINGS_H
#define SILW_QUESTIONS_MATRICES_FINDINGS_H

#include "assembled/verdict/own_size.h"
#include "questions/matrices/words.h"

typedef struct {
    place_verdict *places; /* they belong to the result */
    int worst;             /* by its verdict, and then by the gain of its modes */
    silw_outcome outcome;  /* of the worst place, or of the own size where that is worse */
} matrix_findings;

/* Judges every place, and says what was found: in the summary, the notes and the JSON. `own` has
 * the count 0 if the plain eigenvalues were not computed. */
silw_status findings_report(matrix_findings *found, result *out, const matrix_operand *about,
                            const own_spectrum *own, judge_depth depth, silw_error *error);

/* The plain eigenvalues, if the matrix has at most `most_rows`. Clear `own` whatever the status. */
silw_status findings_own_size(own_spectrum *own, const matrix_operand *about,
                              const matrix_stepping *stepping, int most_rows, silw_error *error);

/* A line on them, and `own_size` in the JSON. */
void findings_state_own_size(result *out, const matrix_operand *about, const own_spectrum *own);

/* For a step at which nothing grows: a caveat if a Fourier mode or a plain eigenvalue has Re s > 0.
 */
silw_status findings_state_hidden_growth(result *out, const matrix_operand *about,
                                         const own_spectrum *own, silw_error *error);

#endif
