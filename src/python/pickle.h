/* Values reach Python as a pickle, so that no number is printed and parsed on the way. */
#ifndef SILW_PYTHON_PICKLE_H
#define SILW_PYTHON_PICKLE_H

#include <jansson.h>

#include "questions/result/text.h"

/* The largest double becomes infinity, as value_number has it. NULL marks `out` as failed. */
void pickle_add(text *out, json_t *value);

#endif
