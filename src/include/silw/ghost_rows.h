/* Explicit ghost rows, u_{-p} = sum_j g_pj u_j, and how accurate they are.
 *
 * Rows leave out the boundary data. So a closure of order d that takes k_d derivatives from the
 * boundary shows as rows that reproduce x^k for k_d <= k < d, with x measured from the boundary. */
#ifndef SILW_GHOST_ROWS_H
#define SILW_GHOST_ROWS_H

#include <silw/closure.h>

#define SILW_INFER_OFFSET (-1.0)

enum { SILW_MAX_DEGREE = SILW_MAX_NODES };

typedef struct {
    double offset; /* as given, or as inferred; NaN when the rows point to none */
    /* Whether every row reproduces x^k, to 2e-12 of the size of its terms. */
    bool reproduces[SILW_MAX_DEGREE + 1];
    /* The longest run of such degrees is kd ... order - 1; both are 0 with none. A ghost that is
     * the boundary value itself, at offset 1, misses no degree: its run ends with SILW_MAX_DEGREE.
     */
    int kd, order;
    int weakest_row; /* the p of the first row with a shorter run than another row's, or 0 */
    char summary[SILW_MESSAGE_SIZE]; /* all of this as a sentence */
} silw_ghost_accuracy;

/* At an offset in [0, 1), or with SILW_INFER_OFFSET at the one in [0, 1] that suits the rows best.
 * One row alone often has an offset at which it reproduces one power, mistyped or not. Rows that
 * are polynomials in the offset are then measured at 0.3. */
silw_status silw_ghost_rows_accuracy(silw_ghost_accuracy *out, const silw_ghost_rows *rows,
                                     double offset, silw_error *error);

void silw_ghost_rows_destroy(silw_ghost_rows *rows);

#endif
