/* The sine problem: its options, a trial as JSON, and the paper's table of trials. */
#ifndef SILW_QUESTIONS_LINEAR_TRIAL_H
#define SILW_QUESTIONS_LINEAR_TRIAL_H

#include <silw/trial.h>

#include "questions/request/subject.h"

extern const option option_nodes, option_end_time;

/* `usual`, with the -n, --t-end and --cb that were given. */
silw_sine_run trial_problem(silw_sine_run usual, const option *nodes, result *out,
                            const arguments *args);

/* ca, error_linf, gain_measured, gain_predicted, stable, and more. */
json_t *trial_row(const silw_trial *self);

/* Every row of the paper's verification table. */
silw_status verification_table(result *out, const request *in, silw_error *error);

#endif
