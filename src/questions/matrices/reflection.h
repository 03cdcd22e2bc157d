/* What the ends of a matrix reflect, for `check` and `response`. */
#ifndef SILW_QUESTIONS_MATRICES_REFLECTION_H
#define SILW_QUESTIONS_MATRICES_REFLECTION_H

#include "questions/matrices/operand.h"
#include "stability/response/response.h"

typedef struct {
    int entering, leaving;
} wave_count;

/* Fills in `count` responses of one end, whose `points` are set. Fails, naming the cause, if the
 * interior carries no long wave. */
silw_status reflection_of_end(response *waves, int count, wave_count *carried,
                              const matrix_operand *about, int place, silw_error *error);

/* As reflection_report, for the end that reflects most among those at which no wave enters. Where
 * one does, a reflection may be the equation's own. */
void reflection_report_ends(result *out, const matrix_operand *about, bool is_stable);

#endif
