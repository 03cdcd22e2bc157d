#include "flow/boundary/feet.h"

#include <math.h>
#include <string.h>

#include "flow/boundary/fit.h"

/* In cells. Ghosts whose feet are this close share one, as those behind a side of a box do. */
static const double same_foot = 1e-10;

/* In cells. A corner cuts off part of a stencil within `fit_reach`. Within `tip_reach` of a tip,
 * which a grid line can pass on either side of, a wall reflects. */
static const double fit_reach = 4, tip_reach = 3;

/* A second foot with less of a correction to make is left out: the turn is under 6 degrees. */
static const double least_share = 0.005;

/* Along a side of a box the weights repeat, but for round-off. One copy stays in the cache. */
static const double same_weight = 1e-11;
enum { LOOK_BACK = 4 };

typedef struct {
    feet *out;
    arena *memory;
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

/* h_k at the ghost whose projection is `at`, times `share`. */
static silw_status set_correction(double out[SILW_MAX_FLOW_KD], const builder *b,
                                  const projection *at, double share, silw_error *error)
{
    double correction[SILW_MAX_ORDER] = {0};
    SILW_TRY(silw_closure_correction(correction, &b->closure, at->depth / b->out->unit, error));
    for (int k = 0; k < SILW_MAX_FLOW_KD; k++)
        out[k] = share * correction[k];
    return SILW_OK;
}

static silw_status add_ghost(builder *b, foot *f, size_t index, const projection *at,
                             silw_error *error)
{
    ghost *g = &f->ghosts[f->ghost_count++];
    g->index = index;
    find_image(g, b, at);
    b->served[index] = true;
    b->ghosts_done++;
    return set_correction(g->correction, b, at, 1, error);
}

/* Gives `f` the ghost at `index`, and the later ones on its normal if that is a grid line. */
static silw_status collect_ghosts(builder *b, foot *f, size_t index, silw_error *error)
{
    const silw_mesh *mesh = &b->grid->mesh;
    const projection own = project(b, index);
    const size_t step = fabs(own.normal.x) > fabs(own.normal.y) ? 1 : (size_t)mesh->nx;
    SILW_TRY(add_ghost(b, f, index, &own, error));
    while (f->ghost_count < MAX_REACH) {
        index += step;
        if (index >= mesh->plane || mesh->kinds[index] != SILW_NODE_GHOST || b->served[index])
            break;
        const projection at = project(b, index);
        const silw_point gap = point_add(at.point, -1, own.point);
        if (at.condition != own.condition || hypot(gap.x, gap.y) > same_foot * b->out->unit)
            break;
        SILW_TRY(add_ghost(b, f, index, &at, error));
    }
    return SILW_OK;
}

/* The same weights in one of the last feet, or else a new copy; NULL if memory runs out. */
static const double *store_weights(builder *b, const foot *f, const double *weights, size_t count)
{
    for (int back = 1; back <= LOOK_BACK && back < b->out->count; back++) {
        const foot *other = f - back;
        bool same = other->node_count == f->node_count && other->ghost_count == f->ghost_count;
        for (size_t k = 0; k < count && same; k++)
            same = fabs(other->weights[k] - weights[k]) <= same_weight;
        if (same)
            return other->weights;
    }
    double *copy = arena_take(b->memory, count, sizeof *copy);
    return copy ? memcpy(copy, weights, count * sizeof *copy) : NULL;
}

/* In the frame of its foot. */
static silw_point ghost_place(const builder *b, const foot *f, int number)
{
    const silw_point place = silw_mesh_point(&b->grid->mesh, f->ghosts[number].index);
    const silw_point d = point_add(place, -1, f->at.point);
    return (silw_point){point_dot(f->at.normal, d) / b->out->unit,
                        point_cross(f->at.normal, d) / b->out->unit};
}

static silw_status set_rows(builder *b, foot *f, silw_error *error)
{
    static const int orders[JET_SIZE][2] = {{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}};
    feet *all = b->out;
    const fit *p = &b->polynomial;
    f->node_count = (p->count + NODE_GROUP - 1) / NODE_GROUP * NODE_GROUP;
    const int width = foot_groups(all, f) * ROW_GROUP;
    double weights[MAX_ROWS * FIT_MAX_NODES] = {0};
    f->nodes = arena_take(b->memory, (size_t)f->node_count, sizeof(int));
    if (!f->nodes)
        return FAIL_NO_MEMORY(error);
    for (int k = 0; k < f->node_count; k++) {
        const size_t index = p->nodes[k < p->count ? k : 0];
        int *position = &b->positions[index / BLOCK];
        if (!*position)
            *position = ++all->band_count;
        f->nodes[k] = (*position - 1) * BLOCK + (int)(index % BLOCK);
        for (int row = 0; row < all->jet_rows + f->ghost_count && k < p->count; row++)
            weights[k * width + row] =
                row < all->jet_rows ? fit_derivative(p, k, orders[row][0], orders[row][1])
                                    : fit_value(p, k, ghost_place(b, f, row - all->jet_rows));
    }
    f->weights = store_weights(b, f, weights, (size_t)width * (size_t)f->node_count);
    return f->weights ? SILW_OK : FAIL_NO_MEMORY(error);
}

/* Gives `f` its place and its polynomial. A foot that reflects uses only the nearest node. */
static silw_status place_foot(builder *b, foot *f, projection at, silw_error *error)
{
    const silw_mesh *mesh = &b->grid->mesh;
    const corner_kind corner =
        f->reflects ? CORNER_TIP : corner_near(b->problem, mesh, &at, fit_reach);
    f->at = f->reflects ? at : corner_keep_off(b->problem, mesh, at);
    return fit_init(&b->polynomial, mesh, &f->at, b->closure.order, corner, b->out->unit, error);
}

static silw_status add_foot(builder *b, size_t index, silw_error *error)
{
    feet *all = b->out;
    const projection at = project(b, index);
    const silw_condition_kind kind = at.condition->kind;
    foot *f = &all->list[all->count++];
    *f = (foot){.ghosts = &all->ghosts[b->ghosts_done]};
    f->reflects = kind == SILW_CONDITION_MIRROR ||
                  (kind == SILW_CONDITION_WALL &&
                   corner_near(b->problem, &b->grid->mesh, &at, tip_reach) == CORNER_TIP);
    all->mirrored[0] |= kind == SILW_CONDITION_MIRROR && at.normal.x != 0;
    all->mirrored[1] |= kind == SILW_CONDITION_MIRROR && at.normal.y != 0;
    SILW_TRY(place_foot(b, f, at, error));
    SILW_TRY(collect_ghosts(b, f, index, error));
    return set_rows(b, f, error);
}

/* As far as the two normals agree, the first foot has made the correction already. */
static silw_status add_second_foot(builder *b, ghost *g, const projection *first, silw_error *error)
{
    const silw_mesh *mesh = &b->grid->mesh;
    const projection at = geometry_project_other(b->problem, first, silw_mesh_point(mesh, g->index),
                                                 mesh_cell_size(mesh));
    const double share = 1 - larger(point_dot(first->normal, at.normal), 0);
    if (at.depth >= 0 || !given_by(at.condition) || share < least_share)
        return SILW_OK;
    foot *f = &b->out->list[b->out->count++];
    g->second = f;
    SILW_TRY(set_correction(g->second_correction, b, &at, share, error));
    SILW_TRY(place_foot(b, f, at, error));
    return set_rows(b, f, error);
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
    for (int k = 0, count = b->out->count; k < count; k++) {
        const foot *f = &b->out->list[k];
        for (int p = 0; p < f->ghost_count && !f->reflects; p++)
            SILW_TRY(add_second_foot(b, &f->ghosts[p], &f->at, error));
    }

    b->out->band = arena_take(b->memory, (size_t)b->out->band_count + 1, sizeof(band_block));
    if (!b->out->band)
        return FAIL_NO_MEMORY(error);
    for (int index = 0; index < mesh->nx * mesh->ny; index += BLOCK)
        if (b->positions[index / BLOCK])
            b->out->band[b->positions[index / BLOCK] - 1] = block_at(mesh, index);
    return SILW_OK;
}

silw_status feet_init(feet *out, arena *memory, const layout *grid, const silw_problem *problem,
                      const silw_flow_method *method, silw_error *error)
{
    const silw_mesh *mesh = &grid->mesh;
    *out = (feet){.unit = mesh->dimensions == 1 ? mesh->dx : hypot(mesh->dx, mesh->dy),
                  .jet_rows = method->kd * (method->kd + 1) / 2,
                  .list = arena_take(memory, 2 * mesh->ghosts, sizeof(foot)),
                  .ghosts = arena_take(memory, mesh->ghosts, sizeof(ghost))};
    arena temporary = {0};
    builder b = {.out = out,
                 .memory = memory,
                 .grid = grid,
                 .problem = problem,
                 .closure = {.kind = method->closure,
                             .order = method->order,
                             .kd = method->kd,
                             .alpha = method->alpha},
                 .served = arena_take(&temporary, mesh->plane, sizeof(bool)),
                 .positions = arena_take(&temporary, mesh->plane / BLOCK, sizeof(int))};
    const silw_status status =
        memory->failed || temporary.failed ? FAIL_NO_MEMORY(error) : build(&b, error);
    arena_clear(&temporary);
    return status;
}
