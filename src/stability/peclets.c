/* Every Peclet number at once: a method that asks one analyser for each. */
#include "stability/peclets.h"

#include <math.h>
#include <stdlib.h>

/* In strides near the golden section, so that an unstable number is met soon. */
enum { STRIDE = 25 };

static const analyser *member(const analyser *self, int n)
{
    return self->members + n * STRIDE % SILW_PECLET_SAMPLES;
}

static const char *prepare(analyser *self)
{
    self->members = memory_take(self->memory, SILW_PECLET_SAMPLES * sizeof *self->members);
    for (int i = 0; self->members && i < SILW_PECLET_SAMPLES; i++)
        analyser_init_member(self->members + i, self, self->scheme.stencil->members[i]);
    return self->members ? NULL : "out of memory";
}

static void release(analyser *self)
{
    for (int i = 0; self->members && i < SILW_PECLET_SAMPLES; i++)
        analyser_clear(self->members + i);
    free(self->members);
}

silw_verdict peclets_decide(const analyser **weakest, const analyser *self, const placement *at,
                            offset_plan plan)
{
    silw_verdict all = {.outcome = SILW_STABLE, .offset = fmax(at->offset, 0)};
    *weakest = NULL;
    for (int n = 0; n < SILW_PECLET_SAMPLES && all.outcome != SILW_UNSTABLE; n++) {
        const silw_verdict one = analyser_decide_by(member(self, n), at, plan);
        const silw_outcome before = all.outcome;
        verdict_merge(&all, &one);
        *weakest = all.outcome != before ? member(self, n) : *weakest;
    }
    return all;
}

static silw_verdict decide_at(const analyser *self, const placement *at)
{
    const analyser *weakest;
    return peclets_decide(&weakest, self, at, (offset_plan){0});
}

static silw_verdict decide_all(const analyser *self, const silw_closure *closure, offset_plan plan)
{
    const analyser *weakest;
    return peclets_decide(&weakest, self, &(placement){*closure, SILW_ALL_OFFSETS}, plan);
}

/* Stability must hold at every number; instability at one. */
static bool holds_until(const analyser *self, const placement *from, double alpha,
                        const silw_verdict *known)
{
    const bool is_stable = known->outcome == SILW_STABLE;
    for (int n = 0; n < SILW_PECLET_SAMPLES; n++) {
        const analyser *one = member(self, n);
        const silw_verdict there =
            is_stable ? *known
                      : analyser_decide(one, &(placement){from->closure, known->offset}, 0);
        const bool holds =
            there.outcome == known->outcome && one->method->holds_until(one, from, alpha, &there);
        if (holds != is_stable)
            return holds;
    }
    return is_stable;
}

const method *peclets_method(const method *each)
{
    static const method methods[] = {
        {.prepare = prepare, .release = release, .decide_at = decide_at, .decide_all = decide_all},
        {prepare, release, decide_at, decide_all, .holds_until = holds_until}};
    return methods + (each->holds_until != NULL);
}

silw_status silw_stability_weakest_peclet(double *out, const silw_scheme *scheme, double offset,
                                          silw_method which, const silw_execution *execution,
                                          silw_error *error)
{
    analyser self;
    const analyser *weakest = NULL;
    SILW_TRY(analyser_init_any(&self, scheme, offset, which, execution, error));
    if (self.members)
        peclets_decide(&weakest, &self, &(placement){self.scheme.closure, offset},
                       (offset_plan){0});
    *out = weakest ? weakest->scheme.equation->peclet : NAN;
    return analyser_finish(&self, SILW_OK, error);
}
