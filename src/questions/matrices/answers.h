/* What the questions answer when they are given --matrix. */
#ifndef SILW_QUESTIONS_MATRICES_ANSWERS_H
#define SILW_QUESTIONS_MATRICES_ANSWERS_H

#include "questions/request/question.h"

extern const other_answer matrix_check, matrix_verdict, matrix_cfl, matrix_spectrum,
    matrix_response;

#endif
