/* The search on one piece of the offsets: optimise on samples, round, review, and add the offsets
 * and CFL numbers that failed to the samples.
 *
 * Every function fails with SILW_ECANCELLED when the search is over, and gives no message. */
#ifndef SILW_DESIGN_PIECE_H
#define SILW_DESIGN_PIECE_H

#include "design/objective.h"
#include "design/review.h"

#define PIECE_ALGORITHM "LD_LBFGS" /* of NLopt */

typedef struct {
    const design_problem *problem;
    double lo, hi;
    objective goal;
    double *x, *passed; /* now, and at the best closure */

    bool found, suits_weno;
    poly_matrix coefficients;             /* of the best closure that passed its review */
    double error, error_constant, growth; /* as in its review */
} piece;

/* Looks for any closure that passes. Clear `out` whatever the status. */
silw_status piece_find(piece *out, const design_problem *problem, double lo, double hi);

/* Lowers the error of the one that was found, which stays unless a better one passes. */
silw_status piece_improve(piece *self);

void piece_clear(piece *self);

/* Whether the optimiser meets the cap at one offset alone. If not, no piece is worth trying. */
silw_status piece_is_promising(bool *out, const design_problem *problem, double offset);

#endif
