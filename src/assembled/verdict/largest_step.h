/* The largest time step at which a place of a user's matrix has no growing mode. */
#ifndef SILW_ASSEMBLED_VERDICT_LARGEST_STEP_H
#define SILW_ASSEMBLED_VERDICT_LARGEST_STEP_H

#include "assembled/verdict/judge.h"

typedef struct {
    double dt;            /* 0 if short steps are unstable; infinite if no step is */
    silw_complex s;       /* the mode of an end or a joint that sets it; NaN if an interior does */
    double theta;         /* the Fourier mode that sets it, for an interior */
    silw_outcome outcome; /* just below it; at a short step if it is 0 */
    bool is_by_count;     /* a mode sets it that was counted, but not located */
    const char *reason;   /* why the outcome is undecided */
} step_limit;

/* The `dt` of `stepping` is not read. A tolerance alone always lets some tiny step pass; that
 * counts as a limit only if the user `chose_tolerance`. */
typedef struct {
    const matrix_study *study;
    matrix_stepping stepping;
    bool chose_tolerance;
} step_search;

/* The least limit of all interiors. It fills in those of each, unless `each` is NULL. */
silw_status largest_step_of_interiors(double *out, step_limit *each, const step_search *search,
                                      silw_error *error);

/* Of an end or a joint, up to `ceiling`: the limit of the interiors. */
silw_status largest_step_of_place(step_limit *out, const step_search *search, int place,
                                  double ceiling, silw_error *error);

/* A step that is clear of that limit by more than the tolerance blurs it, or the unit step. */
double largest_step_below(const step_search *search, double limit);

#endif
