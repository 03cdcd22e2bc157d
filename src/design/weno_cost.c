#include "design/weno_cost.h"

#include <math.h>

#include <cblas.h>

/* Beside the logarithm of the error: the share of that of the ghosts' errors, and of the mean one
 * of the weights. At fifth order they add about a third to the error on linear waves. */
#define GHOSTS_SHARE  1.0
#define WEIGHTS_SHARE 0.1

/* A failure multiplies the share of the weights by this, at the offsets within that distance. */
#define RISE 2.5
#define NEAR 0.06

double weno_cost_evaluate(const weno_cost *self, const accuracy *error, const double *x,
                          double *gradient)
{
    const space *closures = error->space;
    const int n = space_dimension(closures), count = closures->ghosts * closures->nodes;
    double one[SILW_MAX_GHOSTS * SPACE_MAX_COLUMNS] = {0};
    double value = GHOSTS_SHARE * accuracy_of_ghosts(error, x, one);
    if (gradient)
        cblas_daxpy(n, GHOSTS_SHARE, one, 1, gradient, 1);
    for (int i = 0; i < error->offsets; i++) {
        double weights[SILW_MAX_GHOSTS * SILW_MAX_NODES];
        space_weights(weights, closures, error->slices + i, x);
        const double share = WEIGHTS_SHARE * pow(RISE, self->failures[i]) / error->offsets;
        const double size = 1 + cblas_ddot(count, weights, 1, weights, 1);
        value += share * log(size) / 2;
        space_gradient(one, closures, error->slices + i, weights);
        if (gradient)
            cblas_daxpy(n, share / size, one, 1, gradient, 1);
    }
    return value;
}

void weno_cost_learn(weno_cost *self, const accuracy *error, const weno_trial *trial)
{
    for (int i = 0; i < error->offsets; i++) {
        bool is_near = false;
        for (const weno_run *run = trial->at; run < trial->at + trial->count; run++)
            is_near |= !weno_run_passes(run) && fabs(run->offset - error->slices[i].offset) < NEAR;
        self->failures[i] += is_near;
    }
}
