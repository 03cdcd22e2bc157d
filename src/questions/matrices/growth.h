/* check --merit for a matrix. */
#ifndef SILW_QUESTIONS_MATRICES_GROWTH_H
#define SILW_QUESTIONS_MATRICES_GROWTH_H

#include "questions/matrices/findings.h"

/* The transient growth and the Kreiss constant of each end and joint, and the largest of each. The
 * norms of n steps at the place with the largest growth are the figure if it `draws`, and the table
 * if they are wanted `as_rows`. */
silw_status growth_report(result *out, const matrix_operand *about, const matrix_findings *found,
                          bool draws, bool as_rows, silw_error *error);

#endif
