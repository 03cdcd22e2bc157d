/* What stands behind the handles of <silw/question.h>. */
#ifndef SILW_QUESTIONS_HANDLES_H
#define SILW_QUESTIONS_HANDLES_H

#include <silw/question.h>

#include "questions/request/question.h"

struct silw_request {
    const question *which;
    arguments args;
};

struct silw_result {
    result found;
    const char *format;
    text rendered;
};

/* A result with nothing in it yet, or NULL. */
silw_result *handles_new_result(void);

/* As silw_ask, but `out` gets a result after a failure too, for its warnings, unless memory ran
 * out. With `is_serial` it runs on this thread alone. */
silw_status handles_ask(silw_result **out, const silw_request *asked,
                        const silw_execution *execution, bool is_serial, silw_error *error);

#endif
