/* The WENO trial of design/weno_trial.h, as words and JSON. */
#ifndef SILW_QUESTIONS_LINEAR_WENO_H
#define SILW_QUESTIONS_LINEAR_WENO_H

#include "design/weno_trial.h"
#include "questions/request/subject.h"

/* One sentence, with no newline. */
phrase weno_describe(const weno_trial *trial);

/* {passes, offsets, failures, failing_ca} */
json_t *weno_summary(const weno_trial *trial);

/* Sets "weno", and adds a line to the summary. It is null for a scheme that the trial is not for.
 */
silw_status weno_report(result *out, const subject *about, const request *in, silw_error *error);

/* The trial alone, with a row for each offset. */
silw_status weno_list(result *out, const subject *about, const request *in, silw_error *error);

#endif
