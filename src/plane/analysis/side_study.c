#include "plane/analysis/side_study.h"

#include "base/parallel.h"
#include "plane/analysis/offsets.h"
#include "plane/kinds/closures.h"

/* The share of the progress that goes to building. */
static const double building_share = 0.2;

typedef struct {
    silw_status status;
    silw_error error;
} job_result;

typedef struct {
    parallel_loop loop;
    side_study *study;
    const plane_setting *setting;
    phase_depth depth;
    const silw_execution *progress; /* if the flow angles are decided in turn; else NULL */
    plane_scheme *schemes;          /* [offset][flow angle] */
    job_result jobs[PLANE_MAX_OFFSETS];
} side_work;

void side_study_init(side_study *out, const plane_side *side, bool keeps_analysers,
                     const silw_execution *execution)
{
    *out = (side_study){.side = side, .keeps_analysers = keeps_analysers, .gain_to_beat = NAN};
    out->alone = out->team = control_silent(&out->part, execution);
    out->alone.threads = 1;
    for (int k = 0; k < side->angle_count; k++)
        out->stores[k].fellows = side->angle_count - 1;
}

void side_study_clear(side_study *self)
{
    for (int k = 0; k < PLANE_MAX_ANGLES; k++)
        store_clear(&self->stores[k]);
}

static void build_offset(parallel_loop *loop, int index)
{
    side_work *work = (side_work *)loop;
    const plane_side *side = work->study->side;
    const plane_place place = {.normal = side->normal, .offset = side->offsets[index]};
    job_result *job = &work->jobs[index];
    job->status = plane_build(work->schemes + index * side->angle_count, work->setting, &place,
                              side->flow_angles, side->angle_count, &job->error);
}

/* The store is first made to fit the rows of every offset, so that no analyser is made twice. */
static silw_status decide_offsets(plane_finding *out, const side_work *work, int angle,
                                  silw_error *error)
{
    side_study *study = work->study;
    const plane_side *side = study->side;
    analyser_store *store = &study->stores[angle];
    for (int k = 0; k < side->offset_count; k++)
        SILW_TRY(store_prepare(store, work->setting, &work->schemes[k * side->angle_count + angle],
                               &study->alone, error));
    *out = plane_finding_start(work->setting);
    for (int k = 0; k < side->offset_count; k++) {
        silw_control part;
        const double share = (1 - building_share) / (side->angle_count * side->offset_count);
        const silw_execution progress =
            control_part(&part, work->progress,
                         building_share + share * (angle * side->offset_count + k), share);
        const phase_plan plan = {work->depth, fmax(out->gain, study->gain_to_beat), NAN,
                                 work->progress ? &progress : NULL};
        plane_finding found;
        SILW_TRY(phases_decide(&found, store, work->setting,
                               &work->schemes[k * side->angle_count + angle], &plan, &study->alone,
                               error));
        plane_finding_merge(out, &found);
        if (outcome_grows(out->outcome) && work->depth != PHASES_GAIN)
            break;
    }
    return SILW_OK;
}

static void decide_angle(parallel_loop *loop, int index)
{
    side_work *work = (side_work *)loop;
    job_result *job = &work->jobs[index];
    job->status = decide_offsets(&work->study->by_angle[index], work, index, &job->error);
    if (!work->study->keeps_analysers)
        store_clear(&work->study->stores[index]);
}

/* Fails as the first job that fails. */
static silw_status run_jobs(side_work *work, int count, const silw_execution *execution,
                            double before, double after, silw_error *error)
{
    SILW_TRY(parallel_run(&work->loop, count, execution, before, after, error));
    for (const job_result *job = work->jobs; job < work->jobs + count; job++)
        if (job->status != SILW_OK)
            return SILW_FAIL(error, job->status, "%s", job->error.message);
    return SILW_OK;
}

static silw_status build_and_decide(plane_finding *out, side_work *work,
                                    const silw_execution *execution, silw_error *error)
{
    const plane_side *side = work->study->side;
    work->loop.run = build_offset;
    SILW_TRY(run_jobs(work, side->offset_count, execution, 0, building_share, error));
    work->loop.run = decide_angle;
    /* Flow angles side by side report only as each ends, and one of a system takes many seconds. */
    const bool is_in_turn = side->angle_count == 1 || work->setting->equation->size > 1;
    work->progress = is_in_turn ? execution : NULL;
    SILW_TRY(run_jobs(work, side->angle_count, is_in_turn ? &work->study->alone : execution,
                      building_share, 1, error));
    *out = plane_finding_start(work->setting);
    for (int k = 0; k < side->angle_count; k++)
        plane_finding_merge(out, &work->study->by_angle[k]);
    return SILW_OK;
}

silw_status side_study_decide(plane_finding *out, side_study *self, const plane_setting *setting,
                              phase_depth depth, const silw_execution *progress, silw_error *error)
{
    const int count = self->side->angle_count * self->side->offset_count;
    side_work *work = calloc(1, sizeof *work);
    plane_scheme *schemes = calloc((size_t)count, sizeof *schemes);
    silw_status status = work && schemes ? SILW_OK : FAIL_PLANE_MEMORY(error);
    if (work && schemes) {
        work->study = self;
        work->setting = setting;
        work->depth = depth;
        work->schemes = schemes;
        status = build_and_decide(out, work, progress ? progress : &self->team, error);
    }
    for (int k = 0; schemes && k < count; k++)
        plane_scheme_clear(&schemes[k]);
    free(schemes);
    free(work);
    return status;
}

silw_status side_study_retry(plane_finding *out, side_study *self, const plane_setting *setting,
                             const plane_place *witness, silw_error *error)
{
    int angle = 0;
    while (angle < self->side->angle_count - 1 &&
           self->side->flow_angles[angle] != witness->flow_angle)
        angle++;
    const phase_plan plan = {PHASES_CLEARED, NAN, witness->phase, NULL};
    plane_scheme scheme;
    silw_status status = plane_build(&scheme, setting, witness, &witness->flow_angle, 1, error);
    if (status == SILW_OK)
        status =
            phases_decide(out, &self->stores[angle], setting, &scheme, &plan, &self->alone, error);
    plane_scheme_clear(&scheme);
    return status;
}

static silw_status try_offsets(plane_finding *out, side_study *self, const plane_setting *setting,
                               plane_place place, const offset_list *offsets,
                               const silw_execution *progress, silw_error *error)
{
    for (int k = 0; k < offsets->count && plane_finding_passes(out, setting); k++) {
        plane_finding found;
        place.offset = offsets->values[k];
        SILW_TRY(side_study_retry(&found, self, setting, &place, error));
        plane_finding_merge(out, &found);
        silw_execution_report(progress, (k + 1.0) / offsets->count);
    }
    return SILW_OK;
}

silw_status side_study_refine(plane_finding *out, side_study *self, const plane_setting *setting,
                              const plane_place *witness, const silw_execution *progress,
                              silw_error *error)
{
    offset_list offsets;
    offsets_round(&offsets, witness->offset, 1.0 / (self->side->offset_count - 1));
    *out = plane_finding_start(setting);
    SILW_TRY(try_offsets(out, self, setting, *witness, &offsets, &self->alone, error));
    if (!plane_finding_passes(out, setting) || setting->equation->size > 1)
        return SILW_OK;
    SILW_TRY(offsets_at_jumps(&offsets, setting, witness, &self->alone, error));
    return try_offsets(out, self, setting, *witness, &offsets, progress, error);
}
