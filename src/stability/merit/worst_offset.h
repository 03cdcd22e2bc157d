/* The largest value of a figure over a range of offsets. */
#ifndef SILW_STABILITY_MERIT_WORST_OFFSET_H
#define SILW_STABILITY_MERIT_WORST_OFFSET_H

#include "stability/merit/measure.h"

typedef struct {
    silw_merit_kind kind;
    const resolved_scheme *scheme;
    double lo, hi;      /* over which the figure is continuous; they may be equal */
    double of_interest; /* below it, an estimate from the grid alone is enough */
    const silw_execution *execution;
} worst_search;

/* The one offset that stands for all of them, or SILW_ALL_OFFSETS. */
double worst_only_offset(const resolved_scheme *scheme, silw_merit_kind kind);

/* Point `i` of `count` Chebyshev points from lo to hi: closures change fastest near the ends. */
double worst_grid_offset(double lo, double hi, int i, int count);

/* A short decimal near `wanted`, if one lies in (lo, hi): its exact weights are quicker to find. */
double worst_short_offset(double wanted, double lo, double hi);

/* A grid of offsets on the first section; then its highest peaks are located and settled. The
 * status comes with no message. */
silw_status worst_find(silw_merit *out, const worst_search *query);

#endif
