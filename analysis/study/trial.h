/* Time integration beside the prediction, for one scheme. */
#ifndef SILW_STUDY_TRIAL_H
#define SILW_STUDY_TRIAL_H

#include <silw/linear.h>
#include <silw/modes.h>

#include "cli/subject.h"

extern const option option_nodes, option_end_time;

/* -n, --t-end and --cb; the last is NaN when absent, which stands for 1 - C_a. */
silw_status trial_read_problem(silw_sine_run *problem, result *out, const arguments *args,
                               int default_n, silw_error *error);

/* The problem, for this scheme and offset. */
silw_sine_run trial_pose(const silw_sine_run *problem, const silw_scheme *scheme, double offset);

/* Stable or unstable; undecided when the gain cannot be told from 1. */
silw_outcome trial_outcome(const silw_growth_run *run);

typedef struct {
    silw_verdict verdict;
    double predicted; /* |z|; NaN with no mode */
    silw_growth_run growth;
    silw_sine_run sine;
    silw_outcome measured;
    bool contradicts; /* the measurement and the prediction */
} trial;

/* With SILW_ALL_OFFSETS: the prediction for all, and a run at the worst offset; if stable, `spread`
 * more from 0 to 1, one of which is kept in its place if it fails to decay. */
silw_status trial_run(trial *out, const silw_scheme *scheme, double offset, int spread,
                      silw_method which, const silw_sine_run *problem,
                      const silw_execution *execution, silw_error *error);

/* Stable as predicted and as measured. */
bool trial_is_stable(const trial *self);

/* ca, error_linf, gain_measured, gain_predicted, stable, and more. */
json_t *trial_row(const trial *self);

#endif
