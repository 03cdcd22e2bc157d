/* What one search is asked for, and when it must stop. */
#ifndef SILW_DESIGN_BRIEF_H
#define SILW_DESIGN_BRIEF_H

#include <time.h>

#include <silw/design.h>

#include "scheme/closure/fitted.h"

typedef struct {
    const silw_scheme *scheme;
    silw_design_request request;     /* resolved, with one k_d */
    fitted_basis basis;              /* for that k_d */
    const silw_execution *execution; /* reports nothing */
    silw_progress *on_evaluation;    /* is told of each evaluation of the objective */
    double deadline;                 /* on brief_clock; may be infinite */
} brief;

static inline double brief_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline bool brief_is_over(const brief *self)
{
    return silw_execution_cancelled(self->execution) || brief_clock() >= self->deadline;
}

#endif
