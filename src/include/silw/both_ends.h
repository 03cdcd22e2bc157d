/* The scheme on an interval of n cells, closed at both ends as Q is in <silw/spectrum.h>.
 *
 * A scheme that does not damp can be stable on each half-line and still grow here, since waves come
 * back from the far end. This is the spectrum at one n, in doubles: it says nothing of other n. */
#ifndef SILW_BOTH_ENDS_H
#define SILW_BOTH_ENDS_H

#include <silw/spectrum.h>

typedef struct {
    int n; /* set by the caller */

    /* Unstable or stable if max_gain is further from 1 than its error. Otherwise marginal, if that
     * error is small, and else undecided. */
    silw_outcome outcome;
    double offset;   /* at which the gain is largest */
    double max_real; /* the largest Re s, per cell crossed */
    double max_gain; /* the largest |z| */
    double error;    /* of max_gain, estimated by rounding Q in a second way */
} silw_both_ends;

/* At one offset, or with SILW_ALL_OFFSETS at 11 from 0 to 1. Rows that depend on the offset have
 * the same one at both ends. */
silw_status silw_both_ends_examine(silw_both_ends *sizes, int count, const silw_scheme *scheme,
                                   double offset, const silw_execution *execution,
                                   silw_error *error);

/* Whether the interior leaves some wave undamped, other than a constant, or the boundary of a
 * system reflects: then such growth is possible. The time method's own damping is not counted, as
 * it vanishes with the step. */
bool silw_both_ends_can_grow(const silw_scheme *scheme);

#endif
