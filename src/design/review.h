/* Judges exact coefficients on one piece, by the verdicts and the figures that `check` gives. */
#ifndef SILW_DESIGN_REVIEW_H
#define SILW_DESIGN_REVIEW_H

#include "design/problem.h"
#include "design/weno_trial.h"

enum { REVIEW_CFL_NUMBERS = 10 };

typedef struct {
    double offset, cfl; /* CFL 0 stands for the smallest one */
    double growth;      /* infinite where it is not stable */
} review_failure;

typedef struct {
    int failures;
    review_failure failure[REVIEW_CFL_NUMBERS];
    /* The largest; set when nothing failed. `error` is what the search minimises. */
    double growth, error, error_constant;
    weno_trial trial; /* likewise, if the problem is for WENO */
} review;

/* Fails with SILW_ECANCELLED when the search is over. */
silw_status review_piece(review *out, const design_problem *problem,
                         const poly_matrix *coefficients, double lo, double hi);

#endif
