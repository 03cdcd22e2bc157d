/* The error constant of the new closure at many alphas: a second form of measure_error, hundreds of
 * times as fast, for an explicit stencil of advection.
 *
 * It is used only when it agrees with the first form at one alpha and offset. */
#ifndef SILW_STABILITY_MERIT_ALONG_H
#define SILW_STABILITY_MERIT_ALONG_H

#include <arb_mat.h>

#include <silw/merit.h>

#include "base/rational/exact.h"
#include "scheme/scheme.h"

enum { ALONG_NODES = SILW_MAX_NODES + 48 }; /* at which the error is watched */

typedef struct {
    resolved_scheme scheme;
    double offset;
    const silw_execution *execution;
    bool is_fast;

    int r;
    double symbol[SILW_MAX_WIDTH]; /* the interior row of Q, from k = -r on */
    arb_mat_t reach_in; /* B: the weight of each ghost in each of the first r rows of Q */
    arb_mat_t plain;    /* what extrapolation adds to those rows; then its truncation error */
    arb_mat_t
        node_basis; /* by columns: the Lagrange polynomials; then the one that is 0 at nodes */
    double steady[ALONG_NODES][SILW_MAX_REACH]; /* a steady solution from its first r nodes */
} along;

/* `offset` is one C_a, or SILW_ALL_OFFSETS. After a failure there is nothing to clear. */
silw_status along_init(along *out, const silw_scheme *scheme, double offset, double trial_alpha,
                       const silw_execution *execution, silw_error *error);
void along_clear(along *self);

silw_status along_error(double *out, const along *self, double alpha, silw_error *error);

#endif
