/* The faces that are computed one by one, apart from the sweep of the tiles: those at the cuts, for
 * the ledger, and all four of each node whose stencil holds a cut's own ghost. */
#ifndef SILW_FLOW_WALLS_FRINGE_H
#define SILW_FLOW_WALLS_FRINGE_H

#include "flow/grid/cuts.h"
#include "flow/weno/sweep.h"

typedef struct {
    listed_face *faces[2]; /* by axis */
    int counts[2];
    state *fluxes; /* by cut, and then by direction for each of `nodes` */
    size_t *nodes;
    int node_count;
    unsigned char *swept; /* as `bits` of the layout, without `nodes` */
} fringe;

/* For the Euler equations. */
silw_status fringe_init(fringe *out, arena *memory, const layout *grid, silw_error *error);

/* Computes one of so many shares of the fluxes. */
void fringe_find_fluxes(fringe *self, const stage_task *task, const sweep_kernel *kernel, int share,
                        int shares, scratch *work);

/* The stage at the node with this number. False if its new state is not admissible. */
bool fringe_advance(const fringe *self, const stage_task *task, int number);

#endif
