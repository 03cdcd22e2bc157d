/* The words of a command line, as the values of a question's options. */
#ifndef SILW_CLI_WORDS_H
#define SILW_CLI_WORDS_H

#include "questions/request/question.h"

/* argv[0] is the question's name. Clear `out` whatever the status. */
silw_status words_parse(arguments *out, const question *which, int argc, const char **argv,
                        silw_error *error);

/* Asks the library's command that argv[0] names, as for JSON, into an initialised result. */
silw_status words_ask(result *out, int argc, const char **argv, const silw_execution *execution,
                      silw_error *error);

#endif
