/* What the questions answer when they are given --normal or --plane. */
#ifndef SILW_QUESTIONS_PLANES_ANSWERS_H
#define SILW_QUESTIONS_PLANES_ANSWERS_H

#include "questions/request/question.h"

extern const other_answer halfplane_check, halfplane_verdict, halfplane_gain, halfplane_scan,
    halfplane_cfl, halfplane_table, halfplane_spectrum;

#endif
