/* Time steps of the half-line problem on a grid. On a linear problem every method comes to its
 * time_rule, with cfl Q in the place of mu. */
#ifndef SILW_TIMESTEP_STEPPER_H
#define SILW_TIMESTEP_STEPPER_H

#include "scheme/time/time_factor.h"
#include "timestep/evolution.h"

typedef struct {
    evolution q;
    time_factor rule;                    /* in powers of mu */
    int degree;                          /* of its known levels */
    long double *levels[SILW_MAX_STEPS]; /* the oldest first */
    long double *stage, *next;
    long double *storage;

    /* An implicit step divides by 1 - mu / pole for each pole; one stands for a conjugate pair. */
    int pole_count;
    wide poles[SILW_MAX_STAGES];
    banded factors[SILW_MAX_STAGES];
    long double factored_cfl;

    double radius; /* about the largest |s|, for the exponential */
} stepper;

/* The levels start at zero. Clear it whatever the status. */
silw_status stepper_init(stepper *self, const grid *on, const wave *waves, int count,
                         silw_error *error);
void stepper_clear(stepper *self);

static inline long double *stepper_newest(const stepper *self)
{
    return self->levels[self->rule.steps - 1];
}

/* Advances by dt = cfl dx. Only a one-step method may change `cfl` on the way. */
silw_status stepper_step(stepper *self, long double cfl, silw_error *error);

#endif
