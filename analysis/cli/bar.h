/* A progress bar with the time left, on standard error. */
#ifndef SILW_CLI_BAR_H
#define SILW_CLI_BAR_H

#include <silw/execution.h>

typedef struct {
    silw_progress base;
    double started, drawn; /* seconds */
    bool visible;
} progress_bar;

/* NULL when standard error is not a terminal. */
silw_progress *progress_bar_start(progress_bar *bar);
void progress_bar_erase(progress_bar *bar);

#endif
