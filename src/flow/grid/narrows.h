/* The places of a domain that are too thin for its grid. */
#ifndef SILW_FLOW_GRID_NARROWS_H
#define SILW_FLOW_GRID_NARROWS_H

#include "flow/grid/mesh.h"

/* Fails at a gap that is narrower than the stencil, at a sharp notch, and at a body that no grid
 * line meets. A thin body or a sharp tip fails too, unless its cuts have ghosts of their own. */
silw_status narrows_check(const layout *grid, const silw_problem *problem, silw_error *error);

#endif
