#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

#define QUIET_START 0.5 /* seconds: a quick run shows no bar */
#define REDRAW      0.1

double progress_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

silw_execution progress_silent(const silw_execution *whole)
{
    return (silw_execution){whole->threads, whole->isa, NULL};
}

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

static void forward(silw_progress *base, double done)
{
    const progress_share *self = (const progress_share *)base;
    self->whole.progress->report(self->whole.progress,
                                 (self->done + done * self->current) / self->total);
}

progress_share progress_share_start(const silw_execution *whole, double total_cost)
{
    return (progress_share){.base = {forward}, .whole = *whole, .total = total_cost};
}

silw_execution progress_share_next(progress_share *self, double cost)
{
    self->done += self->current;
    self->current = cost;
    silw_execution execution = self->whole;
    execution.progress = execution.progress ? &self->base : NULL;
    return execution;
}

silw_execution progress_part_of(progress_share *self, const silw_execution *whole, int index,
                                int count)
{
    *self = progress_share_start(whole, count);
    self->done = index;
    return progress_share_next(self, 1);
}
