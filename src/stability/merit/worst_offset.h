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

/* A grid of offsets on the first section; then its highest peaks are located and settled. The
 * status comes with no message. */
silw_status worst_find(silw_merit *out, const worst_search *query);

#endif
