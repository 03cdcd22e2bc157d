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

/* Along a side of a box the weights repeat, but for round-off. One copy stays in the cache. */
static const double same_weight = 1e-11;
enum { LOOK_BACK = 4 };

typedef struct {
    feet *out;
    const layout *grid;
    const silw_problem *problem;
    silw_closure closure;
    size_t ghosts_done;
    bool *served;   /* by node: a ghost that has its foot */
    int *positions; /* by block: 1 + its position in the band, or 0 */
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
    b->served[index] = true;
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
        if (index >= mesh->plane || mesh->kinds[index] != SILW_NODE_GHOST || b->served[index])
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

static void borrow_weights(const feet *all, foot *f, size_t count)
{
    for (int back = 1; back <= LOOK_BACK && back < all->count; back++) {
        const foot *other = f - back;
        bool same = other->node_count == f->node_count && other->ghost_count == f->ghost_count;
        for (size_t k = 0; k < count && same; k++)
            same = fabs(other->weights[k] - f->weights[k]) <= same_weight;
        if (same) {
            free(f->weights);
            f->weights = other->weights;
            f->borrows = true;
            return;
        }
    }
}

/* `x` holds the places of the ghosts on the normal. */
static silw_status set_rows(builder *b, foot *f, const double x[MAX_REACH], silw_error *error)
{
    static const int orders[JET_SIZE][2] = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}};
    feet *all = b->out;
    const fit *p = &b->polynomial;
    f->node_count = (p->count + NODE_GROUP - 1) / NODE_GROUP * NODE_GROUP;
    const int width = foot_groups(all, f) * ROW_GROUP;
    const size_t count = (size_t)width * (size_t)f->node_count;
    f->nodes = malloc((size_t)f->node_count * sizeof(int));
    f->weights = calloc(count, sizeof(double));
    if (!f->nodes || !f->weights)
        return FAIL_NO_MEMORY(error);
    for (int k = 0; k < f->node_count; k++) {
        const size_t index = p->nodes[k < p->count ? k : 0];
        int *position = &b->positions[index / BLOCK];
        if (!*position)
            *position = ++all->band_count;
        f->nodes[k] = (*position - 1) * BLOCK + (int)(index % BLOCK);
        for (int row = 0; row < all->jet_rows + f->ghost_count && k < p->count; row++)
            f->weights[k * width + row] = row < all->jet_rows
                                              ? fit_derivative(p, k, orders[row][0], orders[row][1])
                                              : fit_value(p, k, x[row - all->jet_rows]);
    }
    borrow_weights(all, f, count);
    return SILW_OK;
}

static silw_status add_foot(builder *b, size_t index, silw_error *error)
{
    feet *all = b->out;
    foot *f = &all->list[all->count++];
    *f = (foot){.at = project(b, index), .ghosts = &all->ghosts[b->ghosts_done]};
    const silw_condition_kind kind = f->at.condition->kind;
    const bool oblique = fabs(f->at.normal.x * f->at.normal.y) > same_foot;
    f->reflects = kind == SILW_CONDITION_MIRROR ||
                  (kind == SILW_CONDITION_WALL && is_near_corner(b, &f->at, wall_reach));
    all->mirrored[0] |= kind == SILW_CONDITION_MIRROR && f->at.normal.x != 0;
    all->mirrored[1] |= kind == SILW_CONDITION_MIRROR && f->at.normal.y != 0;
    const bool low = f->reflects || (oblique && is_near_corner(b, &f->at, fit_reach));
    SILW_TRY(
        fit_init(&b->polynomial, &b->grid->mesh, &f->at, b->closure.order, low, all->unit, error));
    double x[MAX_REACH] = {0};
    SILW_TRY(collect_ghosts(x, b, f, index, error));
    return set_rows(b, f, x, error);
}

static band_block block_at(const silw_mesh *mesh, int index)
{
    band_block block = {.index = (size_t)index};
    for (int node = 0; node < BLOCK; node++) {
        const int i = index % mesh->nx + node, j = index / mesh->nx;
        for (int window = 0; window < 4; window++) {
            const int axis = window / 2, side = window % 2;
            bool inside = true;
            for (int k = side - 2; k < side - 2 + WINDOW; k++)
                inside &= mesh_is_interior(mesh, i + k * !axis, j + k * axis);
            block.windows[axis][side] |= (unsigned char)(inside << node);
        }
    }
    return block;
}

static silw_status build(builder *b, silw_error *error)
{
    const silw_mesh *mesh = &b->grid->mesh;
    for (size_t index = 0; index < mesh->plane; index++)
        if (mesh->kinds[index] == SILW_NODE_GHOST && !b->served[index])
            SILW_TRY(add_foot(b, index, error));

    b->out->band = calloc((size_t)b->out->band_count + 1, sizeof(band_block));
    if (!b->out->band)
        return FAIL_NO_MEMORY(error);
    for (int index = 0; index < mesh->nx * mesh->ny; index += BLOCK)
        if (b->positions[index / BLOCK])
            b->out->band[b->positions[index / BLOCK] - 1] = block_at(mesh, index);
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
    bool *served = calloc(mesh->plane, sizeof(bool));
    int *positions = calloc(mesh->plane / BLOCK, sizeof(int));
    builder b = {.out = out,
                 .grid = grid,
                 .problem = problem,
                 .closure = {.kind = method->closure,
                             .order = method->order,
                             .kd = method->kd,
                             .alpha = method->alpha},
                 .served = served,
                 .positions = positions};
    const silw_status status =
        out->list && out->ghosts && served && positions ? build(&b, error) : FAIL_NO_MEMORY(error);
    free(served);
    free(positions);
    return status;
}

void feet_clear(feet *self)
{
    for (int k = 0; k < self->count; k++) {
        free(self->list[k].nodes);
        if (!self->list[k].borrows)
            free(self->list[k].weights);
    }
    free(self->list);
    free(self->ghosts);
    free(self->band);
}
