#include "solver/feet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solver/fit.h"

/* In cells. Ghosts whose feet are this close share one, as those behind a side of a box do. */
static const double same_foot = 1e-10;

/* A corner turns the normal by this many radians more than the curvature explains. */
static const double corner_angle = 0.6;

/* In cells. A corner cuts off part of a stencil, and a quartic on the rest lets noise grow unless
 * the side runs along the grid. So within `fit_reach` of one the degree is 2, and within
 * `wall_reach` a wall reflects. */
static const double fit_reach = 6, wall_reach = 3;
enum { CORNER_DEGREE = 2 };

typedef struct {
    feet *out;
    const layout *grid;
    const silw_problem *problem;
    silw_closure closure;
    size_t ghosts_done;
    int *marks; /* by node: 1 at a ghost that has a foot; 1 + its position at a node of the band */
    fit polynomial;
} builder;

static projection project(const builder *b, size_t index)
{
    const silw_mesh *mesh = &b->grid->mesh;
    return geometry_project(b->problem, silw_mesh_point(mesh, index), mesh_cell_size(mesh));
}

static void find_image(ghost *g, const builder *b, const projection *at)
{
    const silw_mesh *mesh = &b->grid->mesh;
    const silw_point image = point_add(at->point, -at->depth, at->normal);
    g->image_count = mesh_interpolate(g->image, g->image_weights, mesh, image);
    if (!g->image_count) {
        g->image_count = 1;
        g->image[0] = b->polynomial.nodes[0];
        g->image_weights[0] = 1;
    }
    double depth = 0;
    for (int k = 0; k < g->image_count; k++) {
        const silw_point from_foot = point_add(silw_mesh_point(mesh, g->image[k]), -1, at->point);
        depth += g->image_weights[k] * point_dot(from_foot, at->normal);
    }
    g->image_ratio = depth > -at->depth ? at->depth / depth : -1;
}

static silw_status add_ghost(double *x, builder *b, foot *f, size_t index, const projection *at,
                             silw_error *error)
{
    double correction[SILW_MAX_ORDER] = {0};
    *x = at->depth / b->out->unit;
    SILW_TRY(silw_closure_correction(correction, &b->closure, *x, error));
    ghost *g = &f->ghosts[f->ghost_count++];
    g->index = index;
    memcpy(g->correction, correction, sizeof g->correction);
    find_image(g, b, at);
    b->marks[index] = 1;
    b->ghosts_done++;
    return SILW_OK;
}

/* Gives `f` the ghost at `index`, and the later ones on its normal if that is a grid line. */
static silw_status collect_ghosts(double x[MAX_REACH], builder *b, foot *f, size_t index,
                                  silw_error *error)
{
    const silw_mesh *mesh = &b->grid->mesh;
    const size_t step = fabs(f->at.normal.x) > fabs(f->at.normal.y) ? 1 : (size_t)mesh->nx;
    SILW_TRY(add_ghost(&x[0], b, f, index, &f->at, error));
    while (f->ghost_count < MAX_REACH) {
        index += step;
        if (index >= mesh->plane || mesh->kinds[index] != SILW_NODE_GHOST || b->marks[index])
            break;
        const projection at = project(b, index);
        const silw_point gap = point_add(at.point, -1, f->at.point);
        if (at.condition != f->at.condition || hypot(gap.x, gap.y) > same_foot * b->out->unit)
            break;
        SILW_TRY(add_ghost(&x[f->ghost_count], b, f, index, &at, error));
    }
    return SILW_OK;
}

static bool is_near_corner(const builder *b, const projection *at, double cells)
{
    const silw_mesh *mesh = &b->grid->mesh;
    const double cell = mesh_cell_size(mesh);
    if (mesh->dimensions == 1)
        return false;
    const double bend = fabs(at->curvature) * cell;
    const double least_cosine = cos(atan(cells * bend) + corner_angle);
    bool near = bend > corner_angle;
    for (int side = -1; side <= 1; side += 2) {
        const silw_point probe = point_add(at->point, side * cells * cell, point_turn(at->normal));
        near |=
            point_dot(geometry_project(b->problem, probe, cell).normal, at->normal) < least_cosine;
    }
    return near;
}

static silw_status add_foot(builder *b, size_t index, silw_error *error)
{
    static const int orders[JET_SIZE][2] = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}};
    feet *all = b->out;
    foot *f = &all->list[all->count++];
    const fit *p = &b->polynomial;
    double x[MAX_REACH] = {0};
    *f = (foot){.at = project(b, index), .ghosts = &all->ghosts[b->ghosts_done]};
    const silw_condition_kind kind = f->at.condition->kind;
    const bool oblique = fabs(f->at.normal.x * f->at.normal.y) > same_foot;
    const int degree =
        oblique && is_near_corner(b, &f->at, fit_reach) ? CORNER_DEGREE : b->closure.order - 1;
    f->reflects = kind == SILW_CONDITION_MIRROR ||
                  (kind == SILW_CONDITION_WALL && is_near_corner(b, &f->at, wall_reach));
    SILW_TRY(fit_init(&b->polynomial, &b->grid->mesh, &f->at, degree, all->unit, error));
    SILW_TRY(collect_ghosts(x, b, f, index, error));

    f->node_count = p->count;
    f->nodes = malloc((size_t)p->count * sizeof(int));
    f->weights = calloc((size_t)(foot_groups(all, f) * p->count * ROW_GROUP), sizeof(double));
    if (!f->nodes || !f->weights)
        return FAIL_NO_MEMORY(error);
    for (int k = 0; k < p->count; k++) {
        if (!b->marks[p->nodes[k]])
            b->marks[p->nodes[k]] = ++all->band_count;
        f->nodes[k] = b->marks[p->nodes[k]] - 1;
        for (int row = 0; row < all->jet_rows + f->ghost_count; row++)
            f->weights[(row / ROW_GROUP * p->count + k) * ROW_GROUP + row % ROW_GROUP] =
                row < all->jet_rows ? fit_derivative(p, k, orders[row][0], orders[row][1])
                                    : fit_value(p, k, x[row - all->jet_rows]);
    }
    return SILW_OK;
}

static size_t find_window(const silw_mesh *mesh, int i, int j, int axis)
{
    static const int starts[WINDOW] = {-1, -2, 0, -3}; /* the most central first */
    const int di = !axis, dj = axis;
    for (int s = 0; s < WINDOW; s++) {
        bool inside = true;
        for (int k = starts[s]; k < starts[s] + WINDOW; k++)
            inside &= mesh_is_interior(mesh, i + k * di, j + k * dj);
        if (inside)
            return (size_t)((j + starts[s] * dj) * mesh->nx + i + starts[s] * di);
    }
    return 0;
}

static silw_status build(builder *b, silw_error *error)
{
    const silw_mesh *mesh = &b->grid->mesh;
    for (size_t index = 0; index < mesh->plane; index++)
        if (mesh->kinds[index] == SILW_NODE_GHOST && !b->marks[index])
            SILW_TRY(add_foot(b, index, error));

    b->out->band = calloc((size_t)b->out->band_count + 1, sizeof(band_node));
    if (!b->out->band)
        return FAIL_NO_MEMORY(error);
    for (int index = 0; index < mesh->nx * mesh->ny; index++) {
        if (mesh->kinds[index] != SILW_NODE_INTERIOR || !b->marks[index])
            continue;
        band_node *node = &b->out->band[b->marks[index] - 1];
        node->index = (size_t)index;
        for (int axis = 0; axis < 2; axis++)
            node->window[axis] = find_window(mesh, index % mesh->nx, index / mesh->nx, axis);
    }
    return SILW_OK;
}

silw_status feet_init(feet *out, const layout *grid, const silw_problem *problem,
                      const silw_flow_method *method, silw_error *error)
{
    const silw_mesh *mesh = &grid->mesh;
    *out = (feet){.unit = mesh->dimensions == 1 ? mesh->dx : hypot(mesh->dx, mesh->dy),
                  .jet_rows = method->kd * (method->kd + 1) / 2,
                  .list = calloc(mesh->ghosts, sizeof(foot)),
                  .ghosts = calloc(mesh->ghosts, sizeof(ghost))};
    int *marks = calloc(mesh->plane, sizeof(int));
    builder b = {.out = out,
                 .grid = grid,
                 .problem = problem,
                 .closure = {.kind = method->closure,
                             .order = method->order,
                             .kd = method->kd,
                             .alpha = method->alpha},
                 .marks = marks};
    const silw_status status =
        out->list && out->ghosts && marks ? build(&b, error) : FAIL_NO_MEMORY(error);
    free(marks);
    return status;
}

void feet_clear(feet *self)
{
    for (int k = 0; k < self->count; k++) {
        free(self->list[k].nodes);
        free(self->list[k].weights);
    }
    free(self->list);
    free(self->ghosts);
    free(self->band);
}
