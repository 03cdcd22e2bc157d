/* What the objective adds for a closure that is to work with WENO.
 *
 * The linear stencil lets large errors of the ghosts cancel, and WENO's own weights do not. So one
 * term is the size of those errors. Large weights turn a small step into a large one, so the other
 * term is the size of the weights. It counts for more near the offsets that fail the trial. */
#ifndef SILW_DESIGN_WENO_COST_H
#define SILW_DESIGN_WENO_COST_H

#include "design/accuracy.h"
#include "design/weno_trial.h"

/* All zeros at first. */
typedef struct {
    int failures[ACCURACY_OFFSETS]; /* how many trials have failed near each offset */
} weno_cost;

/* Unless `gradient` is NULL, that of the cost is added to it. */
double weno_cost_evaluate(const weno_cost *self, const accuracy *error, const double *x,
                          double *gradient);

void weno_cost_learn(weno_cost *self, const accuracy *error, const weno_trial *trial);

#endif
