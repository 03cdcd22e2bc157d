#include "stability/determinant/winding/count.h"

#include <math.h>
#include <stdlib.h>

#include "stability/determinant/winding/envelope.h"

/* With a zero on the edge, the others are counted outside the first of these levels of |z| that is
 * clear of zeros. A multiple zero, or one at a branch point, needs the wider ones. */
static const double wider_levels[] = {1 + 20 * ON_THE_EDGE, 1 + 1e-8, 1 + 1e-6};

#define NARROWEST_BOX 1e-14 /* some fifty doubles */

/* Where a box is not clear, the zeros are counted at its centre: at this many halvings apart, and
 * whenever one is seen to cross. */
enum { COUNT_PERIOD = 4 };

/* Halving a box takes seven eighths off its excess. Where that is still this many times all else
 * that is in doubt, a new envelope for the box alone costs less than the halvings would. */
#define LOOSE_EXCESS 4096
enum {
    RENEWAL_PERIOD = 3
}; /* in halvings; an envelope of nearly the same box would be no better */

/* The error that is allowed in the determinant round a speck, as a share of its value. */
#define SPECK_SHARE 0.01

/* How far the half turns, summed round the edge, may be from a whole number. */
#define WHOLE_TURNS 0.2

/* The panels on which a box is not yet clear. */
typedef struct {
    int count;
    panel *panels[CONTOUR_MAX_PANELS];
    double doubts[DOUBT_COUNT];
    bool shows_crossing; /* some zero lies on different sides of the edge at two of the samples */
    bool is_loose;       /* see LOOSE_EXCESS */
} backlog;

/* A walk along a contour, for a box or a single point of the parameters. */
typedef struct {
    const analyser *owner;
    const contour *path;
    pooled *probes[3][3];  /* as in box_values; NULL where the box has no width */
    const envelope *bound; /* focused on the box; or NULL */
    box_values box;
    double turn;
    silw_verdict verdict;      /* stable until the walk has to stop */
    const symbol_point *touch; /* where it stopped, if marginal */
    backlog *left;
} walk;

/* An envelope bounds the determinant itself, so all samples must have one weight. */
static void reweigh(panel_values *values, double factor)
{
    for (int i = 0; i < PANEL_POINTS; i++) {
        values->re[i] *= factor;
        values->im[i] *= factor;
        values->error[i] *= fabs(factor);
    }
}

static clearance judge(walk *self, panel *points, arithmetic in)
{
    clearance found = {.doubts[DOUBT_ROUNDING] = INFINITY};
    const probe *centre = &self->probes[1][1]->closure;
    self->box.is_rough = false;
    self->box.excess = self->bound ? envelope_excess(self->bound, points, centre) : 0;
    if (!isfinite(self->box.excess))
        return found;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            pooled *at = self->probes[i][j];
            if (!at)
                continue;
            const panel *own =
                at->closure.owner == self->owner
                    ? points
                    : contour_twin(self->path, points, j / 2, at->closure.owner->halfline->edge);
            if (!own)
                return found;
            pooled_evaluate(&self->box.values[i][j], at, own, in);
            if (self->bound)
                reweigh(&self->box.values[i][j], (double)(centre->weight / at->closure.weight));
            self->box.is_rough |= own->is_rough;
        }
    self->owner->halfline->clearance->judge(&found, &self->box);
    return found;
}

static doubt main_doubt(const clearance *found)
{
    doubt largest = DOUBT_PHI;
    for (doubt kind = DOUBT_OFFSET; kind <= DOUBT_ALPHA; kind++)
        largest = found->doubts[kind] > found->doubts[largest] ? kind : largest;
    return found->doubts[DOUBT_ROUNDING] < found->doubts[largest] ? largest : DOUBT_ROUNDING;
}

static bool stop(walk *self, silw_outcome outcome, const char *reason)
{
    self->verdict.outcome = outcome;
    self->verdict.reason = reason;
    self->verdict.error_ratio = 1;
    return false;
}

/* A segment with a zero beside it subtends an obtuse angle at 0, whose sign tells the side. */
static bool shows_crossing(const walk *self, int segment)
{
    bool sides[2] = {false, false};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const double *re = self->box.values[i][j].re + segment;
            const double *im = self->box.values[i][j].im + segment;
            if (self->probes[i][j] && re[0] * re[1] + im[0] * im[1] < 0)
                sides[re[0] * im[1] > im[0] * re[1]] = true;
        }
    return sides[0] && sides[1];
}

static bool postpone(walk *self, panel *points, const clearance *found)
{
    if (self->left->count == CONTOUR_MAX_PANELS)
        return stop(self, SILW_UNDECIDED, "the determinant stays near 0 along much of the edge");
    self->left->panels[self->left->count++] = points;
    self->left->doubts[main_doubt(found)] += 1;
    const double others = found->distance + found->doubts[DOUBT_OFFSET] - self->box.excess;
    self->left->is_loose |= self->box.excess > LOOSE_EXCESS * others;
    self->left->shows_crossing |= shows_crossing(self, found->segment);
    return true;
}

/* Clears a panel by halving it, or leaves it for a smaller box. Returns false to stop the walk. */
static bool cross(walk *self, panel *points)
{
    arithmetic in = self->owner->halfline->first;
    clearance found = judge(self, points, in);
    while (!found.clear && main_doubt(&found) == DOUBT_ROUNDING && in != IN_BALLS)
        found = judge(self, points, in = probe_finer(&self->probes[1][1]->closure, in));
    if (found.clear) {
        self->turn += found.turn;
        if (found.error_ratio > self->verdict.error_ratio)
            self->verdict.error_ratio = found.error_ratio;
        return true;
    }
    const double segment = (double)(points->to - points->from) / PANEL_SEGMENTS;
    const doubt cause = main_doubt(&found);
    if (!isfinite(found.doubts[DOUBT_ROUNDING]) || found.doubts[DOUBT_ROUNDING] == 0)
        return stop(self, SILW_UNDECIDED, "the determinant is beyond the range of the arithmetic");
    if (cause == DOUBT_OFFSET || cause == DOUBT_ALPHA)
        return postpone(self, points, &found);
    if (segment * fmin(found.reach, 1) < ON_THE_EDGE) {
        self->touch = points->points + found.segment;
        return stop(self, SILW_MARGINAL, NULL);
    }
    if (cause == DOUBT_ROUNDING)
        return stop(self, SILW_UNDECIDED,
                    "the highest precision cannot tell the determinant from 0");
    for (int which = 0; which < 2; which++) {
        panel *half = contour_half(self->path, points, which);
        if (!half)
            return stop(self, SILW_UNDECIDED, "the edge of the stability region cannot be refined");
        if (!cross(self, half))
            return false;
    }
    return true;
}

static void cross_all(walk *self, panel *const *panels, int count)
{
    for (int i = 0; i < count && cross(self, panels[i]);)
        i++;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const pooled *used = self->probes[i][j];
            if (used && used->closure.precision > self->verdict.precision)
                self->verdict.precision = used->closure.precision;
        }
}

static void walk_init(walk *self, const analyser *owner, const contour *path, double offset)
{
    self->owner = owner;
    self->path = path;
    memset(self->probes, 0, sizeof self->probes);
    self->box.spans_offset = self->box.spans_alpha = false;
    self->turn = 0;
    self->touch = NULL;
    self->bound = NULL;
    self->verdict = (silw_verdict){.outcome = SILW_STABLE, .offset = offset};
    self->left = NULL;
}

/* Whether the determinant may vanish in one of the islands that the path leaves out. */
static bool may_vanish_in_speck(const contour *path, probe *closure)
{
    for (int k = 0; k < path->path.speck_count; k++) {
        panel_values round;
        probe_evaluate_to(&round, closure, path->specks[k], SPECK_SHARE);
        const double size = hypot(round.re[0], round.im[0]);
        for (int i = 0; i < PANEL_POINTS; i++)
            if (!(hypot(round.re[i] - round.re[0], round.im[i] - round.im[0]) + round.error[i] <
                  size / 2))
                return true;
    }
    return false;
}

/* The determinant is analytic at infinity too, so each zero outside the contour takes
 * one turn off its winding round the whole of it: half a turn along the upper half. */
static silw_verdict count_outside(const analyser *self, const contour *path, pool *probes,
                                  const placement *at, const symbol_point **touch)
{
    walk round;
    walk_init(&round, self, path, at->offset);
    *touch = NULL;
    round.probes[1][1] = pool_take(probes, self, at);
    if (!round.probes[1][1])
        return verdict_undecided(at->offset, "out of memory");
    cross_all(&round, path->panels, path->count);
    *touch = round.touch;
    if (round.verdict.outcome != SILW_STABLE)
        return round.verdict;
    const double zeros = rint(-round.turn);
    if (zeros < 0 || !(fabs(zeros + round.turn) < WHOLE_TURNS))
        return verdict_undecided(at->offset, "the determinant's winding is not a count");
    if (zeros > 0 && may_vanish_in_speck(path, &round.probes[1][1]->closure))
        return verdict_undecided(at->offset, "a mode lies at an island of the stability region "
                                             "that is too small to tell whether it is inside");
    round.verdict.unstable_modes = (int)zeros;
    round.verdict.outcome = zeros > 0 ? SILW_UNSTABLE : SILW_STABLE;
    return round.verdict;
}

/* With a pool of its own, for a path that may not last. */
static silw_verdict count_alone(const analyser *self, const contour *path, const placement *at,
                                const symbol_point **touch)
{
    pool probes = {.capacity = 1};
    const silw_verdict verdict = count_outside(self, path, &probes, at, touch);
    pool_clear(&probes);
    return verdict;
}

static silw_verdict count_beyond(const analyser *self, const contour *path, const placement *at,
                                 silw_verdict marginal)
{
    for (size_t i = 0; i < sizeof wider_levels / sizeof *wider_levels; i++) {
        const symbol_point *touch;
        edge_shape shape = path->path.shape;
        shape.level *= wider_levels[i];
        contour *wider;
        contour_create(&wider, &self->interior, path->detail, shape, self->memory);
        const silw_verdict beyond = wider ? count_alone(self, wider, at, &touch) : marginal;
        contour_destroy(wider);
        if (beyond.outcome == SILW_STABLE || beyond.outcome == SILW_UNSTABLE) {
            verdict_merge(&marginal, &beyond);
            return marginal;
        }
    }
    return verdict_undecided(at->offset, "the determinant vanishes on the edge, and its zeros "
                                         "beyond the edge cannot be counted");
}

silw_verdict winding_count_at(const crossing *task, const placement *at)
{
    const symbol_point *touch;
    const silw_verdict verdict = count_outside(task->owner, task->path, task->probes, at, &touch);
    return verdict.outcome == SILW_MARGINAL ? count_beyond(task->owner, task->path, at, verdict)
                                            : verdict;
}

silw_verdict winding_count(const analyser *self, const placement *at)
{
    pool probes = {.capacity = 1};
    const crossing task = {.owner = self, .path = self->halfline->edge, .probes = &probes};
    const silw_verdict verdict = winding_count_at(&task, at);
    pool_clear(&probes);
    return verdict;
}

const symbol_point *winding_touch(const analyser *self, const placement *at)
{
    const symbol_point *touch;
    count_alone(self, self->halfline->edge, at, &touch);
    return touch;
}

/* The search of one box and those inside it. */
typedef struct {
    crossing task;
    silw_verdict verdict; /* the known one, until another is found */
    envelope *bound;      /* for the box in hand and those inside it; or NULL */
    walk round;
} survey;

static placement place(const survey *self, const box *range, int i, int j)
{
    const double offsets[] = {range->offset_lo, (range->offset_lo + range->offset_hi) / 2,
                              range->offset_hi};
    const double alphas[] = {range->alpha_lo, (range->alpha_lo + range->alpha_hi) / 2,
                             range->alpha_hi};
    placement at = {self->task.closure, offsets[i]};
    at.closure.alpha = alphas[j];
    return at;
}

static silw_verdict walk_box(survey *self, const box *range, panel *const *panels, int count,
                             backlog *left)
{
    walk *round = &self->round;
    const crossing *task = &self->task;
    walk_init(round, task->owner, task->path, place(self, range, 1, 1).offset);
    round->box.spans_offset = range->offset_lo < range->offset_hi;
    round->box.spans_alpha = range->alpha_lo < range->alpha_hi || task->ends[0];
    round->left = left;
    round->bound = self->bound;
    if (self->bound)
        envelope_focus(self->bound, range->offset_lo, range->offset_hi);
    for (int i = 1 - round->box.spans_offset; i <= 1 + round->box.spans_offset; i++)
        for (int j = 1 - round->box.spans_alpha; j <= 1 + round->box.spans_alpha; j++) {
            const placement at = place(self, range, i, j);
            const analyser *owner = task->ends[0] && j != 1 ? task->ends[j / 2] : task->owner;
            round->probes[i][j] = pool_take(task->probes, owner, &at);
            if (!round->probes[i][j])
                return verdict_undecided(at.offset, "out of memory");
        }
    cross_all(round, panels, count);
    round->left = NULL;
    return round->verdict;
}

static bool overrule(survey *self, silw_verdict found)
{
    self->verdict = found;
    return false;
}

static bool clear_box(survey *self, const box *range, panel *const *panels, int count, int depth);

/* The same with an envelope of its own. */
static bool clear_with_bound(survey *self, const box *range, panel *const *panels, int count,
                             int depth)
{
    const crossing *task = &self->task;
    const envelope_scope scope = {task->path,
                                  {task->owner, task->ends[0], task->ends[1]},
                                  &task->closure,
                                  range->offset_lo,
                                  range->offset_hi};
    envelope *outer = self->bound, *own = envelope_create(&scope, panels, count);
    if (!own)
        return overrule(self, verdict_undecided(range->offset_lo,
                                                task->ends[0] ? "the CFL numbers are too far apart"
                                                              : "out of memory"));
    self->verdict.precision = FLINT_MAX(self->verdict.precision, envelope_precision(own));
    self->bound = own;
    const bool holds = clear_box(self, range, panels, count, depth);
    self->bound = outer;
    envelope_destroy(own);
    return holds;
}

static bool clear_box_with(survey *self, const box *range, panel *const *panels, int count,
                           int depth, backlog *left)
{
    left->count = 0;
    left->shows_crossing = left->is_loose = false;
    memset(left->doubts, 0, sizeof left->doubts);
    silw_verdict walked = walk_box(self, range, panels, count, left);
    if (walked.outcome == SILW_STABLE) {
        silw_verdict same = walked;
        same.outcome = self->verdict.outcome;
        verdict_merge(&self->verdict, &same);
        if (left->count == 0)
            return true;
    }
    const placement centre = place(self, range, 1, 1);
    const bool along_offset = left->doubts[DOUBT_OFFSET] >= left->doubts[DOUBT_ALPHA];
    box low = *range, high = *range;
    if (along_offset)
        low.offset_hi = high.offset_lo = centre.offset;
    else
        low.alpha_hi = high.alpha_lo = centre.closure.alpha;
    if (walked.outcome == SILW_STABLE &&
        (--self->task.budget < 0 || (!along_offset && self->task.ends[0])))
        walked = verdict_undecided(centre.offset, "a mode stays too near the edge as C_a changes");
    else if (walked.outcome == SILW_STABLE &&
             high.offset_lo - low.offset_lo + high.alpha_lo - low.alpha_lo < NARROWEST_BOX)
        walked = verdict_undecided(
            centre.offset, "the determinant changes faster with C_a than doubles can resolve");
    if (walked.outcome != SILW_STABLE || left->shows_crossing || depth % COUNT_PERIOD == 0) {
        const silw_verdict there = winding_count_at(&self->task, &centre);
        if (there.outcome != self->verdict.outcome ||
            there.unstable_modes != self->verdict.unstable_modes)
            return overrule(self, there);
    }
    if (walked.outcome != SILW_STABLE)
        return overrule(self, walked);
    const bool is_loose = left->is_loose && depth % RENEWAL_PERIOD == RENEWAL_PERIOD - 1;
    return (is_loose ? clear_with_bound : clear_box)(self, &low, left->panels, left->count,
                                                     depth + 1) &&
           (is_loose ? clear_with_bound : clear_box)(self, &high, left->panels, left->count,
                                                     depth + 1);
}

/* Returns whether the known verdict holds on these panels throughout the box. Boxes nest some 80
 * deep, so their backlogs are kept off the stack. */
static bool clear_box(survey *self, const box *range, panel *const *panels, int count, int depth)
{
    backlog *left = memory_take(self->task.owner->memory, sizeof *left);
    const bool holds = left ? clear_box_with(self, range, panels, count, depth, left)
                            : overrule(self, verdict_undecided(range->offset_lo, "out of memory"));
    free(left);
    return holds;
}

static silw_verdict run_survey(const crossing *task, const box *range, const silw_verdict *known,
                               bool has_bound)
{
    survey *search = memory_take(task->owner->memory, sizeof *search);
    if (!search)
        return verdict_undecided(range->offset_lo, "out of memory");
    search->task = *task;
    search->verdict = *known;
    search->bound = NULL;
    (has_bound ? clear_with_bound : clear_box)(search, range, task->path->watched,
                                               task->path->watched_count, 0);
    const silw_verdict verdict = search->verdict;
    free(search);
    return verdict;
}

silw_verdict winding_across(const crossing *task, const box *range, const silw_verdict *known)
{
    return run_survey(task, range, known, false);
}

silw_verdict winding_across_offsets(const crossing *task, const silw_verdict *known)
{
    const double alpha = task->closure.alpha;
    return run_survey(task, &(box){0, SILW_LAST_OFFSET, alpha, alpha}, known, true);
}
