/* What lies behind the eigenvalues in a picture of the spectrum: the stability region of the time
 * method, and pseudospectra. */
#ifndef SILW_QUESTIONS_LINEAR_REGION_H
#define SILW_QUESTIONS_LINEAR_REGION_H

#include <silw/findings.h>

#include "questions/request/subject.h"

/* For Python's picture: the arrays `grid`, of s row by row over the upper half, and `gains`. */
silw_status region_sample(result *out, const subject *about, silw_error *error);

/* Sets `has_window`, and with it that window and $region. A method that is not a
 * polynomial has them, since its edge may not close and may have the region on its outside, so that
 * the region is shaded strip by strip. `in_window` asks for them with any method. */
silw_status region_draw(result *out, const subject *about, bool in_window, silw_error *error);

/* sigma_min(mu - cfl Q) on a grid over the picture, for the Q of the nodes 0 ... n: in the JSON,
 * and as the block $pseudospectra. The rows of `out` hold the eigenvalues. */
silw_status pseudospectra_add(result *out, const subject *about, int n,
                              const silw_execution *execution, silw_error *error);

#endif
