/* plane_table of scan.h. */
#include "plane/analysis/scan.h"

#include "base/control.h"
#include "plane/kinds/closures.h"
#include "scheme/closure/closure.h"

/* Each k_d gets this share of the progress that is left; one that fails does so quickly. */
static const double round_share = 0.4;

static int least_kd(const plane_setting *s)
{
    return closure_kind_at(s->closure)->has_kd ? 1 : s->order;
}

static int most_kd(const plane_setting *s)
{
    const bool is_limited = s->fit == PLANE_FIT_SOLVER && s->order > SILW_MAX_FLOW_KD;
    return is_limited && least_kd(s) == 1 ? SILW_MAX_FLOW_KD : s->order;
}

static bool is_to_try(const plane_table_row *row, const plane_setting *s, int kd)
{
    return !row->kd && kd >= least_kd(s) && kd <= most_kd(s);
}

/* With k_d = 1 no tangential derivative is used, so two settings can be one problem. */
static bool repeats(const plane_setting *a, const plane_setting *b, int kd)
{
    return kd == 1 && a->equation == b->equation && a->condition == b->condition &&
           a->mach == b->mach && a->aspect == b->aspect && a->order == b->order &&
           a->integrator == b->integrator && a->cfl == b->cfl && a->closure == b->closure &&
           a->fit == b->fit && a->fit_radius == b->fit_radius && a->tolerance == b->tolerance &&
           a->which == b->which;
}

typedef struct {
    plane_setting *settings;
    plane_scan *scans;
} round_room;

static silw_status try_kd(plane_table_row *rows, const plane_setting *settings, int count, int kd,
                          round_room room, const plane_sample *sample, const plane_range *alphas,
                          const silw_execution *execution, silw_error *error)
{
    int open = 0;
    for (int k = 0; k < count; k++) {
        if (is_to_try(&rows[k], &settings[k], kd) &&
            !(k && repeats(&settings[k - 1], &settings[k], kd))) {
            room.settings[open] = settings[k];
            room.settings[open++].kd = kd;
        }
    }
    if (open)
        SILW_TRY(
            plane_scan_many(room.scans, room.settings, open, sample, alphas, execution, error));
    for (int k = 0, next = 0; k < count; k++) {
        if (!is_to_try(&rows[k], &settings[k], kd))
            continue;
        if (kd > least_kd(&settings[k]))
            rows[k].obstacle = rows[k].scan.obstacle;
        rows[k].scan = k && repeats(&settings[k - 1], &settings[k], kd) ? rows[k - 1].scan
                                                                        : room.scans[next++];
        rows[k].is_certain &= !rows[k].scan.undecided;
        rows[k].kd = rows[k].scan.count ? kd : 0;
    }
    return SILW_OK;
}

silw_status plane_table(plane_table_row *out, const plane_setting *settings, int count,
                        const plane_sample *sample, const plane_range *alphas,
                        const silw_execution *execution, silw_error *error)
{
    if (count < 1 || (alphas && alphas->parameter != PLANE_ALPHA))
        return SILW_FAIL(error, SILW_EDOMAIN, "a table needs a setting, and a range of alpha");
    for (int k = 0; k < count; k++) {
        plane_setting s = settings[k];
        s.kd = 1;
        s.alpha = 1;
        SILW_TRY(plane_setting_resolve(&s, &s, error));
        out[k] = (plane_table_row){.is_certain = true, .obstacle = plane_finding_start(&s)};
    }
    const round_room room = {calloc((size_t)count, sizeof *room.settings),
                             calloc((size_t)count, sizeof *room.scans)};
    silw_status status = room.settings && room.scans ? SILW_OK : FAIL_PLANE_MEMORY(error);
    double left = 1;
    for (int kd = 1; kd <= PLANE_MAX_ORDER && room.settings && room.scans && status == SILW_OK;
         kd++) {
        const double share = (kd == 1 ? round_share / 4 : round_share) * left;
        silw_control part;
        const silw_execution progress = control_part(&part, execution, 1 - left, share);
        left -= share;
        status = try_kd(out, settings, count, kd, room, sample, alphas, &progress, error);
    }
    free(room.settings);
    free(room.scans);
    return status;
}
