#include "stability/determinant/winding/walk.h"

#include <math.h>
#include <string.h>

/* Halving a box takes seven eighths off its excess. Where that is still this many times all else
 * that is in doubt, a new envelope for the box alone costs less than the halvings would. */
#define LOOSE_EXCESS 4096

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
    const evaluator *centre = &self->evaluators[1][1]->closure;
    self->box.is_rough = false;
    self->box.excess = self->bound ? envelope_excess(self->bound, points, centre) : 0;
    if (!isfinite(self->box.excess))
        return found;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            pooled *at = self->evaluators[i][j];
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
    LANES_CHOOSE(clearance, self->owner->isa)->judge(&found, &self->box);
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
            if (self->evaluators[i][j] && re[0] * re[1] + im[0] * im[1] < 0)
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
static bool clear_panel(walk *self, panel *points)
{
    arithmetic in = self->owner->halfline->first;
    clearance found = judge(self, points, in);
    while (!found.clear && main_doubt(&found) == DOUBT_ROUNDING && in != IN_BALLS)
        found = judge(self, points, in = evaluator_finer(&self->evaluators[1][1]->closure, in));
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
        if (!clear_panel(self, half))
            return false;
    }
    return true;
}

void walk_along(walk *self, panel *const *panels, int count)
{
    for (int i = 0; i < count && clear_panel(self, panels[i]);)
        i++;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            const pooled *used = self->evaluators[i][j];
            if (used && used->closure.precision > self->verdict.precision)
                self->verdict.precision = used->closure.precision;
        }
}

void walk_init(walk *self, const solver *owner, const contour *path, double offset)
{
    self->owner = owner;
    self->path = path;
    memset(self->evaluators, 0, sizeof self->evaluators);
    self->box.spans_offset = self->box.spans_alpha = false;
    self->turn = 0;
    self->touch = NULL;
    self->bound = NULL;
    self->verdict = (silw_verdict){.outcome = SILW_STABLE, .offset = offset};
    self->left = NULL;
}
