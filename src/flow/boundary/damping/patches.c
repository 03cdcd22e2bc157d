/* Lays out the patches of the damping. */
#include <stdlib.h>
#include <string.h>

#include "flow/boundary/damping/damping.h"
#include "flow/grid/corner.h"

/* About four nodes for each term of the polynomial: with fewer, too little is left to damp. On a
 * line, two more than the terms. */
enum { THIRD_ORDER_NODES = 26, FIFTH_ORDER_NODES = 60, SPARE_NODES = 2 };

/* In cells: how far apart the centres are at third and fifth order, which is about half the radius
 * of a patch; and how far from a corner they belong to it. */
static const double third_order_spacing = 2.1, fifth_order_spacing = 2.9, corner_reach = 4.5;

/* A monomial that keeps less than this part of its length, once those before it are taken out,
 * depends on them over the patch. */
static const double dependent_share = 1e-8;

typedef struct {
    size_t index;
    patch_kind kind;
    int degree;
    long eccentricity; /* from the middle of the domain: twice the distance in cells, squared */
} candidate;

typedef struct {
    damping *out;
    arena *memory;
    const layout *grid;
    const silw_mesh *mesh;
    const silw_problem *problem;
    int order, wanted;
    candidate *candidates;
    bool *crowded; /* by index: too near to a centre to be one */
    int *tally;    /* by index: the patches that a node is in */
    int *heads;    /* by index and then by link: see list_patch_feet */
} builder;

static double dot(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int k = 0; k < count; k++)
        sum += a[k] * b[k];
    return sum;
}

/* Gram-Schmidt, twice over: it keeps the constant first, and drops what a thin patch cannot tell
 * apart. */
static void add_monomial(patch_shape *shape, const node_step *nodes, int x_power, int y_power)
{
    double *q = shape->basis[shape->terms];
    for (int k = 0; k < shape->count; k++)
        q[k] = pow(nodes[k].i, x_power) * pow(nodes[k].j, y_power);
    const double length = sqrt(dot(q, q, shape->count));
    for (int pass = 0; pass < 2 * shape->terms; pass++) {
        const double *earlier = shape->basis[pass % shape->terms];
        const double along = dot(q, earlier, shape->count);
        for (int k = 0; k < shape->count; k++)
            q[k] -= along * earlier[k];
    }
    const double left = sqrt(dot(q, q, shape->count));
    const bool independent = left > dependent_share * length;
    for (int k = 0; k < shape->count; k++)
        q[k] = independent ? q[k] / left : 0;
    shape->terms += independent;
}

/* That of an earlier patch with the same nodes, or else a new one; NULL if memory runs out. */
static const patch_shape *find_shape(builder *b, const candidate *c)
{
    node_step nodes[PATCH_MAX_NODES] = {{0}};
    int offsets[PATCH_MAX_NODES] = {0};
    const int count = nearest_in_sight(nodes, b->grid, c->index, b->wanted, PATCH_MAX_NODES);
    for (int k = 0; k < count; k++)
        offsets[k] = nodes[k].j * b->mesh->nx + nodes[k].i;
    for (int k = b->out->count - 1; k >= 0; k--) {
        const patch_shape *earlier = b->out->patches[k].shape;
        if (earlier->degree == c->degree && memcmp(earlier->offsets, offsets, sizeof offsets) == 0)
            return earlier;
    }
    patch_shape *shape = arena_take(b->memory, 1, sizeof *shape);
    if (!shape)
        return NULL;
    *shape = (patch_shape){.count = count, .degree = c->degree};
    memcpy(shape->offsets, offsets, sizeof offsets);
    for (int degree = 0; degree <= c->degree; degree++)
        for (int y_power = 0; y_power <= degree; y_power++)
            add_monomial(shape, nodes, degree - y_power, y_power);
    return shape;
}

/* A mirror needs no patch, since its ghosts are exact. Nor does a wall on a line, or a scalar law
 * away from corners: nothing grows there. */
static patch_kind kind_at(const builder *b, const projection *at, corner_kind corner)
{
    if (at->condition->kind == SILW_CONDITION_MIRROR)
        return PATCH_NONE;
    if (corner != CORNER_NONE)
        return corner == CORNER_WALLS ? PATCH_WALL_CORNER : PATCH_CORNER;
    if (at->condition->kind == SILW_CONDITION_WALL)
        return b->mesh->dimensions == 2 ? PATCH_WALL : PATCH_NONE;
    return is_euler(&b->problem->equation) ? PATCH_OPEN : PATCH_NONE;
}

/* An interior node can be a centre if one of its grid lines ends there. */
static candidate candidate_at(const builder *b, size_t index)
{
    const silw_mesh *mesh = b->mesh;
    if (!(b->grid->marks[index] & ((1U << DIRECTIONS) - 1)))
        return (candidate){.kind = PATCH_NONE};
    const projection at =
        geometry_project(b->problem, silw_mesh_point(mesh, index), mesh_cell_size(mesh));
    projection other = at;
    if (mesh->dimensions == 2)
        geometry_tie(&other, b->problem, &at, silw_mesh_point(mesh, index), mesh_cell_size(mesh));
    const corner_kind corners[] = {corner_near(b->problem, b->grid, &at, corner_reach),
                                   corner_near(b->problem, b->grid, &other, corner_reach)};
    const corner_kind corner = corners[corners[1] > corners[0]];
    const patch_kind kinds[] = {kind_at(b, &at, corner), kind_at(b, &other, corner)};
    return (candidate){.index = index,
                       .kind = kinds[kinds[1] > kinds[0]],
                       .degree = corner == CORNER_WALLS ? 2 : corner_degree(corner, b->order)};
}

static size_t node_of(const patch *p, int k)
{
    return (size_t)((ptrdiff_t)p->centre + p->shape->offsets[k]);
}

/* `tally` has, by index, how many patches a node is in. It becomes the node's next free source. */
static silw_status link_nodes(damping *all, arena *memory, int *tally, size_t plane, int entries,
                              silw_error *error)
{
    for (patch *p = all->patches; p < all->patches + all->count; p++) {
        int most = 1;
        for (int k = 0; k < p->shape->count; k++)
            most = tally[node_of(p, k)] > most ? tally[node_of(p, k)] : most;
        p->share = 1.0 / most;
    }
    all->changes = arena_take(memory, (size_t)entries + 1, sizeof(state));
    all->sources = arena_take(memory, (size_t)entries + 1, sizeof(int));
    all->nodes = arena_take(memory, (size_t)all->node_count + 1, sizeof(size_t));
    all->starts = arena_take(memory, (size_t)all->node_count + 1, sizeof(int));
    if (memory->failed)
        return FAIL_NO_MEMORY(error);
    int node = 0;
    for (size_t index = 0; index < plane; index++) {
        if (!tally[index])
            continue;
        all->nodes[node] = index;
        all->starts[node + 1] = all->starts[node] + tally[index];
        tally[index] = all->starts[node++];
    }
    for (const patch *p = all->patches; p < all->patches + all->count; p++)
        for (int k = 0; k < p->shape->count; k++)
            all->sources[tally[node_of(p, k)]++] = p->first + k;
    return SILW_OK;
}

/* A foot is in a patch once for each of its nearest nodes that is. `heads` by index and `next` by
 * link chain the links of one node, each as 1 + its number. */
enum { FOOT_LINKS = 4 };

/* Counts the feet of each patch, and lists them if there is room yet. */
static int list_patch_feet(damping *self, const int *heads, const int *next)
{
    int count = 0;
    for (patch *p = self->patches; p < self->patches + self->count; p++) {
        p->patch_feet.from = count;
        for (int k = 0; k < p->shape->count; k++)
            for (int link = heads[node_of(p, k)]; link; link = next[link - 1], count++)
                if (self->patch_feet)
                    self->patch_feet[count] = (link - 1) / FOOT_LINKS;
        p->patch_feet.to = count;
    }
    return count;
}

static void link_feet(builder *b, const feet *all)
{
    int *heads = b->heads, *next = heads + b->mesh->plane;
    for (int link = 0; link < FOOT_LINKS * all->count; link++) {
        const foot *f = &all->list[link / FOOT_LINKS];
        if (f->reflects || !f->ghost_count || link % FOOT_LINKS >= f->nearest)
            continue;
        int *head = &heads[foot_node(all, f, link % FOOT_LINKS)];
        next[link] = *head;
        *head = link + 1;
    }
    const int count = list_patch_feet(b->out, heads, next);
    b->out->patch_feet = arena_take(b->memory, (size_t)count, sizeof(int));
    list_patch_feet(b->out, heads, next);
}

static int by_eccentricity(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    if (a->eccentricity != b->eccentricity)
        return a->eccentricity > b->eccentricity ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

/* In an order that every symmetry of the domain keeps, but for ties. */
static int list_candidates(candidate *out, const builder *b)
{
    const silw_mesh *mesh = b->mesh;
    span columns = {0, 0}, rows = {0, 0};
    int count = 0;
    for (int index = 0; index < mesh->nx * mesh->ny; index++) {
        if (mesh->kinds[index] != SILW_NODE_INTERIOR)
            continue;
        columns = span_cover(columns, (span){index % mesh->nx, index % mesh->nx + 1});
        rows = span_cover(rows, (span){index / mesh->nx, index / mesh->nx + 1});
        out[count] = candidate_at(b, (size_t)index);
        count += out[count].kind != PATCH_NONE;
    }
    for (int k = 0; k < count; k++) {
        const long x = 2 * ((long)out[k].index % mesh->nx) + 1 - columns.from - columns.to;
        const long y = 2 * ((long)out[k].index / mesh->nx) + 1 - rows.from - rows.to;
        out[k].eccentricity = x * x + y * y;
    }
    qsort(out, (size_t)count, sizeof *out, by_eccentricity);
    return count;
}

static void crowd_around(builder *b, size_t index)
{
    const double spacing = b->order == 3 ? third_order_spacing : fifth_order_spacing;
    const int most = (int)spacing;
    sight seen;
    sight_init(&seen, b->grid, index);
    for (int j = -most; j <= most; j++)
        for (int i = -most; i <= most; i++)
            if (i * i + j * j < spacing * spacing && sight_has(&seen, seen.i + i, seen.j + j))
                b->crowded[(seen.j + j) * b->mesh->nx + seen.i + i] = true;
}

/* Candidates that tie do not crowd one another out, so a symmetric problem stays symmetric. */
static silw_status build(builder *b, const feet *all_feet, silw_error *error)
{
    damping *all = b->out;
    const int count = list_candidates(b->candidates, b);
    int entries = 0, settled = 0;
    for (const candidate *c = b->candidates; c < b->candidates + count; c++) {
        while (settled < all->count && c->eccentricity != c[-1].eccentricity)
            crowd_around(b, all->patches[settled++].centre);
        if (b->crowded[c->index])
            continue;
        patch *p = &all->patches[all->count];
        *p = (patch){
            .centre = c->index, .shape = find_shape(b, c), .kind = c->kind, .first = entries};
        if (!p->shape)
            return FAIL_NO_MEMORY(error);
        all->count++;
        for (int k = 0; k < p->shape->count; k++, entries++)
            all->node_count += !b->tally[node_of(p, k)]++;
    }
    link_feet(b, all_feet);
    return link_nodes(all, b->memory, b->tally, b->mesh->plane, entries, error);
}

silw_status damping_init(damping *out, arena *memory, const layout *grid, const feet *all,
                         const silw_problem *problem, int order, silw_error *error)
{
    const silw_mesh *mesh = &grid->mesh;
    const size_t room = (size_t)grid->cut_count + 1;
    arena temporary = {0};
    *out = (damping){.patches = arena_take(memory, room, sizeof(patch))};
    builder b = {.out = out,
                 .memory = memory,
                 .grid = grid,
                 .mesh = mesh,
                 .problem = problem,
                 .order = order,
                 .wanted = mesh->dimensions == 1 ? order + SPARE_NODES
                           : order == 3          ? THIRD_ORDER_NODES
                                                 : FIFTH_ORDER_NODES,
                 .candidates = arena_take(&temporary, room, sizeof(candidate)),
                 .crowded = arena_take(&temporary, mesh->plane, sizeof(bool)),
                 .tally = arena_take(&temporary, mesh->plane, sizeof(int)),
                 .heads = arena_take(&temporary, mesh->plane + FOOT_LINKS * (size_t)all->count,
                                     sizeof(int))};
    const silw_status status =
        memory->failed || temporary.failed ? FAIL_NO_MEMORY(error) : build(&b, all, error);
    arena_clear(&temporary);
    return status;
}
