/* What a method finds: verdicts, and lists of modes in order of falling gain. */
#ifndef SILW_STABILITY_METHOD_FINDINGS_H
#define SILW_STABILITY_METHOD_FINDINGS_H

#include "halfline/symbol.h"

/* A zero this near the edge, in log |z|, is on it. Such a mode doubles in 10^11 steps, and the
 * tables hold the edge itself to 10^-16. */
#define ON_THE_EDGE 1e-11

/* Between samples, a smooth function strays from a straight line by less than this share of its
 * second difference: four times the eighth of a parabola, since the curvature is itself a sample.
 */
#define CURVATURE_STRAY 0.5

static inline silw_verdict verdict_undecided(double offset, const char *reason)
{
    return (silw_verdict){.offset = offset, .error_ratio = 1, .precision = 53, .reason = reason};
}

/* Keeps in `all` the graver of two verdicts, and the larger error and precision. */
void verdict_merge(silw_verdict *all, const silw_verdict *one);

double distance_to_nearest(const silw_complex *list, int count, silw_complex s);

/* Whether the eigenvalue at `point` is in the list. */
bool mode_list_has(const silw_modes *found, const symbol_point *point, double error);

/* Adds the eigenvalue at `point`, and its conjugate if the problem is real, unless they are there.
 * A full list loses the modes of least gain. */
void mode_list_add_any(silw_modes *out, const symbol *interior, const symbol_point *point,
                       double error);
/* The same, if it is a mode, which decays. */
void mode_list_add(silw_modes *out, const symbol *interior, const symbol_point *point,
                   double error);

/* Stable, marginal, undecided, unstable and interior unstable, from 0 to 4. */
int outcome_gravity(silw_outcome outcome);
/* Adds a mode that is there so many times more. */
void mode_list_repeat(silw_modes *out, const symbol *interior, const symbol_point *point,
                      double error, int times);

#endif
