#include "flow/walls/fringe.h"

#include <string.h>

/* The value that the line through `node` has so many steps along `direction`. */
static int source_at(const layout *grid, size_t node, int direction, int steps)
{
    for (; steps > 0 && !line_ends(grid, node, direction); steps--)
        node = mesh_beside(&grid->mesh, node, direction, 1);
    const cut *end = steps ? cut_at(grid, node, direction) : NULL;
    if (end && steps > end->shared)
        return own_source(end->first_own + steps - end->shared - 1);
    return (int)mesh_beside(&grid->mesh, node, direction, steps);
}

static void add_face(fringe *self, const layout *grid, size_t node, int direction, int number)
{
    const int axis = direction % 2, reach = grid->reach;
    listed_face *face = &self->faces[axis][self->counts[axis]++];
    face->number = number;
    for (int k = 0; k < reach; k++) {
        const int ahead = direction < 2 ? reach + k : reach - 1 - k;
        face->sources[ahead] = source_at(grid, node, direction, k + 1);
        face->sources[2 * reach - 1 - ahead] = source_at(grid, node, turned(direction, 2), k);
    }
}

/* Takes the nodes that read the own ghosts of a cut out of the sweep. */
static void claim_nodes(fringe *self, const layout *grid, const cut *c)
{
    const int back = turned(c->direction, 2);
    size_t node = c->node;
    for (int k = c->shared; k < grid->reach; k++) {
        const unsigned char bit = (unsigned char)(1U << node % BLOCK);
        if (self->swept[node / BLOCK] & bit)
            self->nodes[self->node_count++] = node;
        self->swept[node / BLOCK] &= (unsigned char)~bit;
        if (line_ends(grid, node, back))
            break;
        node = mesh_beside(&grid->mesh, node, back, 1);
    }
}

silw_status fringe_init(fringe *out, arena *memory, const layout *grid, silw_error *error)
{
    const size_t most = (size_t)grid->cut_count + DIRECTIONS * (size_t)grid->own_count;
    *out = (fringe){.faces = {arena_take(memory, most, sizeof(listed_face)),
                              arena_take(memory, most, sizeof(listed_face))},
                    .fluxes = arena_take(memory, most, sizeof(state)),
                    .nodes = arena_take(memory, (size_t)grid->own_count, sizeof(size_t)),
                    .swept = arena_take(memory, grid->mesh.plane / BLOCK, 1)};
    if (memory->failed)
        return FAIL_NO_MEMORY(error);
    memcpy(out->swept, grid->bits, grid->mesh.plane / BLOCK);
    for (int k = 0; k < grid->cut_count; k++) {
        add_face(out, grid, grid->cuts[k].node, grid->cuts[k].direction, k);
        claim_nodes(out, grid, &grid->cuts[k]);
    }
    for (int k = 0; k < DIRECTIONS * out->node_count; k++)
        add_face(out, grid, out->nodes[k / DIRECTIONS], k % DIRECTIONS, grid->cut_count + k);
    return SILW_OK;
}

void fringe_find_fluxes(fringe *self, const stage_task *task, const sweep_kernel *kernel, int share,
                        int shares, scratch *work)
{
    for (int axis = 0; axis < 2; axis++) {
        const long count = self->counts[axis];
        const int from = (int)(count * share / shares), to = (int)(count * (share + 1) / shares);
        if (from < to)
            kernel->listed(self->fluxes, task, axis, self->faces[axis] + from, to - from, work);
    }
}

bool fringe_advance(const fringe *self, const stage_task *task, int number)
{
    const silw_mesh *mesh = &task->grid->mesh;
    const state *f = &self->fluxes[task->grid->cut_count + DIRECTIONS * number];
    for (int c = 0; c < VARIABLES; c++) {
        const size_t at = self->nodes[number] + (size_t)c * mesh->plane;
        task->out[at] = task->in[at] + (task->keep * (task->start[at] - task->in[at]) -
                                        task->step / mesh->dx * (f[EAST].w[c] - f[WEST].w[c]) -
                                        task->step / mesh->dy * (f[NORTH].w[c] - f[SOUTH].w[c]));
    }
    const state s = state_read(task->equation, task->out + self->nodes[number], mesh->plane);
    return state_is_admissible(task->equation, &s);
}
