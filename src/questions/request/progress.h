/* Progress of a long run. */
#ifndef SILW_QUESTIONS_REQUEST_PROGRESS_H
#define SILW_QUESTIONS_REQUEST_PROGRESS_H

#include "base/control.h"

/* On a clock that never runs backward. */
double progress_seconds(void);

/* Reports the progress of one run among several, each as long as it costs, and cancels it with
 * the whole. It must outlive the executions that it gives. */
typedef struct {
    silw_control part;
    silw_execution whole;
    double total, done, current;
} progress_share;

progress_share progress_share_start(const silw_execution *whole, double total_cost);
/* Ends the run before, and gives the execution for the next. */
silw_execution progress_share_next(progress_share *self, double cost);
/* The execution for one of `count` runs of equal cost. */
silw_execution progress_part_of(silw_control *part, const silw_execution *whole, int index,
                                int count);

#endif
