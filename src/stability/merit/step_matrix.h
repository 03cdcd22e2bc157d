/* One time step of a half-line problem, as a matrix on its first nodes.
 *
 * The section has zeros past its last node. It stands for the half-line as long as what starts in
 * its first half has not reached its end. */
#ifndef SILW_STABILITY_MERIT_STEP_MATRIX_H
#define SILW_STABILITY_MERIT_STEP_MATRIX_H

#include "halfline/halfline.h"

typedef struct {
    double *matrix; /* size x size, by rows; the levels of a multistep method are interleaved */
    int size;
    int inputs, last_rows; /* the unknowns of the first half, and of the end */
    double duration;       /* in cells crossed */
} step_matrix;

/* The first section worth trying, and the last. */
int step_least_nodes(const silw_halfline *problem);
int step_most_nodes(const silw_halfline *problem);

/* SILW_ENUMERIC when the step cannot be solved for. Clear `out` whatever the result. */
silw_status step_matrix_init(step_matrix *out, const silw_halfline *problem, int nodes);
/* The same from dt Q, by rows, on `nodes` nodes of `fields` unknowns. Its duration is in steps. */
silw_status step_matrix_of(step_matrix *out, const double *mu, int nodes, int fields,
                           const time_rule *time);
void step_matrix_clear(step_matrix *self);

#endif
