/* The matrix under study, put together from the options and its files. */
#ifndef SILW_QUESTIONS_MATRICES_OPERAND_H
#define SILW_QUESTIONS_MATRICES_OPERAND_H

#include <silw/scheme_file.h>

#include "assembled/verdict/largest_step.h"
#include "questions/request/question.h"

extern const option option_matrix, option_mass, option_block, option_dt, option_step;

/* All that describes a matrix and its time method, but for the step. */
#define MATRIX_OPTIONS                                                                             \
    &option_matrix, &option_mass, &option_block, &option_tolerance, &option_time, &option_scheme,  \
        &option_as_typed, &option_method

typedef struct {
    user_matrix files[2];
    user_pencil pencil;
    matrix_study study;
    silw_error refusal; /* why the study could not be prepared; its status is SILW_OK if it was */
    matrix_stepping stepping;
    bool chose_tolerance;
    enum { STEP_GIVEN, STEP_AT_LIMIT, STEP_WITHOUT_LIMIT, STEP_NEVER_STABLE } step_source;
    phrase title;
    silw_integrator *integrator;
    silw_reading *reading;
} matrix_operand;

typedef silw_status operand_question(result *out, const matrix_operand *about, const request *in,
                                     silw_error *error);

/* Reads the matrix, records its options in the settings, and puts one question to it. A matrix
 * whose places cannot be judged is refused, unless the question `takes_any`. */
silw_status operand_ask(operand_question *answer, bool takes_any, result *out, const request *in,
                        silw_error *error);

#endif
