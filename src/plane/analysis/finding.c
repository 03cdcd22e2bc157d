#include "plane/analysis/finding.h"

#include "stability/method/findings.h"

plane_finding plane_finding_start(const plane_setting *setting)
{
    return (plane_finding){
        .outcome = SILW_STABLE, .tolerance = setting->tolerance, .gain = NAN, .s = {NAN, NAN}};
}

void plane_finding_take(plane_finding *self, const silw_verdict *verdict, const silw_modes *modes)
{
    self->outcome = verdict->outcome;
    self->reason = verdict->reason;
    self->unstable_modes = verdict->unstable_modes;
    if (modes->count > 0 && (verdict->outcome != SILW_UNSTABLE || modes->modes[0].gain > 1)) {
        self->gain = modes->modes[0].gain;
        self->s = modes->modes[0].s;
    }
}

void plane_finding_merge(plane_finding *self, const plane_finding *other)
{
    const plane_record a = self->record, b = other->record;
    const int worse = outcome_gravity(other->outcome) - outcome_gravity(self->outcome);
    const bool gains_more = !isnan(other->gain) && !(other->gain <= self->gain);
    const bool has_no_place = !self->place.normal.p && !self->place.normal.q;
    if (worse > 0 || (!worse && (gains_more || has_no_place)))
        *self = *other;
    self->record =
        (plane_record){a.cases + b.cases, a.phases + b.phases, a.sampled_cases + b.sampled_cases,
                       fmax(a.widest_gap, b.widest_gap)};
}

bool plane_finding_passes(const plane_finding *self, const plane_setting *setting)
{
    const plane_equation *equation = setting->equation ? setting->equation : &plane_advection;
    return self->outcome == SILW_STABLE ||
           (self->outcome == SILW_MARGINAL &&
            (equation->has_neutral_waves || self->tolerance != equation->tolerance));
}
