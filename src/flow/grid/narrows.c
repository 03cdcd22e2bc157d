#include "flow/grid/narrows.h"

#include <math.h>

#include "flow/grid/cuts.h"

/* Two normals face each other when their dot product is below this: the sides then meet at under
 * 45 degrees, or not at all. */
static const double opposed = -0.71;

/* In cells. Points this close are one, and a smaller coordinate is printed as 0. */
static const double same_point = 0.01, noise = 1e-9;

typedef struct {
    const layout *grid;
    const silw_problem *problem;
    double cell;
    silw_point place; /* the narrowest so far that is too thin */
    double width;     /* infinite with none */
    bool is_body;
    bool has_cut[SILW_MAX_SHAPES];
} search;

static double distance_between(silw_point a, silw_point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

/* Between a body and the outer boundary, the place is named on the body. */
static void keep_thinner(search *s, const projection *a, const projection *b, bool is_body)
{
    const silw_point on_a = geometry_clamp(a, a->point), on_b = geometry_clamp(b, b->point);
    const double width = distance_between(on_a, on_b);
    /* Past a sharp tip, the continuation of a piece can be near where the piece is not. */
    if (width >= s->width || width >= (2 * s->grid->reach + 1) * s->cell)
        return;
    s->place = b->shape->complement && !a->shape->complement ? on_b : on_a;
    s->width = width;
    s->is_body = is_body;
}

/* Two straight sides that face each other and meet are too near at their tip on every grid. */
static silw_status check_tip(const search *s, const projection *a, const projection *b,
                             bool is_body, silw_error *error)
{
    const double sine = point_cross(a->normal, b->normal);
    if (a->curvature != 0 || b->curvature != 0 || fabs(sine) < noise)
        return SILW_OK;
    const double along = point_dot(point_add(b->point, -1, a->point), b->normal) / sine;
    const silw_point tip = point_add(a->point, along, point_turn(a->normal));
    if (fabs(silw_problem_depth(s->problem, tip)) > same_point * s->cell ||
        distance_between(geometry_clamp(a, tip), geometry_clamp(b, tip)) > same_point * s->cell)
        return SILW_OK;
    return SILW_FAIL(
        error, SILW_EDOMAIN,
        "the tip at (%.6g, %.6g) is too sharp for any grid: its angle is %.3g degrees, "
        "and the least is 45 %s; cut it off where it is %.3g wide (%d cells)",
        fabs(tip.x) < noise * s->cell ? 0 : tip.x, fabs(tip.y) < noise * s->cell ? 0 : tip.y,
        asin(fabs(sine)) * 180 / M_PI,
        !is_body ? "for a notch that the flow fills" : "except at walls in silw's own solver",
        (2 * s->grid->reach + 1) * s->cell, 2 * s->grid->reach + 1);
}

/* Walks along the normal at `foot`: into the body as far as ghosts go, and as far into the domain.
 * Meeting the opposite side's normal means that the middle has been passed. */
static silw_status check_normal(search *s, const projection *foot, silw_error *error)
{
    const silw_mesh *mesh = &s->grid->mesh;
    const double step = fmax(fabs(foot->normal.x) * mesh->dx, fabs(foot->normal.y) * mesh->dy) / 2;
    for (int k = 1 - 2 * s->grid->reach; k < 2 * s->grid->reach; k++) {
        const silw_point probe = point_add(foot->point, k * step, foot->normal);
        const projection other = geometry_project(s->problem, probe, s->cell);
        if (!k || point_dot(other.normal, foot->normal) >= opposed)
            continue;
        const bool is_body = k < 0 || point_dot(point_add(foot->point, -1, other.point),
                                                other.normal) < -noise * s->cell;
        if (is_body && s->grid->for_solver && is_closed(foot->condition) &&
            (is_closed(other.condition) || other.shape != foot->shape))
            continue;
        SILW_TRY(check_tip(s, foot, &other, is_body, error));
        keep_thinner(s, foot, &other, is_body);
    }
    return SILW_OK;
}

static silw_status check_node(search *s, size_t index, silw_error *error)
{
    const projection foot =
        geometry_project(s->problem, silw_mesh_point(&s->grid->mesh, index), s->cell);
    if (fabs(silw_problem_depth(s->problem, foot.point)) > same_point * s->cell)
        return SILW_OK; /* on the continuation of a piece */
    SILW_TRY(check_normal(s, &foot, error));
    if (foot.shape->complement && !s->has_cut[foot.shape - s->problem->shapes] &&
        geometry_is_within(foot.shape, foot.point, 2 * s->cell))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "a body is too thin for the grid near (%.6g, %.6g), where no grid line "
                         "meets it: refine the grid until a cell is shorter than the body along "
                         "x or y",
                         foot.point.x, foot.point.y);
    return SILW_OK;
}

/* A rectangle's sides are left, right, bottom and top. */
static silw_point middle_of_side(const silw_shape *shape, int piece)
{
    if (shape->kind == SILW_SHAPE_POLYGON) {
        const silw_point from = shape->vertices[piece];
        const silw_point to = shape->vertices[(piece + 1) % shape->vertex_count];
        return point_add(from, 0.5, point_add(to, -1, from));
    }
    const silw_point centre =
        point_add(shape->lower, 0.5, point_add(shape->upper, -1, shape->lower));
    const silw_point end = piece % 2 ? shape->upper : shape->lower;
    return piece < 2 ? (silw_point){end.x, centre.y} : (silw_point){centre.x, end.y};
}

/* No node need be nearest to the end of a thin plate, or to a face of a slit. So the flow in front
 * of each straight side is crossed too. Sides that touch have no gap. */
static void check_side(search *s, silw_point middle)
{
    const silw_mesh *mesh = &s->grid->mesh;
    const projection foot = geometry_project(s->problem, middle, s->cell);
    const double step = fmax(fabs(foot.normal.x) * mesh->dx, fabs(foot.normal.y) * mesh->dy);
    const silw_point from = point_add(middle, same_point * s->cell, foot.normal);
    const silw_point to = point_add(middle, (2 * s->grid->reach - 1) * step, foot.normal);
    projection other;
    if (fabs(foot.depth) < noise * s->cell && silw_problem_depth(s->problem, from) > 0 &&
        geometry_crossing(&other, s->problem, from, to, s->cell) &&
        point_dot(other.normal, foot.normal) < opposed)
        keep_thinner(s, &foot, &other, false);
}

static void check_sides(search *s, const silw_shape *shape)
{
    if (shape->kind != SILW_SHAPE_RECTANGLE && shape->kind != SILW_SHAPE_POLYGON)
        return;
    for (int piece = 0; piece < shape_piece_count(shape); piece++)
        check_side(s, middle_of_side(shape, piece));
}

silw_status narrows_check(const layout *grid, const silw_problem *problem, silw_error *error)
{
    search s = {grid, problem, mesh_cell_size(&grid->mesh), .width = INFINITY};
    for (int k = 0; k < grid->cut_count; k++)
        s.has_cut[grid->cuts[k].at.shape - problem->shapes] = true;
    for (size_t index = 0; index < grid->mesh.plane && grid->mesh.dimensions == 2; index++)
        if (grid->marks[index] & MARK_BY_BOUNDARY)
            SILW_TRY(check_node(&s, index, error));
    for (int k = 0; k < problem->shape_count && grid->own_count; k++)
        check_sides(&s, &problem->shapes[k]);
    if (!isfinite(s.width))
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "%s is too thin for the grid near (%.6g, %.6g): it is about %.3g wide, and "
                     "needs %d cells. Refine the grid, or if its sides touch, cut it off where it "
                     "is %.3g wide",
                     s.is_body ? "a body" : "a gap", s.place.x, s.place.y, s.width,
                     2 * grid->reach + 1, (2 * grid->reach + 1) * s.cell);
}
