/* The builders of a boundary: each turns one form of closure into the rows of halfline.h. */
#ifndef SILW_HALFLINE_BUILDERS_H
#define SILW_HALFLINE_BUILDERS_H

#include "halfline/halfline.h"

typedef struct {
    const resolved_scheme *scheme;
    const halfline_interior *interior;
    const wave_end *end; /* of a system, or NULL */
    /* With x counted from the boundary, u_t = -speed u_x in each field; and for diffusion,
     * u_t = -speed u_xx. */
    fmpq speeds[SILW_MAX_FIELDS];
    double at;          /* the offset, or SILW_ALL_OFFSETS */
    fmpq_poly_t offset; /* the same exactly: a number, or C_a itself */
    bool with_data;
} boundary_plan;

/* The interior stencil at the first nodes, with the closure's values for what lies outside. */
void build_from_ghosts(halfline_boundary *out, const boundary_plan *plan);

/* Rows of derivatives, with injection or penalties. */
void build_from_rows(halfline_boundary *out, const boundary_plan *plan);

/* For given rows of either kind in an equation with u_xx, before any injection: finds where the
 * boundary is, and adds the data that they leave out. `out` has room for that many derivatives. */
int parabolic_derivatives(const boundary_plan *plan);
void parabolic_complete(halfline_boundary *out, const boundary_plan *plan);

#endif
