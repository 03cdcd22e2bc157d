/* Corners of the boundary, and what a closure does near one. */
#ifndef SILW_FLOW_GRID_CORNER_H
#define SILW_FLOW_GRID_CORNER_H

#include "flow/grid/geometry.h"
#include "flow/grid/mesh.h"

/* Where two corners are near, the one that is later in this list counts. */
typedef enum {
    CORNER_NONE,  /* or one with an open side, seen from a side that runs along the grid */
    CORNER_OPEN,  /* it closes the flow in, and a side of it is no wall */
    CORNER_WALLS, /* it closes the flow in between two walls */
    CORNER_TIP,   /* the flow goes round it; or a wall makes a kink with its image in a mirror */
} corner_kind;

/* The corner within so many cells of `at`, along the boundary. */
corner_kind corner_near(const silw_problem *problem, const layout *grid, const projection *at,
                        double cells);

/* The degree of the polynomials that are fitted near it. */
int corner_degree(corner_kind kind, int order);

/* `at`, moved along its piece of boundary if it is beyond a corner or next to one. */
projection corner_keep_off(const silw_problem *problem, const silw_mesh *mesh, projection at);

#endif
