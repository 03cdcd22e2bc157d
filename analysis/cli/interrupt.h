/* Ctrl-C, for a question that has work to keep. */
#ifndef SILW_CLI_INTERRUPT_H
#define SILW_CLI_INTERRUPT_H

#include "questions/request/question.h"

/* As question_ask. For a question that keeps its work, SIGINT and SIGTERM cancel the run; if it
 * then fails as cancelled, the signal takes its course. A signal that the parent had ignored stays
 * ignored, and a second one ends the program at once. */
silw_status interrupt_ask(result *out, const request *in, silw_error *error);

#endif
