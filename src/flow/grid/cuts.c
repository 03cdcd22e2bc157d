#include "flow/grid/cuts.h"

#include <math.h>

/* Two normals are those of one side while their dot product is above this: a turn of 55 degrees,
 * which no regular polygon has. */
static const double same_side = 0.57;

/* In cells: far above the round-off in a place, and far below any feature. */
static const double nudge = 1e-6;

static silw_point line_step(const silw_mesh *mesh, int direction)
{
    return (silw_point){step_x(direction) * mesh->dx, step_y(direction) * mesh->dy};
}

static bool may_own(const layout *grid, const projection *at)
{
    return grid->for_solver && grid->mesh.dimensions == 2 && is_closed(at->condition);
}

/* Between two interior nodes, a line that only grazes a side goes on. */
static bool is_severed(const layout *grid, const silw_problem *problem, size_t node, int direction)
{
    const silw_mesh *mesh = &grid->mesh;
    const silw_point a = silw_mesh_point(mesh, node);
    const silw_point b = silw_mesh_point(mesh, mesh_beside(mesh, node, direction, 1));
    projection in, out;
    return geometry_crossing(&in, problem, a, b, mesh_cell_size(mesh)) &&
           geometry_crossing(&out, problem, b, a, mesh_cell_size(mesh)) &&
           point_dot(in.normal, out.normal) < same_side && may_own(grid, &in) &&
           may_own(grid, &out);
}

/* Marks the directions in which each line ends, and counts them. */
static int mark_ends(layout *grid, const silw_problem *problem)
{
    const silw_mesh *mesh = &grid->mesh;
    int count = 0;
    for (size_t node = 0; node < mesh->plane; node++) {
        if (mesh->kinds[node] != SILW_NODE_INTERIOR)
            continue;
        for (int direction = 0; direction < DIRECTIONS; direction += 3 - mesh->dimensions) {
            const size_t other = mesh_beside(mesh, node, direction, 1);
            if (mesh->kinds[other] != SILW_NODE_INTERIOR) {
                grid->marks[node] |= (unsigned char)(1U << direction);
            } else if (other > node && grid->marks[node] & grid->marks[other] & MARK_BY_BOUNDARY &&
                       is_severed(grid, problem, node, direction)) {
                grid->marks[node] |= (unsigned char)(1U << direction);
                grid->marks[other] |= (unsigned char)(1U << turned(direction, 2));
            }
            count += line_ends(grid, node, direction);
        }
    }
    return count;
}

/* Whether the node `k` steps beyond a cut belongs to the side that was cut. One that is midway
 * between two sides belongs to neither. */
static bool is_shared(const layout *grid, const silw_problem *problem, const cut *c, int k)
{
    const silw_mesh *mesh = &grid->mesh;
    const double cell = mesh_cell_size(mesh);
    const size_t index = mesh_beside(mesh, c->node, c->direction, k);
    const silw_point place = silw_mesh_point(mesh, index);
    const projection other =
        geometry_project(problem, point_add(place, -nudge * cell, c->at.normal), cell);
    const bool alike = point_dot(other.normal, c->at.normal) > same_side;
    const silw_point between = point_add(c->at.point, -1, other.point);
    if (mesh->kinds[index] == SILW_NODE_INTERIOR)
        return k > 1 && alike && hypot(between.x, between.y) < k * cell;
    return alike || point_dot(between, other.normal) > -nudge * cell;
}

static void mark_around(layout *grid, size_t node)
{
    const silw_mesh *mesh = &grid->mesh;
    const int column = (int)node % mesh->nx, row = (int)node / mesh->nx;
    for (int j = row - SIGHT / 2; j <= row + SIGHT / 2; j++)
        for (int i = column - SIGHT / 2; i <= column + SIGHT / 2; i++)
            if (mesh_is_interior(mesh, i, j))
                grid->marks[j * mesh->nx + i] |= MARK_BY_OWN_GHOST;
}

/* A line that meets a polygon at a vertex favours neither edge. */
static void share_vertex(projection *at, double cell)
{
    projection other;
    if (at->shape->kind != SILW_SHAPE_POLYGON || !geometry_other_edge(&other, at, nudge * cell))
        return;
    const silw_point sum = point_add(at->normal, 1, other.normal);
    at->normal = point_add((silw_point){0, 0}, 1 / hypot(sum.x, sum.y), sum);
}

static void add_cut(layout *grid, const silw_problem *problem, size_t node, int direction)
{
    const silw_mesh *mesh = &grid->mesh;
    const double cell = mesh_cell_size(mesh);
    const silw_point from = silw_mesh_point(mesh, node), step = line_step(mesh, direction);
    const silw_point to = silw_mesh_point(mesh, mesh_beside(mesh, node, direction, 1));
    cut *c = &grid->cuts[grid->cut_count++];
    *c = (cut){.node = node, .direction = direction, .first_own = grid->own_count};
    if (!geometry_crossing(&c->at, problem, from, to, cell))
        c->at = geometry_project(problem, to, cell);
    share_vertex(&c->at, cell);
    c->offset = point_dot(point_add(c->at.point, -1, from), step) / point_dot(step, step);
    if (!may_own(grid, &c->at))
        c->shared = grid->reach;
    while (c->shared < grid->reach && is_shared(grid, problem, c, c->shared + 1))
        c->shared++;
    grid->own_count += grid->reach - c->shared;
    if (c->shared < grid->reach)
        mark_around(grid, node);
}

static int by_line(const void *left, const void *right)
{
    const cut *a = left, *b = right;
    return a->node != b->node ? (a->node < b->node ? -1 : 1) : a->direction - b->direction;
}

const cut *cut_at(const layout *grid, size_t node, int direction)
{
    if (!line_ends(grid, node, direction))
        return NULL;
    const cut key = {.node = node, .direction = direction};
    return bsearch(&key, grid->cuts, (size_t)grid->cut_count, sizeof key, by_line);
}

/* Goes round the vertex at the end of the face, from cell to cell, until a line ends. */
static const cut *next_cut(const layout *grid, const cut *c)
{
    if (grid->mesh.dimensions == 1)
        return c;
    size_t node = c->node;
    int direction = turned(c->direction, 1);
    for (; !line_ends(grid, node, direction); direction = turned(direction, 3))
        node = mesh_beside(&grid->mesh, node, direction, 1);
    return cut_at(grid, node, direction);
}

bool cut_is_exact_mirror(const cut *self)
{
    const double aside = self->direction % 2 ? self->at.normal.x : self->at.normal.y;
    return self->at.condition->kind == SILW_CONDITION_MIRROR && self->at.curvature == 0 &&
           fabs(aside) < nudge && fabs(remainder(self->offset, 0.5)) < nudge;
}

/* An exact mirror on a side of the box around the domain. */
static void note_fold(layout *grid, const silw_problem *problem, const cut *c)
{
    silw_point box[2];
    silw_problem_box(&box[1], &box[0], problem);
    const silw_point gap = point_add(box[c->direction / 2], -1, c->at.point);
    const int axis = c->direction % 2, nx = grid->mesh.nx;
    if (!cut_is_exact_mirror(c) || fabs(axis ? gap.y : gap.x) > nudge * grid->mesh.dx)
        return;
    const int own = axis ? (int)c->node / nx : (int)c->node % nx;
    grid->folds[c->direction] = 2 * own + (c->direction < 2 ? 1 : -1) * (int)lround(2 * c->offset);
}

silw_status cuts_init(layout *grid, arena *memory, const silw_problem *problem, silw_error *error)
{
    grid->cuts = arena_take(memory, (size_t)mark_ends(grid, problem), sizeof(cut));
    if (!grid->cuts)
        return FAIL_NO_MEMORY(error);
    for (size_t node = 0; node < grid->mesh.plane; node++)
        for (int direction = 0; direction < DIRECTIONS; direction++)
            if (line_ends(grid, node, direction))
                add_cut(grid, problem, node, direction);
    for (int k = 0; k < grid->cut_count; k++) {
        cut *c = &grid->cuts[k];
        c->next = (int)(next_cut(grid, c) - grid->cuts);
        grid->cuts[c->next].previous = k;
        if (grid->mesh.dimensions == 2)
            note_fold(grid, problem, c);
    }
    return SILW_OK;
}

void sight_init(sight *out, const layout *grid, size_t centre)
{
    const silw_mesh *mesh = &grid->mesh;
    *out = (sight){.i = (int)centre % mesh->nx, .j = (int)centre / mesh->nx};
    out->reached[SIGHT][SIGHT] = true;
    for (int quarter = 0; quarter < 4; quarter++) {
        const int across = quarter % 2 ? WEST : EAST, up = quarter / 2 ? SOUTH : NORTH;
        for (int b = 0; b <= SIGHT; b++) {
            for (int a = 0; a <= SIGHT; a++) {
                const int x = SIGHT + a * step_x(across), y = SIGHT + b * step_y(up);
                if (!out->reached[y][x])
                    continue;
                const size_t node = mesh_beside(mesh, mesh_beside(mesh, centre, across, a), up, b);
                if (a < SIGHT && !line_ends(grid, node, across))
                    out->reached[y][x + step_x(across)] = true;
                if (b < SIGHT && mesh->dimensions == 2 && !line_ends(grid, node, up))
                    out->reached[y + step_y(up)][x] = true;
            }
        }
    }
}

static int squared_length(node_step s)
{
    return s.i * s.i + s.j * s.j;
}

static int by_length(const void *left, const void *right)
{
    const node_step *a = left, *b = right;
    const int difference = squared_length(*a) - squared_length(*b);
    return difference ? difference : a->j != b->j ? a->j - b->j : a->i - b->i;
}

int nearest_in_sight(node_step *out, const layout *grid, size_t centre, int wanted, int room)
{
    enum { FARTHEST = 10 }; /* a quarter of a disk of this radius holds any set that is asked for */
    sight seen;
    node_step all[(2 * FARTHEST + 1) * (2 * FARTHEST + 1)];
    int found = 0;
    sight_init(&seen, grid, centre);
    for (int j = -FARTHEST; j <= FARTHEST; j++)
        for (int i = -FARTHEST; i <= FARTHEST; i++)
            if (sight_has(&seen, seen.i + i, seen.j + j))
                all[found++] = (node_step){i, j};
    qsort(all, (size_t)found, sizeof *all, by_length);
    int count = 0;
    for (; count < found && count < room; count++) {
        if (count >= wanted && squared_length(all[count]) > squared_length(all[count - 1]))
            break;
        out[count] = all[count];
    }
    return count;
}
