/* The verdict on one scheme over the continuum of the phase.
 *
 * The first phases are evenly spaced, at twice the Nyquist rate of the scheme's entries or more. A
 * stretch between them is cleared when block_analyser_holds_between shows that no zero of the
 * determinant meets the edge on it, and is otherwise halved. */
#ifndef SILW_PLANE_ANALYSIS_PHASES_H
#define SILW_PLANE_ANALYSIS_PHASES_H

#include "plane/analysis/finding.h"
#include "plane/analysis/store.h"

/* The first two stop at a phase that grows, and find no gain. */
typedef enum {
    PHASES_SAMPLED, /* the first phases alone */
    PHASES_CLEARED,
    PHASES_GAIN,
} phase_depth;

typedef struct {
    phase_depth depth;
    double gain_to_beat;            /* a peak that cannot reach this is not refined */
    double first_phase;             /* tried before the others; NaN for none */
    const silw_execution *progress; /* or NULL */
} phase_plan;

/* `setting` is resolved. */
silw_status phases_decide(plane_finding *out, analyser_store *store, const plane_setting *setting,
                          const plane_scheme *scheme, const phase_plan *plan,
                          const silw_execution *execution, silw_error *error);

#endif
