#include "stability/contour/contour.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The determinant is a polynomial of degree m in each root. Panels are halved until no root moves
 * by more than ROOT_STEP / (m + 2) between points, so that no feature of it falls between them. */
#define ROOT_STEP 1.0

/* A root moves like a square root where the edge touches a branch point, and never gets slow. */
enum { MAX_GRADING = 24 };

/* Second differences can be trusted on a panel that keeps this many of its longest segments from
 * every branch point: a square root's curvature then changes by less than 2 from one to the next.
 */
#define SMOOTH_DISTANCE 2.5L

static bool is_rough(const contour *self, const panel *points)
{
    long double longest = 0;
    for (int i = 0; i < PANEL_SEGMENTS; i++) {
        const long double length = wide_norm(points->points[i + 1].s - points->points[i].s);
        longest = length > longest ? length : longest;
    }
    for (int k = 0; k < self->singular_count; k++)
        for (int i = 0; i < PANEL_POINTS; i++)
            if (wide_norm(points->points[i].s - self->singular[k]) <
                SMOOTH_DISTANCE * SMOOTH_DISTANCE * longest)
                return true;
    return false;
}

static const char out_of_memory[] = "out of memory";
static const char no_roots[] =
    "the roots of the interior's symbol cannot be found at a point of the stability region's edge";

/* The points of a panel, from a point of the edge at or before its start. Returns NULL, or why they
 * cannot be found. */
static const char *lay_panel(panel **out, const contour *self, edge_point at,
                             const symbol_point *nearby, long double from, long double to)
{
    panel *fresh = panel_create(self->detail.order, self->interior, self->memory);
    if (!fresh)
        return out_of_memory;
    fresh->from = from;
    fresh->to = to;
    for (int i = 0; i < PANEL_POINTS; i++) {
        const long double phi = i == PANEL_SEGMENTS ? to : from + (to - from) * i / PANEL_SEGMENTS;
        const bool is_on_edge = edge_advance(&at, &self->path, phi);
        if (!is_on_edge || !symbol_solve(fresh->points + i, self->interior, at.s,
                                         edge_outward(&self->path, at), nearby)) {
            panel_destroy(fresh);
            const char *lost = is_on_edge ? NULL : edge_obstacle(&self->path);
            return lost ? lost : no_roots;
        }
        nearby = fresh->points + i;
    }
    fresh->is_rough = is_rough(self, fresh);
    *out = fresh;
    return NULL;
}

static const char *lay_half(panel **out, const contour *self, const panel *whole, int which)
{
    const long double span = whole->to - whole->from, middle = whole->from + span / 2;
    const int nearest = which * (PANEL_SEGMENTS / 2);
    const edge_point at = {whole->points[nearest].s, whole->from + span * nearest / PANEL_SEGMENTS};
    return lay_panel(out, self, at, whole->points + nearest, which ? middle : whole->from,
                     which ? whole->to : middle);
}

void contour_tabulate(const contour *self, panel *points)
{
    if (points->order)
        self->detail.tables->tabulate(points, self->interior);
}

panel *contour_half(const contour *self, panel *whole, int which)
{
    panel *fresh;
    if (!whole->halves[which] && !lay_half(&fresh, self, whole, which)) {
        fresh->number = whole->number;
        contour_tabulate(self, fresh);
        MEMORY_PUBLISH(whole->halves + which, fresh, panel_destroy);
    }
    return whole->halves[which];
}

/* In the far field the roots creep to their limits, and their products are as good as there. */
static bool roots_stay_near(const contour *self, const symbol_point *a, const symbol_point *b)
{
    const long double limit = ROOT_STEP / (self->detail.degree + 2);
    const long double far = SYMBOL_FAR_FIELD * SYMBOL_FAR_FIELD;
    for (int i = 0; i < self->interior->r && fminl(wide_norm(a->s), wide_norm(b->s)) < far; i++) {
        const symbol_field *field = symbol_field_of(self->interior, i);
        bool near = false;
        for (int j = 0; j < field->r && !near; j++) {
            const int other = field->first_root + (i - field->first_root + j) % field->r;
            near = wide_norm(a->roots[i] - b->roots[other]) < limit * limit;
        }
        if (!near)
            return false;
    }
    return true;
}

const panel *contour_twin(const contour *self, panel *points, int which, const contour *other)
{
    if (points->twins[which])
        return points->twins[which];
    panel *twin = panel_create(other->detail.order, other->interior, other->memory);
    const long double scale = (long double)self->interior->time.cfl / other->interior->time.cfl;
    for (int i = 0; twin && i < PANEL_POINTS; i++) {
        const edge_point at = {points->points[i].s,
                               points->from + (points->to - points->from) * i / PANEL_SEGMENTS};
        if (!symbol_solve(twin->points + i, other->interior, scale * at.s,
                          edge_outward(&self->path, at), points->points + i) ||
            !roots_stay_near(self, points->points + i, twin->points + i)) {
            panel_destroy(twin);
            return NULL;
        }
    }
    if (twin) {
        twin->is_rough = is_rough(other, twin);
        contour_tabulate(other, twin);
    }
    return points->twins[which] = twin;
}

static bool is_fine_enough(const contour *self, const panel *points)
{
    const long double step = (points->to - points->from) / PANEL_SEGMENTS;
    for (int i = 0; i < PANEL_SEGMENTS; i++)
        if (!roots_stay_near(self, points->points + i, points->points + i + 1) ||
            !edge_is_direct(&self->path, points->from + i * step, points->from + (i + 1) * step))
            return false;
    return true;
}

/* Adds the panel or its halves, and takes it over. Returns NULL, or why it cannot. */
static const char *add_graded(contour *self, panel *points, int depth)
{
    const char *obstacle = self->count < CONTOUR_MAX_PANELS
                               ? NULL
                               : "the edge of the stability region needs more points than the "
                                 "half-line method takes";
    if (!obstacle && (depth == MAX_GRADING || is_fine_enough(self, points))) {
        contour_tabulate(self, points);
        points->number = self->count;
        self->watched[self->watched_count++] = self->panels[self->count++] = points;
        return NULL;
    }
    for (int which = 0; which < 2 && !obstacle; which++) {
        panel *half;
        obstacle = lay_half(&half, self, points, which);
        obstacle = obstacle ? obstacle : add_graded(self, half, depth + 1);
    }
    panel_destroy(points);
    return obstacle;
}

static const char *add_arcs(contour *self)
{
    const int per_arc = self->path.count == 1 ? 4 : 2;
    const symbol_point *nearby = NULL;
    for (int arc = 0; arc < self->path.count; arc++) {
        edge_point at = self->path.arcs[arc];
        for (int i = 0; i < per_arc; i++) {
            const long double to = at.phi + EDGE_PI / per_arc;
            panel *part;
            const char *obstacle = lay_panel(&part, self, at, nearby, at.phi, to);
            obstacle = obstacle ? obstacle : add_graded(self, part, 0);
            if (obstacle)
                return obstacle;
            nearby = self->panels[self->count - 1]->points + PANEL_SEGMENTS;
            at = (edge_point){nearby->s, to};
        }
    }
    return NULL;
}

static const char *surround_specks(contour *self)
{
    for (int k = 0; k < self->path.speck_count; k++) {
        panel *round = self->specks[k] =
            panel_create(self->detail.order, self->interior, self->memory);
        if (!round)
            return out_of_memory;
        for (int i = 0; i < PANEL_POINTS; i++) {
            const wide s = self->path.specks[k] *
                           (1 + EDGE_SPECK_REACH * cexp(2 * M_PI * I * i / PANEL_POINTS));
            if (!symbol_solve(round->points + i, self->interior, s, 0, NULL))
                return no_roots;
        }
        contour_tabulate(self, round);
    }
    return NULL;
}

static bool find_singular_points(contour *self)
{
    int found = self->path.critical_count;
    memcpy(self->singular, self->path.critical_points, (size_t)found * sizeof *self->singular);
    for (int f = 0; f < self->interior->fields && found >= 0; f++) {
        self->singular_count += found;
        found =
            symbol_branch_points(self->singular + self->singular_count, self->interior->field + f);
    }
    self->singular_count += found;
    return found >= 0;
}

const char *contour_create(contour **out, const symbol *interior, contour_detail detail,
                           edge_shape shape, memory_watch *memory)
{
    contour *self = *out = memory_take(memory, sizeof *self);
    if (!self)
        return out_of_memory;
    *self = (contour){.interior = interior, .detail = detail, .memory = memory};
    const char *obstacle = edge_trace(&self->path, &interior->time, shape);
    if (!obstacle && !find_singular_points(self))
        obstacle = "LAPACK cannot find the branch points of the interior's symbol";
    obstacle = obstacle ? obstacle : add_arcs(self);
    obstacle = obstacle ? obstacle : surround_specks(self);
    if (obstacle) {
        contour_destroy(self);
        *out = NULL;
    }
    return obstacle;
}

const char *contour_create_like(contour **out, const contour *model, double level)
{
    const edge_shape shape = {model->path.shape.kind, level, model->path.shape.radius};
    return contour_create(out, model->interior, model->detail, shape, model->memory);
}

void contour_destroy(contour *self)
{
    for (int i = 0; self && i < self->count; i++)
        panel_destroy(self->panels[i]);
    for (int k = 0; self && k < self->path.speck_count; k++)
        panel_destroy(self->specks[k]);
    free(self);
}
