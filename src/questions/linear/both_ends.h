/* check --both-ends: the interval, beside the half-line's verdict. */
#ifndef SILW_QUESTIONS_LINEAR_BOTH_ENDS_H
#define SILW_QUESTIONS_LINEAR_BOTH_ENDS_H

#include <silw/stability.h>

#include "questions/request/subject.h"

extern const option option_both_ends, option_cells;

/* Adds the intervals that were asked for, or else says whether they are worth asking for. `outcome`
 * is the half-line's, and becomes the graver one of an interval. */
silw_status both_ends_report(silw_outcome *outcome, result *out, const subject *about,
                             const request *in, silw_error *error);

#endif
