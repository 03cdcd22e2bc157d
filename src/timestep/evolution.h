/* The right side of u' = Q u on a grid, with its boundary data.
 *
 * The data is a sum of waves, Im(amplitude exp(rate t)), and each amplitude is carried as two more
 * unknowns after those of the grid. A time method that acts on all of them together corrects the
 * data of every stage by itself. */
#ifndef SILW_TIMESTEP_EVOLUTION_H
#define SILW_TIMESTEP_EVOLUTION_H

#include "timestep/sparse.h"

enum { MAX_WAVES = SILW_MAX_FIELDS + 1 };

/* Its k-th derivative at an end, inwards and in cells, is value slope^k in each field. */
typedef struct {
    wide rate; /* per cell crossed */
    struct {
        wide value[SILW_MAX_FIELDS], slope;
    } ends[2]; /* near and far */
} wave;

typedef struct {
    int size, length; /* unknowns of the grid; and with the amplitudes */
    sparse left, right;
    banded inverse; /* of the left side; empty when that is the identity */
    int waves, forced;
    wide rates[MAX_WAVES];
    struct forcing {
        int row;
        wide weights[MAX_WAVES];
    } * forcing; /* of the `forced` boundary rows */
    wide *work;
} evolution;

/* With waves, the boundaries need their data. Clear it whatever the status. */
silw_status evolution_init(evolution *self, const grid *on, const wave *waves, int count,
                           silw_error *error);
void evolution_clear(evolution *self);

/* Sets the amplitudes of `v` to those at time t. */
void evolution_set_time(long double *v, const evolution *self, long double t);

/* out = Q v */
void evolution_apply(long double *out, const evolution *self, const long double *v);

/* v becomes (1 - Q / s)^-1 v; and for a complex s, the same with its conjugate too. `factors` are
 * those of s left - right. */
void evolution_divide(long double *v, const evolution *self, wide s, const banded *factors);

#endif
