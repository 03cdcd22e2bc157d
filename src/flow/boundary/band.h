/* The inner loops of the boundary, compiled for each instruction set. They work on the band: the
 * blocks of nodes that some foot reads. */
#ifndef SILW_FLOW_BOUNDARY_BAND_H
#define SILW_FLOW_BOUNDARY_BAND_H

#include "base/lanes.h"
#include "flow/boundary/feet.h"
#include "flow/boundary/sensor.h"

/* A node of the band, at one stage. */
typedef struct {
    state primitive;
    roughness rough;
} band_node;

enum { PATCH_MAX_NODES = 80, PATCH_MAX_TERMS = 16 };

/* Patches that have the same outline share one. */
typedef struct {
    int count, degree, terms;
    int offsets[PATCH_MAX_NODES]; /* of its nodes from the centre, which is the first */
    double basis[PATCH_MAX_TERMS][PATCH_MAX_NODES]; /* Q^T; the first row is constant */
} patch_shape;

/* Means over a patch, for each conserved variable: of itself, and of the squares of its polynomial
 * less that mean and of what the polynomial leaves. */
typedef struct {
    state mean, variation, residual;
} patch_sums;

typedef struct {
    /* Reads the nodes of a block. `scale` is the size of the variations of a scalar. */
    void (*read_block)(band_node out[BLOCK], const band_block *block, const silw_mesh *mesh,
                       const silw_equation *equation, const double *values, double scale);
    /* The rows of a foot, in whole groups. Returns the mean roughness of its stencil. */
    roughness (*gather)(state rows[MAX_ROWS], const foot *f, int groups, bool euler,
                        const band_node *band);
    /* What the polynomial of a patch leaves at each node. `centre` points into the first plane. The
     * share `bend` of the terms of the momentum past the linear ones is left too. */
    patch_sums (*project)(state *residuals, const patch_shape *shape, const double *centre,
                          const silw_mesh *mesh, double bend);
} band_kernel;

LANES_DECLARE(band_kernel, band);

#endif
