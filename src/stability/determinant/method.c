/* The half-line method: the verdicts, put together from counts and cleared boxes. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "stability/determinant/winding/envelope.h"
#include "stability/determinant/locate.h"
#include "stability/determinant/winding/count.h"

enum {
    /* Smaller boxes allowed for all offsets. A mode that comes within 10^-10 of the edge takes a
     * few hundred. */
    OFFSET_BUDGET = 200000,
    /* Along alpha, giving up only makes the scan try a shorter stretch. */
    ALPHA_BUDGET = 300,
    /* Along the CFL number likewise, but its boxes must also resolve the offsets. */
    BOXES_PER_DEGREE = 30,
};

/* A mode far beyond the edge is quicker to show outside one of these levels of |z|: the determinant
 * is smoother there, and other modes may cross the edge meanwhile. */
static const double outer_levels[OUTER_CONTOURS] = {30, 1.5};

/* Of |z|. Nearer the edge, a zero that stays on it would take thousands of boxes. */
#define PAST_MARGINAL (1 + 1e-6)

static const char *prepare(analyser *self)
{
    self->is_fast &= panel_r(&self->interior) > 0;
    const contour_detail detail = {self->is_fast ? self->scheme.closure.order : 0, self->span,
                                   LANES_CHOOSE(tables, self->isa)};
    self->halfline = memory_take(self->memory, sizeof *self->halfline);
    if (!self->halfline)
        return "out of memory";
    *self->halfline = (halfline){
        .determinant = LANES_CHOOSE(determinant, self->isa),
        .twofold = LANES_CHOOSE(determinant_twofold, self->isa),
        .balance = LANES_CHOOSE(balance, self->isa),
        .clearance = LANES_CHOOSE(clearance, self->isa),
    };
    const silw_closure *closure = &self->scheme.closure;
    if (self->spans_offsets && closure_is_given(closure) && silw_closure_pieces(closure) == 1)
        analyser_lower(&self->halfline->offset_rows, self,
                       &(placement){*closure, SILW_ALL_OFFSETS});
    return contour_create(&self->halfline->edge, &self->interior, detail, (edge_shape){.level = 1},
                          self->memory);
}

static void release(analyser *self)
{
    halfline *own = self->halfline;
    if (!own)
        return;
    contour_destroy(own->edge);
    halfline_boundary_clear(&own->offset_rows);
    for (int i = 0; i < OUTER_CONTOURS; i++)
        contour_destroy(own->outer[i]);
    for (int f = 0; f < SILW_MAX_FIELDS; f++)
        for (int k = 0; k < RING_PANELS; k++)
            panel_destroy(own->rings[f][k]);
    free(own);
}

/* Clears all offsets at one alpha, with a bound on what lies between their samples. */
static silw_verdict across_offsets(const crossing *task, silw_verdict verdict)
{
    if (verdict.outcome != SILW_STABLE)
        return verdict;
    if (envelope_degree(task->owner, &task->closure) > ENVELOPE_MAX_DEGREE)
        return verdict_undecided(0, "the determinant's degree in C_a is over the limit of 4096; "
                                    "give one offset");
    return winding_across_offsets(task, &verdict);
}

/* The same from samples alone, and for a stretch of alpha. They are the closer the higher the
 * order. */
static silw_verdict across_strips(const crossing *task, double alpha, silw_verdict verdict)
{
    const silw_closure *closure = &task->closure;
    const int strips = 6 + closure->order / 2;
    for (int i = 0; i < strips && verdict.outcome == SILW_STABLE; i++) {
        const box strip = {(double)i / strips, fmin((i + 1.0) / strips, SILW_LAST_OFFSET),
                           fmin(closure->alpha, alpha), fmax(closure->alpha, alpha)};
        verdict = winding_across(task, &strip, &verdict);
    }
    return verdict;
}

/* A zero on the edge at one offset ends the search along the edge. Another offset may still have a
 * mode that grows, so the search is made again just outside the edge. */
static silw_verdict look_past_marginal(crossing task, silw_verdict marginal)
{
    const analyser *self = task.owner;
    edge_shape shape = task.path->path.shape;
    shape.level *= PAST_MARGINAL;
    contour *wider;
    const char *obstacle =
        contour_create(&wider, &self->interior, task.path->detail, shape, self->memory);
    if (obstacle)
        return verdict_undecided(marginal.offset, obstacle);
    pool probes = {.capacity = POOL_PROBES};
    task.path = wider;
    task.probes = &probes;
    const silw_verdict beyond =
        across_offsets(&task, winding_count_at(&task, &(placement){task.closure, marginal.offset}));
    pool_clear(&probes);
    contour_destroy(wider);
    if (beyond.outcome == SILW_STABLE || beyond.outcome == SILW_UNDECIDED)
        return beyond.outcome == SILW_STABLE ? marginal : beyond;
    return winding_count(self, &(placement){task.closure, beyond.offset});
}

/* The search stops at SILW_LAST_OFFSET, but rows with a pole just past 1 go on changing after it.
 */
static void look_past_last_offset(silw_verdict *verdict, const crossing *task)
{
    const double offsets[] = {1 - 1e-11, 1 - 1e-13, 1 - DBL_EPSILON / 2};
    for (size_t i = 0; i < sizeof offsets / sizeof *offsets && verdict->outcome == SILW_STABLE;
         i++) {
        const silw_verdict one = winding_count_at(task, &(placement){task->closure, offsets[i]});
        *verdict = one.outcome == SILW_UNSTABLE ? one : *verdict;
    }
}

static silw_verdict decide_all(const analyser *self, const silw_closure *closure, offset_plan plan)
{
    /* A few counts first: most unstable closures fail at one of them. */
    const double offsets[] = {plan.suspect, 0, SILW_LAST_OFFSET, 0.5, 0.25, 0.75};
    silw_verdict verdict = {.outcome = SILW_STABLE};
    pool probes = {.capacity = POOL_PROBES};
    const crossing task = {self, self->halfline->edge, &probes, *closure, OFFSET_BUDGET, {NULL}};
    for (size_t i = 0; i < sizeof offsets / sizeof offsets[0]; i++) {
        if (i > 0 && offsets[i] == plan.suspect)
            continue;
        const silw_verdict one = winding_count_at(&task, &(placement){*closure, offsets[i]});
        verdict_merge(&verdict, &one);
        if (verdict.outcome == SILW_UNSTABLE)
            break;
    }
    verdict = plan.samples_suffice ? across_strips(&task, closure->alpha, verdict)
                                   : across_offsets(&task, verdict);
    if (closure_is_given(closure))
        look_past_last_offset(&verdict, &task);
    if (verdict.outcome == SILW_MARGINAL && !plan.samples_suffice)
        verdict = look_past_marginal(task, verdict);
    pool_clear(&probes);
    return verdict;
}

/* Stability must hold at every offset asked about; instability only at the one that showed it. */
static bool holds_across(const crossing *task, double offset, double alpha,
                         const silw_verdict *known)
{
    const silw_closure *closure = &task->closure;
    const box line = {known->offset, known->offset, fmin(closure->alpha, alpha),
                      fmax(closure->alpha, alpha)};
    const bool at_all = known->outcome == SILW_STABLE && offset == SILW_ALL_OFFSETS &&
                        closure_depends_on_offset(closure, task->owner->scheme.data);
    const silw_verdict found = !at_all         ? winding_across(task, &line, known)
                               : task->ends[0] ? across_offsets(task, *known)
                                               : across_strips(task, alpha, *known);
    return found.outcome == known->outcome && found.unstable_modes == known->unstable_modes;
}

/* Safe from any thread. NULL on failure. */
static const contour *outer_contour(const analyser *self, int which)
{
    contour *known = atomic_load(self->halfline->outer + which);
    if (known)
        return known;
    const contour *path = self->halfline->edge;
    edge_shape shape = path->path.shape;
    shape.level = outer_levels[which];
    contour *fresh;
    contour_create(&fresh, &self->interior, path->detail, shape, self->memory);
    if (atomic_compare_exchange_strong(self->halfline->outer + which, &known, fresh))
        return fresh;
    contour_destroy(fresh);
    return known;
}

static bool stays_far_out(crossing task, double offset, double alpha)
{
    const placement from = {task.closure, offset};
    placement to = from;
    to.closure.alpha = alpha;
    for (int i = 0; i < OUTER_CONTOURS && !task.owner->is_on_axis; i++) {
        task.path = outer_contour(task.owner, i);
        if (!task.path)
            continue;
        const silw_verdict here = winding_count_at(&task, &from);
        if (here.outcome == SILW_UNSTABLE &&
            winding_count_at(&task, &to).unstable_modes == here.unstable_modes &&
            holds_across(&task, offset, alpha, &here))
            return true;
    }
    return false;
}

static bool holds_until(const analyser *self, const placement *from, double alpha,
                        const silw_verdict *known)
{
    pool probes = {.capacity = POOL_PROBES};
    const crossing task = {self,          self->halfline->edge, &probes,
                           from->closure, ALPHA_BUDGET,         {NULL}};
    const bool holds =
        (known->outcome == SILW_UNSTABLE && stays_far_out(task, known->offset, alpha)) ||
        holds_across(&task, from->offset, alpha, known);
    pool_clear(&probes);
    return holds;
}

static bool holds_between(const analyser *const three[3], const placement *at,
                          const silw_verdict *known)
{
    pool probes = {.capacity = POOL_PROBES};
    const int budget = ALPHA_BUDGET + BOXES_PER_DEGREE * envelope_degree(three[1], &at->closure);
    const crossing task = {three[1], three[1]->halfline->edge, &probes, at->closure,
                           budget,   {three[0], three[2]}};
    const bool holds = holds_across(&task, at->offset, at->closure.alpha, known);
    pool_clear(&probes);
    return holds;
}

const method halfline_method = {
    .prepare = prepare,
    .release = release,
    .decide_at = winding_count,
    .decide_all = decide_all,
    .holds_until = holds_until,
    .holds_between = holds_between,
    .find_modes = locate_modes,
    .follow_modes = locate_from,
};
