/* The response of a boundary to one wave, with no error in time.
 *
 * Each field of the scheme carries a wave of amplitude 1 in turn: see harmonic.h. A wave that
 * enters has an error, and a wave that leaves has a reflection. The figures are the largest over
 * the fields, and say nothing of whether the periodic solution is stable. */
#ifndef SILW_STABILITY_RESPONSE_RESPONSE_H
#define SILW_STABILITY_RESPONSE_RESPONSE_H

#include <silw/execution.h>

#include "scheme/scheme.h"

/* Points a wavelength. The grid has no wave of fewer than 2. */
#define RESPONSE_MIN_POINTS 2.5
#define RESPONSE_MAX_POINTS 1e4

enum { RESPONSE_MAX_WAVES = 256, RESPONSE_FAR_CELLS = 16 };

typedef enum {
    RESPONSE_ERROR,      /* the largest |u_j - kappa^(C_a + j)| */
    RESPONSE_REFLECTION, /* what comes back, at node 0 */
    RESPONSE_SPURIOUS,   /* the same, less what the differential equation reflects */
    RESPONSE_FIGURES,
} response_figure;

typedef struct {
    double points; /* of the shortest wave of the exact solution; the rest is the answer */
    /* NaN where no wave enters, or none leaves. Infinite where the determinant vanishes. */
    double value[RESPONSE_FIGURES];
    double offset[RESPONSE_FIGURES]; /* where each is largest */
    double interior;                 /* the interior's own error, over one wavelength */
    double exact_reflection;         /* of the differential equation; NaN if no wave leaves */
    double far; /* what is left of the spurious reflection, from RESPONSE_FAR_CELLS cells on */
} response;

typedef struct {
    const resolved_scheme *scheme;
    double offset; /* or SILW_ALL_OFFSETS, for the worst of a sample */
    bool is_rough; /* a few offsets are enough, and only the waves that leave */
    const silw_execution *execution;
} response_query;

/* Fails, naming the cause, for a scheme that has no periodic solution: its stencil amplifies. */
silw_status response_check(const resolved_scheme *scheme, silw_error *error);

bool response_has_reflection(const resolved_scheme *scheme);

/* Whether the response changes with the offset, so that SILW_ALL_OFFSETS takes a sample. */
bool response_samples_offsets(const resolved_scheme *scheme);

/* Fills in `count` responses, whose `points` are set. */
silw_status response_find(response *waves, int count, const response_query *query,
                          silw_error *error);

/* The same, for the worst of the offsets from lo to hi, over which the closure is continuous. */
silw_status response_between(response *waves, int count, const response_query *query, double lo,
                             double hi, silw_error *error);

#endif
