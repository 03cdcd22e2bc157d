/* The cases of one normal: its offsets are built side by side, and then its flow angles are decided
 * side by side. A study keeps its analysers from one setting to the next. */
#ifndef SILW_PLANE_ANALYSIS_SIDE_STUDY_H
#define SILW_PLANE_ANALYSIS_SIDE_STUDY_H

#include "base/control.h"
#include "plane/analysis/phases.h"
#include "plane/analysis/sample.h"

/* The offsets between the samples move the end of one case by a few percent, so a case that passes
 * this factor past an end is not refined. */
static const double near_miss = 1.1;

/* It points into itself, and so is not to be copied. */
typedef struct {
    const plane_side *side;
    bool keeps_analysers; /* after a flow angle is done: for a study of many settings */
    double gain_to_beat;  /* of other normals, as in phase_plan; NaN at first */
    silw_control part;
    silw_execution team, alone; /* silent: with all threads, and with one */
    analyser_store stores[PLANE_MAX_ANGLES];
    plane_finding by_angle[PLANE_MAX_ANGLES]; /* of the last side_study_decide */
} side_study;

void side_study_init(side_study *out, const plane_side *side, bool keeps_analysers,
                     const silw_execution *execution);
void side_study_clear(side_study *self);

/* All its cases. `setting` is resolved. `progress` gets the share that is done, unless NULL. */
silw_status side_study_decide(plane_finding *out, side_study *self, const plane_setting *setting,
                              phase_depth depth, const silw_execution *progress, silw_error *error);

/* The case of `witness`, whose normal and flow angle must be the study's: at its phase first, and
 * then at the others. */
silw_status side_study_retry(plane_finding *out, side_study *self, const plane_setting *setting,
                             const plane_place *witness, silw_error *error);

/* The same case at more offsets, until one does not pass: round that of `witness`, and for a scalar
 * equation at the jumps of offsets.h. The study's own offsets must be a sample of several. */
silw_status side_study_refine(plane_finding *out, side_study *self, const plane_setting *setting,
                              const plane_place *witness, const silw_execution *progress,
                              silw_error *error);

#endif
