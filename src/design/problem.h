/* What one search is asked for, and when it must stop. */
#ifndef SILW_DESIGN_PROBLEM_H
#define SILW_DESIGN_PROBLEM_H

#include <omp.h>

#include <silw/design.h>

#include "design/band.h"
#include "scheme/closure/fitted.h"
#include "scheme/scheme.h"

typedef struct {
    resolved_scheme scheme;
    silw_design_request request; /* resolved, with one k_d */
    wave_band band;              /* if it is empty, the error constant is minimised */
    bool is_for_weno;   /* a closure that passes the WENO trial is better than any that fails */
    bool is_sonic;      /* see objective_add_sonic */
    fitted_basis basis; /* for that k_d */
    const silw_execution *execution; /* reports nothing */
    silw_progress *on_evaluation;    /* is told of each evaluation of the objective */
    double deadline;                 /* on the clock of omp_get_wtime; may be infinite */
} design_problem;

/* Checks the scheme and the request. Sets `scheme`, which gets a closure that is never used, and
 * `request`, with every default filled in but those of k_d and the pieces. */
silw_status problem_resolve(design_problem *out, const silw_scheme *scheme,
                            const silw_design_request *request, silw_error *error);

static inline bool problem_is_over(const design_problem *self)
{
    return silw_execution_cancelled(self->execution) || omp_get_wtime() >= self->deadline;
}

#endif
