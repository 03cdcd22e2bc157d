/* Counting unstable modes, and showing that the count cannot change across a box of parameters. */
#ifndef SILW_STABILITY_DETERMINANT_WINDING_WINDING_H
#define SILW_STABILITY_DETERMINANT_WINDING_WINDING_H

#include "stability/determinant/pool.h"

/* The zeros of the determinant outside the edge, from its winding along the edge. */
silw_verdict winding_count(const solver *self, const placement *at);

/* A point of the edge beside the first zero on it; NULL when there is none. */
const symbol_point *winding_touch(const solver *self, const placement *at);

/* Either range may be a single value. */
typedef struct {
    double offset_lo, offset_hi;
    double alpha_lo, alpha_hi;
} box;

typedef struct {
    const solver *owner;
    const contour *path;
    pool *evaluators;
    silw_closure closure;
    int budget; /* the most smaller boxes that are tried */
    /* NULL; or the solvers at a lower and a higher CFL number, with the owner's midway. That
     * range then takes the place of alpha's, and is never halved. */
    const solver *ends[2];
} box_search;

/* The zeros outside the task's path, at its owner's CFL number. */
silw_verdict winding_count_at(const box_search *task, const placement *at);

/* `known` is the verdict somewhere in the box. It comes back when no zero meets the path anywhere
 * in the box; otherwise a different verdict does, from the point that shows it. `has_bound`, at one
 * alpha, asks for the bound of envelope.h between the samples of C_a. */
silw_verdict winding_across(const box_search *task, const box *range, const silw_verdict *known,
                            bool has_bound);

#endif
