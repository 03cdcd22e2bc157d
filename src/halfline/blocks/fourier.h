/* The Fourier modes exp(s t + i theta j) of an interior with full blocks: the s are the eigenvalues
 * of B(theta)^-1 A(theta). Theta is sampled, as branches.h says. Each function fails if B(theta) is
 * singular. */
#ifndef SILW_HALFLINE_BLOCKS_FOURIER_H
#define SILW_HALFLINE_BLOCKS_FOURIER_H

#include "halfline/blocks/blocks.h"
#include "scheme/time/time_rule.h"

/* The least tolerance: below it, doubles cannot tell which roots decay. */
#define FOURIER_LEAST_TOLERANCE 1e-10

/* All `size` eigenvalues at one theta. */
silw_status fourier_eigenvalues(double complex *out, const block_interior *interior, double theta,
                                silw_error *error);

typedef struct {
    double gain, theta; /* the largest |z| of a step, and its theta in [-pi, pi] */
    double complex s;
    int samples; /* of theta, before any were refined */
    /* A round number above the growth that the rounding of the entries can cause in a step, and
     * FOURIER_LEAST_TOLERANCE at least. */
    double tolerance;
    /* A root on |z| = 1 is multiple and lacks eigenvectors, so that errors grow like a power of the
     * step count. The wave equation in first-order form has one at s = 0. */
    bool has_double_root;
    double double_theta;
    double complex double_s;
} fourier_survey;

/* `rounding` is the relative error of the entries; 0 stands for that of doubles. */
silw_status fourier_examine(fourier_survey *out, const block_interior *interior,
                            const time_rule *rule, double dt, double rounding, silw_error *error);

/* The end of the steps, from 0 on, at which exp(s t) gains at most 1 + tolerance; infinite if they
 * have no end. Where the gain passes 1 just before that, it is the step at which it does. */
double fourier_step_limit(const time_rule *rule, double complex s, double tolerance);

/* The least such limit of all Fourier modes, and in `theta` the mode that has it. */
silw_status fourier_largest_step(double *out, double *theta, const block_interior *interior,
                                 const time_rule *rule, double tolerance, silw_error *error);

#endif
