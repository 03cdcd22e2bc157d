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

/* The solutions of an end at the same z, each with the phase of the middle's. `count` is 0 where
 * the two are too far apart for samples to speak of what lies between. */
static panel *make_kin(const passage *self, const panel *points, const range_end *end)
{
    const study *problem = &self->middle->problem;
    panel *kin = panel_create(0, &problem->interior, problem->memory);
    for (int i = 0; kin && i < kin->count; i++) {
        const decaying *own = points->solutions + i;
        decaying *other = kin->solutions + i;
        if (!decaying_solve(other, end->interior, points->points[i].s * end->step_ratio, own,
                            DECAYING_SMALLEST) ||
            !other->is_split || !transport_is_short(own, other, end->interior, 0))
            kin->count = 0;
    }
    if (kin && kin->count == 0) {
        free(kin->solutions);
        kin->solutions = NULL;
    }
    return kin;
}

static const decaying *solutions_at(const passage *self, panel *points, const range_end *end)
{
    if (end->key == 0)
        return points->solutions;
    for (panel *last = points;; last = last->kin) {
        if (!last->kin) {
            panel *fresh = make_kin(self, points, end);
            if (!fresh)
                return NULL;
            fresh->kin_key = end->key;
            MEMORY_PUBLISH(&last->kin, fresh, panel_destroy);
        }
        const panel *next = last->kin;
        if (next->kin_key == end->key)
            return next->solutions;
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
