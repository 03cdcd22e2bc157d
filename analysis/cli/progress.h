/* Progress of a long run. */
#ifndef SILW_CLI_PROGRESS_H
#define SILW_CLI_PROGRESS_H

#include <stdbool.h>

#include <silw/execution.h>

/* On a clock that never runs backward. */
double progress_seconds(void);

/* A bar with the time left, on standard error. */
typedef struct {
    silw_progress base;
    double started, drawn; /* seconds */
    bool visible;
} progress_bar;

/* NULL when standard error is not a terminal. */
silw_progress *progress_bar_start(progress_bar *bar);
void progress_bar_erase(progress_bar *bar);

/* The same threads and instructions, with no progress reported. */
silw_execution progress_silent(const silw_execution *whole);

/* Reports the progress of one run among several, each as long as it costs. It must outlive the
 * executions that it gives. */
typedef struct {
    silw_progress base;
    silw_execution whole;
    double total, done, current;
} progress_share;

progress_share progress_share_start(const silw_execution *whole, double total_cost);
/* Ends the run before, and gives the execution for the next. */
silw_execution progress_share_next(progress_share *self, double cost);
/* Both at once, for one of `count` runs of equal cost. */
silw_execution progress_part_of(progress_share *self, const silw_execution *whole, int index,
                                int count);

#endif
