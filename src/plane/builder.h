/* Lowers a half-plane to half-line problems with full blocks, one for each phase. */
#ifndef SILW_PLANE_BUILDER_H
#define SILW_PLANE_BUILDER_H

#include "halfline/blocks/blocks.h"
#include "plane/couplings.h"
#include "plane/lattice.h"

/* The semi-discrete scheme at one normal, flow angle and offset, for every phase. */
typedef struct {
    plane_place place; /* its phase is 0 */
    int size;
    double dt;
    /* The rows of level 0 as if there were no boundary, so that columns can be negative; and the
     * rows of the first `nodes` levels, with the ghosts eliminated. */
    couplings interior, rows;
    int r, reach, nodes, width; /* as in blocks.h */
    double noise;               /* the error of a weight */
    /* The solver damps after each step, on patches that differ along the boundary. The rows hold
     * the mean of that along the boundary, as a rate: a model of the solver, and not the solver. */
    bool has_mean_damping;
} plane_scheme;

/* The schemes at `count` flow angles; `place` gives the normal and the offset, which the fit
 * depends on. `setting` is resolved. Clear each scheme whatever the status. */
silw_status plane_build(plane_scheme *out, const plane_setting *setting, const plane_place *place,
                        const double *flow_angles, int count, silw_error *error);
void plane_scheme_clear(plane_scheme *self);

/* The entries of a scheme are trigonometric sums in the phase, with frequencies up to this. */
double plane_scheme_bandwidth(const plane_scheme *self);

/* The half-line problem at one phase. Each view points to `entries`, which the caller frees; that
 * is NULL if memory ran out. */
block_interior plane_interior_at(double complex **entries, const plane_scheme *self, double phase);
block_rows plane_rows_at(double complex **entries, const plane_scheme *self, double phase);

#endif
