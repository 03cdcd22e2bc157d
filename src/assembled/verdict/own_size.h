/* What a user's matrix does at its own size: its plain eigenvalues, from LAPACK. */
#ifndef SILW_ASSEMBLED_VERDICT_OWN_SIZE_H
#define SILW_ASSEMBLED_VERDICT_OWN_SIZE_H

#include "assembled/verdict/study.h"

/* Rows. The first takes a few tenths of a second, and the second minutes. */
enum { OWN_SIZE_CHEAP = 600, OWN_SIZE_MOST = 5000 };

/* Starts as {0}. */
typedef struct {
    int count;
    double complex *s; /* for a matrix of one step, z - 1 */
    /* Stable if none gains more than the tolerance; undecided if rounding could explain all that
     * do.
     */
    silw_outcome outcome;
    double gain; /* the largest; if it is unstable, the largest that is sure */
    double complex leading;
    arena memory;
} own_spectrum;

/* Without the unknowns that are given, unless `is_given` is NULL. Fails with SILW_EDOMAIN if the
 * mass matrix is singular. Clear `out` whatever the status. */
silw_status own_size_examine(own_spectrum *out, const user_pencil *pencil, const bool *is_given,
                             const matrix_stepping *stepping, silw_error *error);
void own_size_clear(own_spectrum *self);

/* Replaces `right` by left^-1 right, and overwrites `left`. Both are n x n, by rows. */
silw_status own_size_divide(double complex *right, double complex *left, int n, silw_error *error);

#endif
