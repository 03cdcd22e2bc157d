#include "flow/boundary/side_data.h"

/* In cells. The differences are of sixth order. With this spacing the rounding of the second
 * puts errors of about 1e-10 into the ghosts. */
static const double side_spacing = 1.0 / 12;

static const double multiples[SIDE_POINTS] = {-3, -2, -1, 1, 2, 3};
static const double first_weights[] = {-1.0 / 60, 0.15, -0.75, 0.75, -0.15, 1.0 / 60};
static const double second_weights[] = {1.0 / 90, -0.15, 1.5, 1.5, -0.15, 1.0 / 90};
static const double sixth_weights[] = {1, -6, 15, 15, -6, 1};

/* Data is rough when its sixth difference is above this share of its variation. A jump gives 1
 * or more, and a wave of ten cells under 0.001. The second share of the values is rounding. */
static const double rough_share = 0.05, noise_share = 1e-12;

/* The points lie on the parabola that has the foot's normal and curvature. It has the boundary's
 * first two derivatives, and unlike a projection it is smooth to rounding. */
void side_data_init(side_data *out, const projection *foot, double cell)
{
    *out = (side_data){.spacing = side_spacing * cell};
    for (int k = 0; k < SIDE_POINTS; k++) {
        const double s = multiples[k] * out->spacing;
        out->points[k] = point_add(point_add(foot->point, s, point_turn(foot->normal)),
                                   -0.5 * foot->curvature * s * s, foot->normal);
    }
}

/* The points have the frame of the foot. False if the data is rough at this time. */
static bool take_differences(side_data *self, const projection *foot, const time_data *middle,
                             int sample)
{
    const state *centre = &middle->samples[sample];
    state first = {{0}}, second = {{0}}, sixth = {{0}};
    double variation = 0;
    projection at = *foot;
    for (int k = 0; k < SIDE_POINTS; k++) {
        at.point = self->points[k];
        const state change =
            state_add(time_data_sample(&at, period_time(middle->sampled, sample)), -1, *centre);
        first = state_add(first, first_weights[k], change);
        second = state_add(second, second_weights[k], change);
        sixth = state_add(sixth, sixth_weights[k], change);
        variation = larger(variation, state_size(&change));
    }
    self->slope.samples[sample] = first;
    self->bend.samples[sample] = second;
    return state_size(&sixth) <= rough_share * variation + noise_share * state_size(centre);
}

/* A difference that is only rounding is rough in time, and harmless: so the foot's data decide. */
void side_data_begin(side_data *self, const projection *foot, const time_data *middle, int kd)
{
    time_data *const parts[] = {&self->slope, &self->bend};
    const bool is_new = !period_is(self->slope.sampled, middle->sampled);
    if (is_new) {
        self->rough = middle->rough;
        for (int k = 0; k < SAMPLES && !self->rough; k++)
            self->rough = !take_differences(self, foot, middle, k);
    }
    for (int k = 0; k < (kd > 2 ? 2 : 1); k++) {
        if (is_new)
            time_data_fit(parts[k], middle->sampled);
        parts[k]->rough = false;
        time_data_move(parts[k], middle->time);
    }
}

bool side_data_at_stage(data_slopes *out, const side_data *self, int kd, silw_stage stage,
                        double unit)
{
    const double rate = unit / self->spacing;
    const state none = {{0}};
    state slope[2] = {none, none}, bend = none;
    time_data_at_stage(slope, kd > 2 ? 2 : 1, &self->slope, NULL, stage, unit);
    if (kd > 2)
        time_data_at_stage(&bend, 1, &self->bend, NULL, stage, unit);
    *out = (data_slopes){state_add(none, rate, slope[0]), state_add(none, rate * rate, bend),
                         state_add(none, rate, slope[1])};
    return !self->rough;
}
