/* Where the boundary cuts the grid lines. */
#ifndef SILW_FLOW_GRID_CUTS_H
#define SILW_FLOW_GRID_CUTS_H

#include "flow/grid/geometry.h"
#include "flow/grid/mesh.h"

/* The end of a run of interior nodes on a grid line. The cell faces at all the cuts are a staircase
 * that follows the boundary.
 *
 * The ghosts beyond a cut are the nodes of the mesh there, while those belong to the side that was
 * cut. Past a convex corner, or the middle of a thin body, they belong to another side. The cut
 * then has ghosts of its own, which are stored apart from the mesh. */
typedef struct cut {
    size_t node;   /* the last of the run */
    int direction; /* from that node to the boundary */
    projection at; /* the point where the line meets the boundary; at a vertex, the mean normal */
    double offset; /* of that point from the node, in cells */
    int shared;    /* so many of its first ghosts are nodes of the mesh */
    int first_own; /* the number of its first own ghost, among all the own ghosts */
    int previous, next; /* along the staircase, with the flow on the left */
} cut;

/* Lists the cuts of a grid whose interior nodes are marked. */
silw_status cuts_init(layout *grid, arena *memory, const silw_problem *problem, silw_error *error);

/* NULL if the line goes on. */
const cut *cut_at(const layout *grid, size_t node, int direction);

/* Whether a cut is at a mirror across its line, with the offset 0 or 1/2. */
bool cut_is_exact_mirror(const cut *self);

/* Which nodes about a centre can be reached along grid lines without turning back, and so without
 * passing through a body or round it. */
enum { SIGHT = 13 };
typedef struct {
    int i, j;
    bool reached[2 * SIGHT + 1][2 * SIGHT + 1];
} sight;

void sight_init(sight *out, const layout *grid, size_t centre);

static inline bool sight_has(const sight *self, int i, int j)
{
    return abs(i - self->i) <= SIGHT && abs(j - self->j) <= SIGHT &&
           self->reached[j - self->j + SIGHT][i - self->i + SIGHT];
}

/* In cells, from a centre. */
typedef struct {
    int i, j;
} node_step;

/* The `wanted` nearest nodes in sight of `centre`, nearest first, with all that tie with the last
 * if there is `room`. Returns how many. */
int nearest_in_sight(node_step *out, const layout *grid, size_t centre, int wanted, int room);

#endif
