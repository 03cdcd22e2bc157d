/* The figures of <silw/merit.h> for one problem, on one section. */
#ifndef SILW_STABILITY_MERIT_MEASURE_H
#define SILW_STABILITY_MERIT_MEASURE_H

#include <silw/merit.h>

#include "stability/merit/step_matrix.h"

typedef struct {
    silw_merit merit; /* not yet settled, and with no offset */
    double prospect;  /* what a larger section might make of the value: no less than it */
} measure;

/* The error constant, of a problem that has its boundary data. It needs no larger section. */
silw_status measure_error(measure *out, const silw_halfline *problem);

/* Also gives the norms that it saw on its way. */
silw_status measure_growth(measure *out, silw_powers *seen, const step_matrix *step);

/* `steps` is how long the section stands for the half-line. */
silw_status measure_kreiss(measure *out, const step_matrix *step, double steps);

/* Any of the three figures. A failure of these functions comes with no message. */
silw_status measure_section(measure *out, silw_merit_kind kind, const silw_halfline *problem,
                            int nodes);

/* Doubles the section of `self` until it has settled, or its prospect is below `of_interest`. */
silw_status measure_settle(measure *self, silw_merit_kind kind, const silw_halfline *problem,
                           double of_interest);

/* Adds the message to such a status. */
silw_status measure_explain(silw_status status, silw_error *error);

#endif
