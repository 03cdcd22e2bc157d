#include "stability/determinant/axis.h"

#include <math.h>

#include "scheme/cauchy/circle.h"
#include "stability/determinant/winding/winding.h"
#include "stability/determinant/zeros.h"

/* A panel with a larger |z| at every point lies outside the region, where no zero is. */
#define WELL_OUTSIDE 1.05

/* A point is near a panel if the way past it, from end to end, is at most this much longer. */
#define NEAR_PANEL 1.5

/* The half disc's radius, over the largest |s| of the edge: no zero is near its arc. */
#define WIDER 2

/* The half-plane itself, for a region that has no bound. */
static edge_shape semidiscrete_edge(const contour *path)
{
    if (symbol_gain(path->interior, -POLYNOMIAL_INFINITY, NULL) < FAR_GAIN)
        return (edge_shape){EDGE_OF_HALF_PLANE, 1, 0};
    double widest = 0;
    for (int i = 0; i < path->count; i++)
        for (int k = 0; k < PANEL_POINTS; k++)
            widest = fmax(widest, wide_abs(path->panels[i]->points[k].s));
    return (edge_shape){EDGE_OF_HALF_DISC, 1, WIDER * widest};
}

/* A small island can lie between the panel's points, but then the points of its edge are near. */
static bool is_near_region(const contour *region, const panel *points)
{
    for (int k = 0; k < PANEL_POINTS; k++)
        if (symbol_gain(region->interior, points->points[k].s, NULL) < WELL_OUTSIDE)
            return true;
    const wide first = points->points[0].s, last = points->points[PANEL_SEGMENTS].s;
    for (int i = 0; i < region->count; i++) {
        const wide s = region->panels[i]->points[0].s;
        if (wide_abs(s - first) + wide_abs(s - last) < NEAR_PANEL * wide_abs(last - first))
            return true;
    }
    return false;
}

void axis_adopt(solver *self)
{
    if (!solver_can_search(self))
        return;
    self->halfline->tries_outer = false;
    self->interior_stable = circle_is_semidiscrete_stable(&self->problem.exact);
    if (!self->interior_stable)
        return;
    contour *region = self->halfline->edge;
    contour *axis;
    self->obstacle = contour_create(&axis, &self->problem.interior, region->detail,
                                    semidiscrete_edge(region), self->problem.memory);
    if (self->obstacle)
        return;
    axis->watched_count = 0;
    for (int i = 0; i < axis->count; i++)
        if (is_near_region(region, axis->panels[i]))
            axis->watched[axis->watched_count++] = axis->panels[i];
    self->halfline->edge = axis;
    contour_destroy(region);
}

static bool find_zero_on_axis(wide *s, const solver *self, const placement *at)
{
    const symbol_point *touch = winding_touch(self, at);
    if (!touch)
        return false;
    symbol_point point = *touch;
    refiner tools;
    const bool refined =
        refiner_init(&tools, self, at) && isfinite(refine_zero(&point, &tools, true, true));
    refiner_clear(&tools);
    *s = wide_make(0, fabsl(cimagl(refined ? point.s : touch->s)));
    return true;
}

bool axis_find_zero(wide *s, const solver *self, const placement *at)
{
    silw_modes found = {0};
    locate_modes(&found, self, at, true);
    const silw_mode *best = NULL;
    for (const silw_mode *mode = found.modes; mode < found.modes + found.count; mode++)
        if (mode->s.re > (best ? best->s.re : mode->error))
            best = mode;
    if (!best)
        return find_zero_on_axis(s, self, at);
    *s = wide_make(best->s.re, fabs(best->s.im));
    return true;
}
