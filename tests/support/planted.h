/* Schemes with an unstable mode that is known beforehand.
 *
 * Choose a place s just outside the stability region, and a root kappa of the symbol there with
 * |kappa| < 1. Real rows that kappa^j satisfies exactly then make s an eigenvalue. */
#ifndef SILW_TESTS_PLANTED_H
#define SILW_TESTS_PLANTED_H

#include "halfline/symbol.h"
#include "support/schemes.h"

typedef enum {
    PLANTED_UPWIND,
    PLANTED_CENTRAL,
    PLANTED_ONE_STEP,
    PLANTED_ANY_TIME, /* implicit, multistep or exact; from here on the stencil is of any family */
    PLANTED_ROWS,     /* of derivatives, with a penalty or injection */
    PLANTED_COMPACT,  /* with rows of either kind */
    PLANTED_KINDS,
} planted_kind;

typedef enum {
    PLACE_ANYWHERE,
    PLACE_BESIDE_CURVE,
    PLACE_NEAR_GLANCING, /* beside the Fourier mode with the least group velocity */
    PLACE_NEAR_ZERO,
    PLACE_COUNT,
} planted_place;

typedef struct {
    specimen it; /* with explicit rows, on either side, at a CFL number from 0.01 to the limit */
    planted_place place;
    wide kappa, s;
    double growth; /* |z| - 1, from 1e-9 to 1 */
} planted;

/* Case `number` is the same whichever others are made. */
void planted_init(planted *self, planted_kind kind, int number);
void planted_clear(planted *self);

/* Fills the matrix, of two columns at least, with the smallest real rows for which
 * kappa^-p = sum_j rows[p - 1][j] kappa^j exactly. */
void planted_rows(fmpq_mat_t rows, wide kappa);

#endif
