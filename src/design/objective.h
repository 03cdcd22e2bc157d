/* What the optimiser minimises over the closures of one piece.
 *
 * The remainder is the norm of a late power of the time step, and is small if every mode decays.
 * With E the error of design/accuracy.h, the objective is
 *     log E + penalty sum (excess of growth)^2 + penalty sum (excess of remainder)^2 + ridge |x|^2.
 * It may also have the terms of design/weno_cost.h.
 * Everything here only steers. What the search returns has passed design/review.h. */
#ifndef SILW_DESIGN_OBJECTIVE_H
#define SILW_DESIGN_OBJECTIVE_H

#include "design/powers.h"
#include "design/weno_cost.h"
#include "scheme/scheme.h"

enum { OBJECTIVE_MAX_SAMPLES = 64 };

/* One offset at one CFL number; CFL 0 is the limit of small steps. */
typedef struct {
    double offset, cfl;
    bool is_sonic;     /* see objective_add_sonic */
    int width;         /* of the symbol */
    double correction; /* what the stand-in for log growth was found to lack, at this CFL number */
    double growth, remainder, remainder_bound;
    space_slice slice;
    powers_step step;
    double symbol[SILW_MAX_WIDTH]; /* the interior row of Q */
    double *gradient;
    double value;
} sample;

typedef struct {
    double horizon; /* in cells crossed; 0 for all of it, and for stability too */
    double log_cap; /* growth past this is penalised */
    double penalty;
    bool with_error, with_weno;
} objective_aim;

typedef struct {
    const resolved_scheme *scheme;
    const silw_execution *execution;
    space space;
    objective_aim aim;
    powers_step stand_in; /* z, and its step at CFL 1; a step of 0 samples small steps alone */
    int size, layer;      /* of the section, and of the absorbing layer that ends it */
    int count, threads;
    sample samples[OBJECTIVE_MAX_SAMPLES];
    accuracy error;
    weno_cost weno;
    powers *workspaces; /* one for each thread */
    double excess;      /* the largest, of the last evaluation */
} objective;

/* The scheme's closure is not used. Clear `out` whatever the result. */
bool objective_init(objective *out, const resolved_scheme *scheme, const fitted_basis *basis,
                    const wave_band *band, double lo, double hi, int degree, int enlargement,
                    const silw_execution *execution);
void objective_clear(objective *self);

/* The sample there, added if it is new. NULL when there is no room. */
sample *objective_sample(objective *self, double offset, double cfl);

/* A sample that counts only with WENO: a wave of speed 0, in a flux that is split for the speed 1.
 * Only its remainder counts, with a fixed penalty. It has no review. Returns false when there is no
 * room. */
bool objective_add_sonic(objective *self, double offset);

/* Takes note that the growth at a sample, for the last x that was evaluated, is really `growth`. */
void objective_correct(objective *self, const sample *at, double growth);

/* `gradient` may be NULL. */
double objective_evaluate(objective *self, const double *x, double *gradient);

#endif
