/* The free constants of a wall in the plane. Any values keep the order.
 * tests/bench/bench_wall_shares.c finds those for which no wave grows, along a half-plane or in a
 * box. */
#ifndef SILW_FLOW_BOUNDARY_WALL_SHARES_H
#define SILW_FLOW_BOUNDARY_WALL_SHARES_H

typedef struct {
    /* The incoming sound wave closes a gap in the normal velocity, and one in the slope of the
     * pressure. It also changes the pressure, and the slope of the velocity; these are the factors
     * on that. With 1 and 1, as on a line, a wall most of a cell from the nodes reflects short
     * waves with a gain above 1. */
    double pressure, slope;
    /* Of what the polynomial of a patch leaves, the share that a full step takes out. At fifth
     * order a slow shear can grow where the wall steps across a grid line: weakly with much more
     * than the usual share, and fast with under a third of it. */
    double damping;
} wall_shares;

static inline wall_shares usual_wall_shares(int order)
{
    return (wall_shares){.pressure = 1.25, .slope = 0.35, .damping = order == 3 ? 0.3 : 0.22};
}

#endif
