/* Steady solutions of an interior scheme that stay bounded away from the boundary. */
#ifndef SILW_STABILITY_MERIT_STEADY_H
#define SILW_STABILITY_MERIT_STEADY_H

#include <stdbool.h>

#include <silw/stencil.h>

/* The steady state is the limit s -> 0 from the right. This s moves the root kappa = 1 to its side
 * of the unit circle by a thousand times the rounding error of a root. */
#define STEADY_SHIFT 1e-12

/* The recurrence u_j = sum_i out[i] u_{j-r+i}, i < r, of the solutions of
 * sum_k symbol[k + r] u_{j+k} = 0, k = -r ... reach, that are made of its r smallest roots. */
bool steady_recurrence(double out[SILW_MAX_REACH], const double *symbol, int r, int reach);

/* Those solutions at the ghosts and at `nodes` nodes, as (r + nodes) x r by rows. Row r + j is node
 * j, and column p - 1 has u_{-p} = 1 and no other ghost. `out` starts as zeros, and `symbol` has
 * not been shifted. */
bool steady_from_ghosts(double *out, int nodes, const double *symbol, int r, int reach);

#endif
