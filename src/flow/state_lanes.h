/* The state of the gas at a vector of nodes, for the kernels of weno/ and boundary/. */
#ifndef SILW_FLOW_STATE_LANES_H
#define SILW_FLOW_STATE_LANES_H

#include "base/lanes.h"
#include "flow/grid/mesh.h"

/* `bits` has one bit for each node of a block, and the lanes start at node `first` of it. */
UNROLLED lanes_mask lanes_of_bits(unsigned char bits, size_t first)
{
    static const int64_t bit[BLOCK] = {1, 2, 4, 8, 16, 32, 64, 128};
    lanes_mask own;
    memcpy(&own, bit + first, sizeof own);
    return (lanes_mask)((own & bits) != 0);
}

typedef struct {
    lanes rho, volume, velocity[2], p;
} gas;

/* `node` points into the first of the planes of conserved variables. */
UNROLLED gas gas_at(const double *node, size_t plane, double gamma)
{
    const lanes rho = lanes_load(node), volume = 1 / rho;
    const lanes mx = lanes_load(node + plane), my = lanes_load(node + 2 * plane);
    const lanes kinetic = 0.5 * volume * (mx * mx + my * my);
    return (gas){rho,
                 volume,
                 {mx * volume, my * volume},
                 (gamma - 1) * (lanes_load(node + 3 * plane) - kinetic)};
}

#endif
