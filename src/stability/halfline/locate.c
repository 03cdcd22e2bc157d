/* The secant method, from two kinds of start. A zero near the edge or near the symbol's curve shows
 * as a dip of |determinant| along that curve. One further out is a mode that decays quickly, and so
 * nearly an eigenvalue of a small piece of Q. */
#include "stability/halfline/locate.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "stability/section.h"

enum { MAX_SECANT_STEPS = 40, RING_PANELS = 8 };

/* The ring is the symbol at |kappa| = this: just outside its curve. */
#define RING_RADIUS 0.98L

/* Beyond this |s|, which no edge reaches, the roots are so small and so evenly spread that the
 * tables lose more digits than their error estimates know of. */
#define FAR_FIELD 1e6

/* A step this small, relative to |s|, ends the iteration: it converges faster than linearly. */
#define LAST_STEP 1e-12

/* An error this small is enough for a plot. */
#define PLOT_ACCURACY 1e-9

typedef struct {
    silw_modes *out;
    const analyser *owner;
    probe closure;
    panel *scratch;
    bool polish;
} hunt;

typedef struct {
    symbol_point point;
    wide value;
    double error;
} sample;

static bool take_sample(sample *out, hunt *self, wide s, const symbol_point *nearby, bool precisely)
{
    if (!symbol_solve(&out->point, &self->owner->interior, s, 0, nearby))
        return false;
    precisely |= wide_abs(s) > FAR_FIELD;
    if (!precisely) {
        panel_values values;
        self->scratch->points[0] = out->point;
        panel_tabulate(self->scratch, 0);
        probe_evaluate(&values, &self->closure, self->scratch);
        out->value = wide_make(values.re[0], values.im[0]);
        out->error = values.error[0];
    }
    if (precisely || !isfinite(out->error))
        out->value = probe_precise_at(&self->closure, &out->point, &out->error);
    return isfinite(out->error);
}

/* Moves `point` to a zero, and returns that zero's error; infinite when it finds none. */
static double converge(symbol_point *point, hunt *self, double first_step, bool precisely)
{
    sample before, here;
    const double size = fmax(wide_abs(point->s), 1e-3);
    if (!take_sample(&here, self, point->s, point, precisely) ||
        !take_sample(&before, self, point->s + first_step * size, point, precisely))
        return INFINITY;
    for (int i = 0, strayed = 0; i < MAX_SECANT_STEPS && strayed < 3; i++) {
        const wide run = wide_div(here.point.s - before.point.s, here.value - before.value);
        const wide step = wide_mul(here.value, run);
        const double length = wide_abs(step), blur = here.error * wide_abs(run);
        const double scale = fmax(wide_abs(here.point.s), 1e-3);
        const bool local = wide_abs(here.point.s - before.point.s) < 1e-2 * scale;
        if (!(length < 100 * fmax(size, 1)))
            return INFINITY;
        before = here;
        if (!take_sample(&here, self, before.point.s - step, &before.point, precisely))
            return INFINITY;
        if (local && length <= LAST_STEP * scale + blur) {
            *point = here.point;
            return blur + length * 1e-3 + DBL_EPSILON * scale;
        }
        strayed += symbol_decay(&self->owner->interior, &here.point) > 1;
    }
    return INFINITY;
}

static void hunt_from(hunt *self, const symbol_point *start, bool precisely)
{
    symbol_point point = *start;
    double error = converge(&point, self, 1e-4, precisely);
    if (!isfinite(error) || symbol_decay(&self->owner->interior, &point) > 1 + error)
        return;
    const double wanted = self->polish ? 4 * DBL_EPSILON : PLOT_ACCURACY;
    if (!precisely && error > wanted * fmax(wide_abs(point.s), 1e-3))
        error = converge(&point, self, 1e-8, true);
    if (isfinite(error))
        analyser_add_mode(self->out, self->owner, &point, error);
}

/* |determinant| at the last two points of a curve. */
typedef struct {
    double before, here;
    symbol_point point;
} trail;

static void hunt_from_dips(hunt *self, trail *last, const panel *points, int first)
{
    panel_values values;
    probe_evaluate(&values, &self->closure, points);
    if (self->closure.at.closure.kind == SILW_CLOSURE_EXPLICIT)
        probe_evaluate_precisely(&values, &self->closure, points);
    for (int i = first; i < PANEL_POINTS; i++) {
        const double next = hypot(values.re[i], values.im[i]);
        if (last->here < last->before && last->here < next)
            hunt_from(self, &last->point, false);
        *last = (trail){last->here, next, points->points[i]};
    }
}

static void finish_trail(hunt *self, const trail *last)
{
    if (last->here < last->before)
        hunt_from(self, &last->point, false);
}

static void hunt_along_edge(hunt *self)
{
    const contour *path = self->owner->halfline->edge;
    trail last = {.before = INFINITY, .here = INFINITY};
    for (int i = 0; i < path->count; i++)
        hunt_from_dips(self, &last, path->panels[i], i > 0);
    finish_trail(self, &last);
}

static void hunt_along_ring(hunt *self, panel *ring)
{
    const symbol *interior = &self->owner->interior;
    trail last = {.before = INFINITY, .here = INFINITY};
    for (int k = 0; k < RING_PANELS * PANEL_POINTS; k++) {
        const long double theta = EDGE_PI * k / (RING_PANELS * PANEL_POINTS - 1);
        const wide s = symbol_at(interior, RING_RADIUS * wide_make(cosl(theta), -sinl(theta)));
        const int i = k % PANEL_POINTS;
        if (!symbol_solve(ring->points + i, interior, s, 0,
                          k ? ring->points + (k - 1) % PANEL_POINTS : NULL))
            return;
        panel_tabulate(ring, i);
        if (i == PANEL_SEGMENTS)
            hunt_from_dips(self, &last, ring, 0);
    }
    finish_trail(self, &last);
}

enum { MAX_SEEDS = 2 * SILW_MAX_WIDTH + 4 };

static int by_falling_size(const void *a, const void *b)
{
    const silw_complex *x = a, *y = b;
    const double first = hypot(x->re, x->im), second = hypot(y->re, y->im);
    return first != second ? (first < second) - (first > second)
                           : (x->im < y->im) - (x->im > y->im);
}

/* Whether the mode with the largest gain has been found, and nothing else is wanted. */
static bool is_enough(const hunt *self, silw_complex largest_seed)
{
    const silw_mode *top = self->out->modes;
    return !self->polish && self->out->count && top->gain > FAR_GAIN &&
           hypot(top->s.re - largest_seed.re, top->s.im - largest_seed.im) <
               1e-3 * hypot(top->s.re, top->s.im);
}

/* Returns true when there is no need to look further. */
static bool hunt_from_section(hunt *self, bool precisely)
{
    const symbol *interior = &self->owner->interior;
    section piece;
    section_init(&piece, &self->owner->scheme, &self->closure.at, FAR_ZERO);
    const int size = section_least_size(&piece) + 4;
    silw_complex seeds[MAX_SEEDS];
    const bool in_balls = precisely || section_norm(&piece) * DBL_EPSILON > 1;
    const bool solved =
        section_eigenvalues(seeds, &piece, size, in_balls ? section_bits(&piece) : 0, false);
    section_clear(&piece);
    if (solved)
        qsort(seeds, (size_t)size, sizeof *seeds, by_falling_size);
    for (int i = 0; solved && i < size; i++) {
        symbol_point start;
        const wide s = wide_make(seeds[i].re, seeds[i].im);
        if (seeds[i].im >= -1e-9 * wide_abs(s) && symbol_solve(&start, interior, s, 0, NULL) &&
            symbol_decay(interior, &start) < 1)
            hunt_from(self, &start, precisely);
        if (is_enough(self, seeds[0]))
            return true;
    }
    return false;
}

static bool has_all_unstable(const silw_modes *found)
{
    const int wanted = found->verdict.unstable_modes;
    return wanted == 0 || (found->count >= wanted && found->modes[wanted - 1].gain > 1);
}

void locate_modes(silw_modes *out, const analyser *self, const placement *at, bool polish)
{
    const int order = self->halfline->edge->order, r = self->interior.r;
    hunt search = {.out = out, .owner = self, .scratch = panel_create(order, r), .polish = polish};
    panel *ring = panel_create(order, r);
    probe_init(&search.closure, self, at);
    if (search.scratch && ring && !hunt_from_section(&search, false)) {
        hunt_along_edge(&search);
        hunt_along_ring(&search, ring);
        if (!has_all_unstable(out))
            hunt_from_section(&search, true);
    }
    probe_clear(&search.closure);
    panel_destroy(search.scratch);
    panel_destroy(ring);
}
