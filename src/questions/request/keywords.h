/* Options as C and Python name them. Messages are written once, with the program's flags, and are
 * spelt anew for those callers. */
#ifndef SILW_QUESTIONS_REQUEST_KEYWORDS_H
#define SILW_QUESTIONS_REQUEST_KEYWORDS_H

#include "questions/request/arguments.h"
#include "questions/result/text.h"

typedef struct {
    char word[32];
} keyword_text;

keyword_text keyword_of(const option *which);

/* Appends `message`, with "--alpha-range", "-d 5" and "'silw scan'" as "alpha_range", "d=5" and
 * "silw.scan". Only the options of `args` that every caller has are changed, and none in quotes. */
void keywords_spell(text *out, const char *message, const arguments *args);

#endif
