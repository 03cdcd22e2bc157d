/* Whether a zero meets the edge while a problem with full blocks changes with a parameter. */
#ifndef SILW_STABILITY_DETERMINANT_WINDING_BETWEEN_H
#define SILW_STABILITY_DETERMINANT_WINDING_BETWEEN_H

#include "halfline/blocks/balanced.h"
#include "stability/determinant/evaluator.h"

/* The problem at one end of the parameter's range, in the units and groups of that at its middle.
 */
typedef struct {
    const balanced_interior *interior;
    const balanced_rows *rows;
    double step_ratio; /* the middle's time step, over this one's */
    uint64_t key;      /* of the interior and that ratio, or 0 if they are the middle's own */
} range_end;

/* True if the determinant keeps clear of 0 throughout, by the test of clearance.h. The middle's
 * contour keeps the solutions of each key. Safe from any thread. */
bool between_is_clear(const solver *middle, const range_end ends[2]);

#endif
