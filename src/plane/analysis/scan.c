#include "plane/analysis/scan.h"

#include <stdint.h>
#include <string.h>

#include "plane/analysis/side_study.h"
#include "plane/kinds/closures.h"
#include "scheme/closure/closure.h"

enum { MOST_POINTS = 400, ANCHOR_EVERY = 6, ANGLES_AT_ONCE = 2, MOST_STEPS = 1000000 };

static const double first_ratio = 1.1;

/* A bound of the range this near to a multiple of the step, in steps, is that multiple. */
static const double on_step = 1e-6;

/* Each pass over the normals takes this share of the progress that is left. */
static const double pass_share = 0.8;

/* Each value that is tried takes this share of the progress that its normal has left. */
static const double value_share = 0.04;

/* A value of the parameter. It is taken for stable until a case fails. */
typedef struct {
    int steps;
    bool is_anchor, has_failed;
    uint64_t passed, cleared; /* a bit for each normal: at the first phases, and between them */
    uint64_t refined[2];      /* the same for more offsets, as a lower end and as an upper one */
    plane_finding finding;    /* that failed; or else the record of the normals that were cleared */
} scan_point;

/* The scan of one setting. */
typedef struct {
    plane_setting setting;
    plane_range range;
    scan_point points[MOST_POINTS]; /* rising */
    int count;
    plane_finding last_failure;
} scan_line;

typedef struct {
    const silw_execution *execution;
    double done, end; /* of the whole: now, and when the normal in hand is settled */
} scan_progress;

static void advance(scan_progress *self, double share)
{
    self->done += share * (self->end - self->done);
    silw_execution_report(self->execution, self->done);
}

static silw_status resolve_range(plane_range *out, const plane_range *given, silw_error *error)
{
    *out = given ? *given : (plane_range){0};
    const bool is_alpha = out->parameter == PLANE_ALPHA;
    out->step = out->step != 0 ? out->step : 0.01;
    out->lo = out->lo != 0 ? out->lo : is_alpha ? 0.1 : 0.05;
    out->hi = out->hi != 0 ? out->hi : is_alpha ? 10 : 4;
    const double least = is_alpha ? SILW_MIN_ALPHA : SILW_MIN_CFL;
    const double most = is_alpha ? SILW_MAX_ALPHA : SILW_MAX_CFL;
    if (!(out->lo >= least && out->lo <= out->hi && out->hi <= most && out->step > 0))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the range of a scan must rise within [%g, %g], by a positive step", least,
                         most);
    const double first = ceil(out->lo / out->step - on_step);
    const double last = floor(out->hi / out->step + on_step);
    if (first < 1 || first > last || last > MOST_STEPS)
        return SILW_FAIL(error, SILW_ELIMIT,
                         "the range must hold a multiple of the step, and end within %d steps of 0",
                         MOST_STEPS);
    return SILW_OK;
}

/* The last value of a range, in steps. */
static double most_steps(const plane_range *range)
{
    return floor(range->hi / range->step + on_step);
}

/* A division gives the decimal that a person would type, where the step is 1 / n. */
static double value_of(const scan_line *line, int steps)
{
    return steps / (1 / line->range.step);
}

static plane_setting setting_at(const scan_line *line, int steps)
{
    plane_setting s = line->setting;
    *(line->range.parameter == PLANE_ALPHA ? &s.alpha : &s.cfl) = value_of(line, steps);
    return s;
}

static bool is_constant(const scan_line *line)
{
    return line->range.parameter == PLANE_ALPHA && !closure_has_alpha(line->setting.closure);
}

static silw_status line_init(scan_line *out, const plane_setting *setting, const plane_range *range,
                             silw_error *error)
{
    const int first = (int)ceil(range->lo / range->step - on_step);
    const int last = (int)most_steps(range);
    out->setting = *setting;
    out->range = *range;
    const plane_setting lowest = setting_at(out, first);
    SILW_TRY(plane_setting_resolve(&out->setting, &lowest, error));
    out->last_failure = plane_finding_start(&out->setting);
    for (int steps = first;; steps = (int)fmin(last, fmax(steps + 1, steps * first_ratio))) {
        out->points[out->count] = (scan_point){steps, out->count % ANCHOR_EVERY == 0,
                                               .finding = plane_finding_start(&out->setting)};
        out->count++;
        if (steps == last || is_constant(out))
            return SILW_OK;
    }
}

static bool is_end(const scan_line *line, int k)
{
    return !k || k == line->count - 1 || line->points[k - 1].has_failed ||
           line->points[k + 1].has_failed;
}

/* The next value that has yet to pass this normal, or -1. The ends come first, since the case that
 * failed beside them is likely to fail again. */
static int next_pending(const scan_line *line, int side)
{
    for (int ends_only = 1; ends_only >= 0; ends_only--) {
        for (int k = 0; k < line->count; k++) {
            const scan_point *p = &line->points[k];
            const bool is_due = is_end(line, k)
                                    ? !(p->cleared >> side & 1)
                                    : p->is_anchor && !ends_only && !(p->passed >> side & 1);
            if (!p->has_failed && is_due)
                return k;
        }
    }
    return -1;
}

static bool failed_at(const scan_point *point, const plane_side *side)
{
    const plane_place *place = &point->finding.place;
    bool has_angle = false;
    for (int k = 0; k < side->angle_count; k++)
        has_angle |= side->flow_angles[k] == place->flow_angle;
    return point->has_failed && has_angle && place->normal.p == side->normal.p &&
           place->normal.q == side->normal.q;
}

static void fail(scan_line *line, scan_point *point, const plane_finding *found)
{
    point->has_failed = true;
    line->last_failure = point->finding = *found;
}

static silw_status decide_point(scan_line *line, int k, side_study *study, int side,
                                silw_error *error)
{
    scan_point *point = &line->points[k];
    const plane_setting setting = setting_at(line, point->steps);
    const phase_depth depth = is_end(line, k) ? PHASES_CLEARED : PHASES_SAMPLED;
    plane_finding found = plane_finding_start(&setting);
    for (int other = k - 1; other <= k + 1 && plane_finding_passes(&found, &setting); other += 2)
        if (other >= 0 && other < line->count && failed_at(&line->points[other], study->side))
            SILW_TRY(side_study_retry(&found, study, &setting, &line->points[other].finding.place,
                                      error));
    if (plane_finding_passes(&found, &setting))
        SILW_TRY(side_study_decide(&found, study, &setting, depth, NULL, error));
    if (plane_finding_passes(&found, &setting)) {
        point->passed |= (uint64_t)1 << side;
        if (depth == PHASES_CLEARED) {
            point->cleared |= (uint64_t)1 << side;
            plane_finding_merge(&point->finding, &found);
        }
    } else {
        fail(line, point, &found);
    }
    return SILW_OK;
}

static silw_status insert(scan_line *line, const scan_point *point, silw_error *error)
{
    int k = 0;
    while (k < line->count && line->points[k].steps < point->steps)
        k++;
    if (k < line->count && line->points[k].steps == point->steps)
        return SILW_OK;
    if (line->count == MOST_POINTS)
        return SILW_FAIL(error, SILW_ELIMIT, "the stable values are too scattered for a scan");
    memmove(line->points + k + 1, line->points + k, sizeof *point * (size_t)(line->count++ - k));
    line->points[k] = *point;
    return SILW_OK;
}

/* The first point that is over a step from the one before, while just one of the two has failed; or
 * else 0. */
static int first_gap(const scan_line *line)
{
    const scan_point *p = line->points;
    for (int k = 1; k < line->count; k++)
        if (p[k].has_failed != p[k - 1].has_failed && p[k].steps > p[k - 1].steps + 1)
            return k;
    return 0;
}

/* Closes such a gap, on the case that failed. */
static silw_status bisect(scan_line *line, int gap, side_study *study, silw_error *error)
{
    const scan_point *above = &line->points[gap], *below = above - 1;
    scan_point bad = above->has_failed ? *above : *below;
    int good = above->has_failed ? below->steps : above->steps;
    while (abs(good - bad.steps) > 1) {
        const int middle = (good + bad.steps) / 2;
        const plane_setting setting = setting_at(line, middle);
        plane_finding found;
        SILW_TRY(side_study_retry(&found, study, &setting, &bad.finding.place, error));
        if (plane_finding_passes(&found, &setting))
            good = middle;
        else
            bad = (scan_point){middle, .has_failed = true, .finding = found};
    }
    SILW_TRY(insert(line, &bad, error));
    return insert(line, &(scan_point){good, .finding = plane_finding_start(&line->setting)}, error);
}

/* Tries more offsets at the end `k`, for each flow angle that fails a step past it, or at the
 * sampled offsets a factor of `near_miss` past it. */
static silw_status refine_end(scan_line *line, int k, int outward, side_study *study,
                              scan_progress *progress, silw_error *error)
{
    scan_point *point = &line->points[k];
    const scan_point *beside = point + outward;
    const plane_setting setting = setting_at(line, point->steps);
    const double past = round(beside->steps * pow(near_miss, outward));
    const plane_setting outer = setting_at(line, (int)fmin(past, most_steps(&line->range)));
    plane_finding found;
    SILW_TRY(side_study_decide(&found, study, &outer, PHASES_SAMPLED, NULL, error));
    for (int angle = 0; angle < study->side->angle_count && !point->has_failed; angle++) {
        const bool decides = failed_at(beside, study->side) &&
                             beside->finding.place.flow_angle == study->side->flow_angles[angle];
        const plane_finding *miss = decides ? &beside->finding : &study->by_angle[angle];
        if (plane_finding_passes(miss, &setting) || miss->outcome == SILW_INTERIOR_UNSTABLE)
            continue;
        SILW_TRY(side_study_refine(&found, study, &setting, &miss->place, &study->alone, error));
        /* An analyser keeps each piece of its edge that it halved, and near an end those are many.
         */
        store_clear(&study->stores[angle]);
        if (plane_finding_passes(&found, &setting))
            plane_finding_merge(&point->finding, &found);
        else
            fail(line, point, &found);
        advance(progress, value_share);
    }
    return SILW_OK;
}

/* Twice the index of an end whose offsets are yet to be refined at this normal, plus 1 for an upper
 * end; or -1. */
static int next_unrefined(const scan_line *line, const plane_sample *sample, int side)
{
    if (!line->range.refines_offsets || sample->sides[side].offset_count == 1)
        return -1;
    for (int n = 1; n < 2 * line->count - 1; n++) {
        const scan_point *p = &line->points[n / 2];
        if (!p->has_failed && p[n % 2 ? 1 : -1].has_failed && !(p->refined[n % 2] >> side & 1))
            return n;
    }
    return -1;
}

/* Until every end and anchor has passed this normal, and the ends that it decides are sharp.
 * `has_worked` is set if there was anything to do. */
static silw_status settle(bool *has_worked, scan_line *line, side_study *study,
                          const plane_sample *sample, scan_progress *progress, silw_error *error)
{
    const int side = (int)(study->side - sample->sides);
    for (;; *has_worked = true) {
        const int pending = next_pending(line, side), gap = first_gap(line);
        const int end = next_unrefined(line, sample, side);
        if (pending >= 0) {
            SILW_TRY(decide_point(line, pending, study, side, error));
        } else if (gap) {
            SILW_TRY(bisect(line, gap, study, error));
        } else if (end >= 0) {
            line->points[end / 2].refined[end % 2] |= (uint64_t)1 << side;
            SILW_TRY(refine_end(line, end / 2, end % 2 ? 1 : -1, study, progress, error));
        } else {
            return SILW_OK;
        }
        advance(progress, value_share);
    }
}

/* The work on a normal goes about as its cases times the square of its size. */
static double side_cost(const plane_side *side)
{
    return (double)side->angle_count * side->offset_count * normal_period(side->normal);
}

static silw_status run_passes(scan_line *lines, int count, const plane_sample *sample,
                              const silw_execution *execution, silw_error *error)
{
    scan_progress progress = {.execution = execution};
    double cost = 0;
    for (int side = 0; side < sample->count; side++)
        cost += count * side_cost(&sample->sides[side]);
    for (bool has_worked = true; has_worked;) {
        const double share = pass_share * (1 - progress.done) / cost;
        has_worked = false;
        for (int side = 0; side < sample->count; side++) {
            side_study study;
            side_study_init(&study, &sample->sides[side], true, execution);
            silw_status status = SILW_OK;
            for (int k = 0; k < count && status == SILW_OK; k++) {
                progress.end += share * side_cost(study.side);
                status = settle(&has_worked, &lines[k], &study, sample, &progress, error);
                advance(&progress, 1);
            }
            side_study_clear(&study);
            SILW_TRY(status);
        }
    }
    return SILW_OK;
}

static plane_end end_at(const scan_line *line, int k, int outward)
{
    const bool is_open = k + outward < 0 || k + outward == line->count;
    const double bound = outward < 0 ? line->range.lo : line->range.hi;
    return (plane_end){is_constant(line) ? bound : value_of(line, line->points[k].steps), is_open,
                       is_open ? plane_finding_start(&line->setting)
                               : line->points[k + outward].finding};
}

static silw_status read_line(plane_scan *out, const scan_line *line, int sides, silw_error *error)
{
    *out = (plane_scan){.range = line->range, .obstacle = line->last_failure};
    plane_finding all = plane_finding_start(&line->setting);
    for (int k = 0; k < line->count; k++) {
        const scan_point *p = &line->points[k];
        out->undecided += p->has_failed && p->finding.outcome == SILW_UNDECIDED;
        if (p->has_failed)
            continue;
        out->values += p->passed == ((uint64_t)1 << sides) - 1;
        if (is_end(line, k))
            plane_finding_merge(&all, &p->finding);
        if (out->count == PLANE_MAX_INTERVALS)
            return SILW_FAIL(error, SILW_ELIMIT, "there are over %d stable intervals",
                             PLANE_MAX_INTERVALS);
        if (!k || p[-1].has_failed)
            out->intervals[out->count].lo = end_at(line, k, -1);
        if (k == line->count - 1 || p[1].has_failed)
            out->intervals[out->count++].hi = end_at(line, k, 1);
    }
    out->record = all.record;
    return SILW_OK;
}

/* A study keeps the analysers of all its flow angles, which are large for a long normal. So that
 * normal is listed several times, each with some of them, while there is room. */
static void split_sides(plane_sample *out, const plane_sample *sample)
{
    out->count = 0;
    for (int k = 0; k < sample->count; k++) {
        const plane_side *side = &sample->sides[k];
        const int most = normal_size(side->normal) > 1 ? ANGLES_AT_ONCE : side->angle_count;
        for (int done = 0; done < side->angle_count;) {
            const int left = side->angle_count - done;
            const bool has_room = out->count + sample->count - k < PLANE_MAX_SIDES;
            plane_side *part = &out->sides[out->count++];
            *part = *side;
            part->angle_count = has_room && left > most ? most : left;
            memcpy(part->flow_angles, side->flow_angles + done,
                   sizeof(double) * (size_t)part->angle_count);
            done += part->angle_count;
        }
    }
}

silw_status plane_scan_many(plane_scan *out, const plane_setting *settings, int count,
                            const plane_sample *sample, const plane_range *range,
                            const silw_execution *execution, silw_error *error)
{
    plane_range resolved;
    SILW_TRY(resolve_range(&resolved, range, error));
    if (sample->count < 1 || count < 1)
        return SILW_FAIL(error, SILW_EDOMAIN, "a scan needs a setting and a normal");
    scan_line *lines = calloc((size_t)count, sizeof *lines);
    if (!lines)
        return FAIL_PLANE_MEMORY(error);
    plane_sample parts;
    split_sides(&parts, sample);
    silw_status status = SILW_OK;
    for (int k = 0; k < count && status == SILW_OK; k++)
        status = line_init(&lines[k], &settings[k], &resolved, error);
    if (status == SILW_OK)
        status = run_passes(lines, count, &parts, execution, error);
    for (int k = 0; k < count && status == SILW_OK; k++)
        status = read_line(&out[k], &lines[k], parts.count, error);
    free(lines);
    return status;
}
