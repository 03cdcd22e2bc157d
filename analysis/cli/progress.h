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

/* One of several equal parts of a run. */
typedef struct {
    silw_progress base;
    silw_progress *whole;
    int index, count;
} progress_part;

/* `whole`, reporting through `part`, which must outlive the result. */
silw_execution progress_part_of(progress_part *part, const silw_execution *whole, int index,
                                int count);

#endif
