/* The sentence of `check` on a boundary that is stable, but reflects. */
#ifndef SILW_QUESTIONS_LINEAR_REFLECTION_H
#define SILW_QUESTIONS_LINEAR_REFLECTION_H

#include "questions/request/subject.h"

/* Sets "strong_reflection": null, or {points, amplitude} with a line in the summary. */
silw_status reflection_report(result *out, const subject *about, bool is_stable,
                              const silw_execution *execution, silw_error *error);

#endif
