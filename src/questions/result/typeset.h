/* The program's own prose, with its plain-text symbols (alpha, C_a, k_d) set as mathematics. */
#ifndef SILW_QUESTIONS_RESULT_TYPESET_H
#define SILW_QUESTIONS_RESULT_TYPESET_H

#include "questions/result/text.h"

/* As text_add_escaped. Not for a user's words, which must stay as typed. */
void typeset(text *out, escape language, const char *words);

#endif
