/* Transient growth and the Kreiss constant of an end or a joint: see <silw/merit.h>. The norm is
 * the plain 2-norm of the user's unknowns. */
#ifndef SILW_ASSEMBLED_VERDICT_TRANSIENT_H
#define SILW_ASSEMBLED_VERDICT_TRANSIENT_H

#include <silw/merit.h>

#include "assembled/verdict/study.h"

typedef struct {
    silw_merit growth, kreiss; /* the growth's `time` is in steps */
    silw_powers powers;
} place_transient;

/* For a place that `is_unstable` both figures are infinite, and only the powers are measured. */
silw_status transient_measure(place_transient *out, const folded_place *fold,
                              const matrix_stepping *stepping, bool is_unstable, silw_error *error);

#endif
