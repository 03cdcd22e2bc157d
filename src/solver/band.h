/* The inner loops of the boundary, compiled for each instruction set. They work on the band: the
 * blocks of nodes that some foot reads. */
#ifndef SILW_SOLVER_BAND_H
#define SILW_SOLVER_BAND_H

#include "base/lanes.h"
#include "solver/feet.h"
#include "solver/sensor.h"

/* A node of the band, at one stage. */
typedef struct {
    state primitive;
    roughness rough;
} reading;

typedef struct {
    /* Reads the nodes of a block. `scale` is the size of the variations of a scalar. */
    void (*survey)(reading out[BLOCK], const band_block *block, const silw_mesh *mesh,
                   const silw_equation *equation, const double *values, double scale);
    /* The rows of a foot, in whole groups. Returns the mean roughness of its stencil. */
    roughness (*gather)(state rows[MAX_ROWS], const foot *f, int groups, bool euler,
                        const reading *band);
} band_kernel;

LANES_DECLARE(band_kernel, band);

#endif
