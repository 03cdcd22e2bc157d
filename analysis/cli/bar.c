#include "cli/bar.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "questions/request/progress.h"

enum { BAR_WIDTH = 30 };

#define QUIET_START 0.5 /* seconds: a quick run shows no bar */
#define REDRAW      0.1

static void draw(silw_progress *self, double done)
{
    progress_bar *bar = (progress_bar *)self;
    const double time = progress_seconds(), elapsed = time - bar->started;
    if (elapsed < QUIET_START || time - bar->drawn < REDRAW || !(done > 0))
        return;
    bar->drawn = time;
    bar->visible = true;
    done = fmin(done, 1);
    char cells[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        cells[i] = i < done * BAR_WIDTH - 0.5 ? '#' : '.';
    const long left = lround(fmin(elapsed * (1 - done) / done, 1e7));
    /* The cursor goes back, so that a warning overwrites the bar. */
    fprintf(stderr, "[%s] %3.0f%%  %ld:%02ld left\033[K\r", cells, 100 * done, left / 60,
            left % 60);
}

silw_progress *progress_bar_start(progress_bar *bar)
{
    *bar = (progress_bar){.base = {draw}, .started = progress_seconds()};
    return isatty(STDERR_FILENO) ? &bar->base : NULL;
}

void progress_bar_erase(progress_bar *bar)
{
    if (bar->visible)
        fputs("\033[K", stderr);
    bar->visible = false;
}
