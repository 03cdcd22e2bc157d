/* The sentence of `check` on a boundary that is stable, but reflects. */
#ifndef SILW_QUESTIONS_LINEAR_REFLECTION_H
#define SILW_QUESTIONS_LINEAR_REFLECTION_H

#include "questions/request/subject.h"
#include "stability/response/response.h"

/* The wave that is tried. Of it, linear extrapolation reflects 4% with the second-order central
 * stencil, and copying the last node 20%. */
#define REFLECTION_POINTS 16.0

/* Sets "strong_reflection": null, or {points, amplitude, dies_out} with a line in the summary. */
silw_status reflection_report(result *out, const subject *about, bool is_stable,
                              const silw_execution *execution, silw_error *error);

/* Sets that key and adds that line, if this figure of `wave` is strong. `who` starts the line. */
void reflection_state(result *out, const char *who, const response *wave, response_figure figure);

#endif
