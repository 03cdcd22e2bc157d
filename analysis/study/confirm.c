#include "study/confirm.h"

#include <math.h>

#include "cli/progress.h"
#include "study/describe.h"
#include "study/query.h"
#include "study/trial.h"

typedef struct {
    confirmation *out;
    text *doubts;
    silw_scheme scheme;
    const silw_search *search;
    silw_execution execution;
} referee;

static void hear(const referee *self, tally *count, const char *witness, double offset,
                 silw_outcome expected, silw_outcome second)
{
    const silw_closure *closure = &self->scheme.closure;
    *(second == expected         ? &count->agreed
      : second == SILW_UNDECIDED ? &count->undecided
                                 : &count->disagreed) += 1;
    if (second == expected)
        return;
    text_add(self->doubts, "%s at d = %d, k_d = %d",
             second == SILW_UNDECIDED ? "Not confirmed" : "THE METHODS DISAGREE", closure->order,
             closure->kd);
    if (closure->kind == SILW_CLOSURE_NEW)
        text_add(self->doubts, ", alpha = %.10g", closure->alpha);
    text_add(self->doubts, ", %s: %s by %s, %s by %s.\n", describe_offset(offset).words,
             silw_outcome_name(expected), query_method_name(self->search->method),
             silw_outcome_name(second), witness);
}

static silw_status compare(referee *self, const double *offsets, int count, silw_outcome expected,
                           silw_error *error)
{
    const silw_method other =
        self->search->method == SILW_METHOD_DENSE ? SILW_METHOD_HALFLINE : SILW_METHOD_DENSE;
    for (int i = 0; i < count; i++) {
        silw_verdict second;
        silw_growth_run run = {.scheme = self->scheme, .offset = offsets[i]};
        SILW_TRY(silw_stability_decide(&second, &self->scheme, offsets[i], other, &self->execution,
                                       error));
        hear(self, &self->out->by_method, query_method_name(other), offsets[i], expected,
             second.outcome);
        if (!self->out->integrates)
            continue;
        SILW_TRY(silw_linear_growth(&run, 1, &self->execution, error));
        hear(self, &self->out->by_time, "time integration", offsets[i], expected,
             trial_outcome(&run));
    }
    return SILW_OK;
}

/* At both ends of [0, 1), and at the offset that fails first. */
static silw_status compare_stable(referee *self, double weakest, silw_error *error)
{
    if (self->search->offset != SILW_ALL_OFFSETS)
        return compare(self, &self->search->offset, 1, SILW_STABLE, error);
    const bool is_end = weakest == 0 || weakest == SILW_LAST_OFFSET;
    const double offsets[] = {0, is_end ? 0.5 : weakest, SILW_LAST_OFFSET};
    return compare(self, offsets, COUNT(offsets), SILW_STABLE, error);
}

/* If the scheme is unstable, compares at the offset that shows it, which is left in `weakest`. */
static silw_status compare_unstable(referee *self, double *weakest, silw_error *error)
{
    silw_verdict first;
    SILW_TRY(silw_stability_decide(&first, &self->scheme, self->search->offset,
                                   self->search->method, &self->execution, error));
    *weakest = first.offset;
    return first.outcome == SILW_UNSTABLE ? compare(self, weakest, 1, SILW_UNSTABLE, error)
                                          : SILW_OK;
}

static silw_status confirm_interval(referee *self, const silw_interval *interval, silw_error *error)
{
    double ends[2];
    describe_grid_ends(ends, interval, self->search->step);
    for (int side = 0; side < 2; side++) {
        double weakest = 0;
        self->scheme.closure.alpha = describe_neighbour(interval, side, self->search->step);
        if (!isnan(self->scheme.closure.alpha))
            SILW_TRY(compare_unstable(self, &weakest, error));
        self->scheme.closure.alpha = ends[side];
        SILW_TRY(compare_stable(self, weakest, error));
    }
    return SILW_OK;
}

silw_status confirm_minimum(confirmation *out, text *doubts, const silw_scheme *scheme,
                            const silw_search *search, const silw_minimum *found,
                            const silw_execution *execution, silw_error *error)
{
    referee self = {out, doubts, *scheme, search, progress_silent(execution)};
    if (!found->exists)
        return SILW_OK;
    self.scheme.closure.kd = found->kd;
    for (int i = 0; i < found->scan.count; i++)
        SILW_TRY(confirm_interval(&self, found->scan.intervals + i, error));
    if (scheme->closure.kind == SILW_CLOSURE_NEW)
        return SILW_OK;
    double weakest = 0;
    self.scheme.closure.kd = found->kd - 1;
    if (scheme->closure.kind == SILW_CLOSURE_ORIGINAL && found->kd > 1)
        SILW_TRY(compare_unstable(&self, &weakest, error));
    self.scheme.closure.kd = found->kd;
    return compare_stable(&self, weakest, error);
}
