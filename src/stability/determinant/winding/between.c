#include "stability/determinant/winding/between.h"

#include <math.h>

#include "halfline/blocks/transport.h"

/* Of a panel. Past them the range of the parameter is the better thing to halve. */
enum { MOST_HALVINGS = 20 };

typedef struct {
    const solver *middle;
    const range_end *ends;
    block_workspace *rooms[3];
    box_values box;
} passage;

/* The solutions of an end at the same z, each with the phase of the middle's. NULL where the two
 * are too far apart for samples to speak of what lies between. */
static decaying *solve_end(const passage *self, const panel *points, const range_end *end)
{
    decaying *all = decaying_create(PANEL_POINTS, end->interior, self->middle->problem.memory);
    for (int i = 0; all && i < PANEL_POINTS; i++) {
        const decaying *own = points->solutions + i;
        if (!decaying_solve(all + i, end->interior, points->points[i].s * end->step_ratio, own,
                            DECAYING_SMALLEST) ||
            !all[i].is_split || !transport_is_short(own, all + i, end->interior, 0)) {
            free(all);
            return NULL;
        }
    }
    return all;
}

static const decaying *solutions_at(const passage *self, panel *points, const range_end *end)
{
    if (end->key == 0)
        return points->solutions;
    for (_Atomic(panel_kin *) *slot = &points->kin;;) {
        if (!*slot) {
            panel_kin *fresh = memory_take(self->middle->problem.memory, sizeof *fresh);
            if (!fresh)
                return NULL;
            *fresh = (panel_kin){.key = end->key, .solutions = solve_end(self, points, end)};
            MEMORY_PUBLISH(slot, fresh, panel_kin_destroy);
        }
        panel_kin *found = *slot;
        if (found->key == end->key)
            return found->solutions;
        slot = &found->next;
    }
}

static bool evaluate(passage *self, panel *points, int j)
{
    const range_end *end = j == 1 ? NULL : self->ends + j / 2;
    const decaying *solutions = end ? solutions_at(self, points, end) : points->solutions;
    if (solutions)
        block_determinants(&self->box.values[1][j], self->rooms[j],
                           end ? end->interior : self->middle->problem.interior.blocks, solutions,
                           self->middle->isa);
    return solutions != NULL;
}

static bool is_clear(passage *self, panel *points, int depth)
{
    clearance found;
    if (!evaluate(self, points, 0) || !evaluate(self, points, 2) || !evaluate(self, points, 1))
        return false;
    self->box.is_rough = points->is_rough;
    LANES_CHOOSE(clearance, self->middle->isa)->judge(&found, &self->box);
    if (found.clear)
        return true;
    if (depth == MOST_HALVINGS ||
        !(found.doubts[DOUBT_PHI] > fmax(found.doubts[DOUBT_ALPHA], found.doubts[DOUBT_ROUNDING])))
        return false;
    for (int which = 0; which < 2; which++) {
        panel *half = contour_half(self->middle->halfline->edge, points, which);
        if (!half || !is_clear(self, half, depth + 1))
            return false;
    }
    return true;
}

bool between_is_clear(const solver *middle, const range_end ends[2])
{
    const study *problem = &middle->problem;
    const contour *path = middle->halfline->edge;
    passage self = {middle,
                    ends,
                    {block_workspace_create(ends[0].rows, problem->memory),
                     block_workspace_create(problem->block_rows, problem->memory),
                     block_workspace_create(ends[1].rows, problem->memory)},
                    {.spans_alpha = true}};
    bool holds = self.rooms[0] && self.rooms[1] && self.rooms[2];
    for (int i = 0; i < path->count && holds; i++)
        holds = is_clear(&self, path->panels[i], 0);
    for (int j = 0; j < 3; j++)
        free(self.rooms[j]);
    return holds;
}
