/* The second opinion on a row of the table: the other method, at the points that decide it,
 * and on request time integration. */
#ifndef SILW_STUDY_CONFIRM_H
#define SILW_STUDY_CONFIRM_H

#include <silw/scan.h>

#include "output/text.h"

typedef struct {
    int agreed, disagreed, undecided;
} tally;

typedef struct {
    bool integrates;          /* set by the caller: time integration gives an opinion too */
    tally by_method, by_time; /* added to */
} confirmation;

/* Stable at each end, and unstable one step past it at the C_a that the search named. For a closure
 * with no alpha: stable at k_d, and unstable at k_d - 1. Adds a line to `doubts` for each verdict
 * that is not confirmed. */
silw_status confirm_minimum(confirmation *out, text *doubts, const silw_scheme *scheme,
                            const silw_search *search, const silw_minimum *found,
                            const silw_execution *execution, silw_error *error);

#endif
