#include "plane/analysis/verdict.h"

#include "plane/analysis/side_study.h"

static const phase_depth depths[] = {
    [PLANE_VERDICT] = PHASES_CLEARED, [PLANE_GAIN] = PHASES_GAIN, [PLANE_GLANCE] = PHASES_SAMPLED};

silw_status plane_decide(plane_finding *out, plane_finding *by_side, const plane_setting *setting,
                         const plane_sample *sample, plane_goal goal,
                         const silw_execution *execution, silw_error *error)
{
    plane_setting resolved;
    SILW_TRY(plane_setting_resolve(&resolved, setting, error));
    if (sample->count < 1)
        return SILW_FAIL(error, SILW_EDOMAIN, "the sample has no normal");
    *out = plane_finding_start(&resolved);
    const double cases = plane_sample_cases(sample);
    double done = 0;
    for (int k = 0; k < sample->count; k++) {
        const plane_side *side = &sample->sides[k];
        const double share = side->angle_count * side->offset_count / cases;
        silw_control part;
        const silw_execution progress = control_part(&part, execution, done, share);
        done += share;
        side_study study;
        plane_finding found;
        side_study_init(&study, side, false, execution);
        study.gain_to_beat = by_side ? NAN : out->gain;
        const silw_status status =
            side_study_decide(&found, &study, &resolved, depths[goal], &progress, error);
        side_study_clear(&study);
        SILW_TRY(status);
        plane_finding_merge(out, &found);
        if (by_side)
            by_side[k] = found;
        else if (goal != PLANE_GAIN && outcome_grows(out->outcome))
            break;
    }
    return SILW_OK;
}

silw_status plane_refine(plane_finding *self, const plane_setting *setting, const plane_side *side,
                         plane_goal goal, const silw_execution *execution, silw_error *error)
{
    plane_setting resolved;
    SILW_TRY(plane_setting_resolve(&resolved, setting, error));
    side_study study;
    plane_finding found;
    plane_side failing = *side;
    side_study_init(&study, &failing, true, execution);
    silw_status status =
        side_study_refine(&found, &study, &resolved, &self->place, execution, error);
    if (status == SILW_OK && goal == PLANE_GAIN && found.outcome == SILW_UNSTABLE) {
        plane_finding_merge(self, &found);
        failing.offsets[0] = found.place.offset;
        failing.offset_count = 1;
        status = side_study_decide(&found, &study, &resolved, PHASES_GAIN, NULL, error);
        found.record.cases = 0;
    }
    side_study_clear(&study);
    if (status == SILW_OK)
        plane_finding_merge(self, &found);
    return status;
}
