#include "flow/boundary/time_data.h"

#include "flow/boundary/characteristic.h"

/* Data is rough when its highest difference is above this share of its first. A jump gives 1 or
 * more, a kink about as much, and a wave of ten cells under 0.02. */
static const double rough_share = 0.1;

/* Differences under this share of the values are round-off. */
static const double noise_share = 1e-12;

period period_around(double t, double crossing)
{
    const double half = ldexp(1, ilogb(crossing));
    return (period){floor(t / half) * half, 2 * half};
}

state time_data_sample(const projection *foot, double t)
{
    const unsigned given = given_by(foot->condition);
    state s = state_rotate(state_of_field(foot->condition->data, foot->point, t), foot->normal);
    for (int c = 0; c < VARIABLES; c++)
        if (!(given & 1U << c))
            s.w[c] = 0;
    return s;
}

void time_data_fit(time_data *self, period now)
{
    state *d = self->powers;
    self->sampled = now;
    for (int k = 0; k < SAMPLES; k++)
        d[k] = self->samples[k];

    /* Forward differences, in place. */
    double first = 0;
    for (int order = 1; order < SAMPLES; order++) {
        for (int k = SAMPLES - 1; k >= order; k--) {
            d[k] = state_add(d[k], -1, d[k - 1]);
            if (order == 1)
                first = larger(first, state_size(&d[k]));
        }
    }
    self->rough =
        !(state_size(&d[SAMPLES - 1]) <= rough_share * first + noise_share * state_size(&d[0]));

    /* Newton's form on the nodes 0, 1, ..., multiplied out. */
    double factorial = 1;
    for (int k = 2; k < SAMPLES; k++) {
        factorial *= k;
        d[k] = state_add((state){{0}}, 1 / factorial, d[k]);
    }
    for (int node = SAMPLES - 2; node > 0; node--)
        for (int k = node; k < SAMPLES - 1; k++)
            d[k] = state_add(d[k], -node, d[k + 1]);
}

void time_data_begin(time_data *self, const projection *foot, period now, double t)
{
    if (!period_is(self->sampled, now)) {
        for (int k = 0; k < SAMPLES; k++)
            self->samples[k] = time_data_sample(foot, period_time(now, k));
        time_data_fit(self, now);
    }
    time_data_move(self, t);
}

void time_data_move(time_data *self, double t)
{
    const period now = self->sampled;
    self->time = t;

    /* Horner's scheme, repeated, moves the polynomial to t. */
    const double rate = (SAMPLES - 1) / now.length, shift = (t - now.start) * rate;
    state moved[SAMPLES];
    for (int k = 0; k < SAMPLES; k++)
        moved[k] = self->powers[k];
    double factor = 1;
    for (int order = 0; order < TIME_DERIVATIVES; order++) {
        for (int k = SAMPLES - 2; k >= order; k--)
            moved[k] = state_add(moved[k], shift, moved[k + 1]);
        self->derivatives[order] = state_add((state){{0}}, factor, moved[order]);
        factor *= (order + 1) * rate;
    }
}

void time_data_at_stage(state *out, int count, const time_data *self, const projection *foot,
                        silw_stage stage, double unit)
{
    const state *d = self->derivatives;
    double factor = 1;
    for (int k = 0; k < count; k++) {
        const state seen =
            state_add(state_add(d[k], stage.first, d[k + 1]), stage.second, d[k + 2]);
        out[k] = state_add((state){{0}}, self->rough ? 0 : factor, seen);
        factor *= unit;
    }
    if (self->rough)
        out[0] = time_data_sample(foot, self->time + stage.first);
}
