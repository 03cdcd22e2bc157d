/* The inner loops of the solver, compiled for each instruction set. */
#ifndef SILW_FLOW_WENO_SWEEP_H
#define SILW_FLOW_WENO_SWEEP_H

#include "base/lanes.h"
#include "flow/grid/mesh.h"
#include "flow/state.h"

/* Maxima over interior nodes. */
typedef struct {
    double speeds[2][3]; /* along each axis: |u - c|, |u|, |u + c|; for a scalar law, all |f'| */
    double above, below; /* for a scalar law, u and -u */
} extremes;

/* One Runge-Kutta stage: out = in + keep (start - in) + step L(in), at the interior nodes. */
typedef struct {
    const layout *grid;
    const silw_equation *equation;
    const double *start, *in;
    double *out;
    const unsigned char *swept; /* as `bits` of the layout: the nodes that the tiles advance */
    const state *own_ghosts;    /* of the cuts, as conserved variables */
    double keep, step;
    extremes extent;
    double epsilon; /* of the WENO weights */
    bool guarded;   /* faces that endanger a density or a pressure fall to first order */
} stage_task;

enum {
    SCRATCH_WIDTH = TILE_WIDTH + 3 * BLOCK,
    SCRATCH_HEIGHT = TILE_HEIGHT + 2 * MAX_REACH,
};

/* One thread's workspace. Column BLOCK and row MAX_REACH belong to a tile's first node. */
typedef struct {
    /* Euler: u, v, p and sqrt(rho). A scalar law: its two fluxes. */
    _Alignas(64) double derived[SCRATCH_HEIGHT][VARIABLES][SCRATCH_WIDTH];
    double across[VARIABLES][SCRATCH_WIDTH];   /* fluxes through the left faces of a row */
    double below[2][VARIABLES][SCRATCH_WIDTH]; /* through the lower faces of it and the next */
} scratch;

/* A face with its nodes in rising order: indices of the mesh, or own_source of own ghosts. */
typedef struct {
    int sources[2 * MAX_REACH];
    int number; /* of its flux */
} listed_face;

/* Its own inverse. */
static inline int own_source(int number)
{
    return -1 - number;
}

typedef struct {
    /* False if a new state is not admissible. */
    bool (*advance)(const stage_task *task, tile area, scratch *work);
    /* The fluxes of the Euler equations through some faces across an axis. */
    void (*listed)(state *fluxes, const stage_task *task, int axis, const listed_face *faces,
                   int count, scratch *work);
    /* Raises `out` to the maxima of a tile. */
    void (*measure)(extremes *out, const layout *grid, const silw_equation *equation,
                    const double *values, tile area);
} sweep_kernel;

LANES_DECLARE(sweep_kernel, sweep);

static inline double top_speed(const extremes *extent, int axis)
{
    return larger(extent->speeds[axis][0], extent->speeds[axis][2]);
}

/* Cells crossed in unit time by the fastest waves, summed over the axes. */
static inline double crossing_rate(const extremes *extent, const silw_mesh *mesh)
{
    return top_speed(extent, 0) / mesh->dx + top_speed(extent, 1) / mesh->dy;
}

/* The size of the variations of a scalar: its range, or enough to hide the round-off in it. */
static inline double scalar_scale(const extremes *extent)
{
    return extent->above + extent->below + 1e-8 * fabs(extent->above) + 1e-100;
}

#endif
