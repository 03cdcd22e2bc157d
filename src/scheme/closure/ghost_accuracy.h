/* Questions about the measured accuracy of ghost rows. */
#ifndef SILW_SCHEME_CLOSURE_GHOST_ACCURACY_H
#define SILW_SCHEME_CLOSURE_GHOST_ACCURACY_H

#include "scheme/closure/given_rows.h"

/* A ghost on the boundary itself, with no weights, has no error and so no order. */
static inline bool ghost_is_boundary_value(const silw_ghost_accuracy *found)
{
    return found->offset == 1 && found->kd == 1 && found->order > SILW_MAX_DEGREE;
}

/* The first power of x that the rows miss when they are given no boundary data. */
static inline int ghost_order_without_data(const silw_ghost_accuracy *found)
{
    int order = 0;
    while (order < found->order && found->reproduces[order])
        order++;
    return order;
}

/* The offset at which the rows, each weight within its allowance, reproduce the most powers of x.
 * NaN if they point to none. Weight j of row p has allowance [(p - 1) SILW_MAX_NODES + j]. */
double ghost_rows_likely_offset(const fmpq_mat_t rows, const double *allowances);

#endif
