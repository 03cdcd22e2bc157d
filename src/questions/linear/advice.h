/* Why an interior scheme is unstable, and what would be stable. A time method is named only if the
 * exact test finds the interior stable with it, at the CFL number that is named too. */
#ifndef SILW_QUESTIONS_LINEAR_ADVICE_H
#define SILW_QUESTIONS_LINEAR_ADVICE_H

#include <silw/scheme.h>

typedef struct {
    bool stencil_amplifies;          /* some Fourier mode has Re s > 0 */
    char summary[SILW_MESSAGE_SIZE]; /* sentences; empty if the Cauchy limit says all */
} interior_advice;

/* `limit` is the Cauchy limit. The advice is empty if memory runs out. */
interior_advice advice_for(const silw_stencil *stencil, double limit);

#endif
