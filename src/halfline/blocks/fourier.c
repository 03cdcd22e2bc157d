#include "halfline/blocks/fourier.h"

#include <math.h>

#include "halfline/blocks/angles.h"
#include "halfline/blocks/branches.h"
#include "halfline/blocks/small_algebra.h"
#include "scheme/time/time_factor.h"

/* The tolerance, over the largest change of |z| that rounding was seen to cause. */
#define TOLERANCE_MARGIN 2

/* An s that is the same for every theta makes the pencil singular there, so that the determinant
 * loses twice the digits that the edge is away from it. */
#define STANDING_TOLERANCE 1e-6

/* Two undamped waves with the same s and theta are mixed by rounding, the more the nearer the edge
 * is to them. At this distance the mixing is as small as the distance itself. */
#define CROSSING_TOLERANCE 1e-8

/* A rounding this many times as large moves a simple root as many times as far, and a double root
 * only 4 times. */
#define AMPLIFIED 16

enum { PROBES = 16 }; /* of theta, at which rounding is tried, further to the peak and meetings */

typedef struct {
    branch_search base;
    fourier_survey *out;
    time_factor time;
    double rounding, effect; /* the largest change of |z| that rounding causes where |z| is 1 */
    bool has_crossing;
} inspection;

static int worst_of(double *gain, const inspection *self, const double complex *s)
{
    int worst = 0;
    *gain = -1;
    for (int i = 0; i < self->base.interior->size; i++) {
        const double own = (double)time_factor_gain(&self->time, s[i], NULL);
        worst = own > *gain ? i : worst;
        *gain = fmax(*gain, own);
    }
    return worst;
}

static double measure_gain(const branch_search *base, double complex s)
{
    return (double)time_factor_gain(&((const inspection *)base)->time, s, NULL);
}

static double effect_of(const inspection *self, double theta, double gain, double rounding)
{
    double complex s[BLOCKS_MAX_SIZE];
    double effect = 0, changed;
    for (int pattern = 0; pattern < ANGLE_PATTERNS; pattern++)
        if (angle_eigenvalues(s, self->base.interior, theta, rounding, pattern)) {
            worst_of(&changed, self, s);
            effect = fmax(effect, fabs(changed - gain));
        }
    return effect;
}

/* Of those on |z| = 1, the eigenvalue that is nearest to another. */
static double complex most_crowded(const inspection *self, const double complex *s, double within)
{
    const int m = self->base.interior->size;
    double gain, least = INFINITY;
    double complex found = s[worst_of(&gain, self, s)];
    for (int i = 0; i < m; i++)
        for (int j = 0; j < i && time_factor_gain(&self->time, s[i], NULL) > 1 - within; j++)
            if (cabs(s[i] - s[j]) < least) {
                least = cabs(s[i] - s[j]);
                found = least * self->time.cfl < 2 * within ? (s[i] + s[j]) / 2 : found;
            }
    return found;
}

static bool has_crossing(const inspection *self, const double complex *s)
{
    for (int i = 0; i < self->base.interior->size; i++)
        for (int j = 0; j < i; j++)
            if (cabs(s[i] - s[j]) < CROSSING_TOLERANCE * self->base.radius &&
                time_factor_gain(&self->time, s[i], NULL) > 1 - CROSSING_TOLERANCE)
                return true;
    return false;
}

static void try_rounding(branch_search *base, double theta)
{
    inspection *self = (inspection *)base;
    double complex s[BLOCKS_MAX_SIZE];
    double gain;
    if (!angle_eigenvalues(s, base->interior, theta, 0, 0))
        return;
    worst_of(&gain, self, s);
    const double step = base->radius * self->time.cfl;
    if (fabs(gain - 1) > cbrt(self->rounding) * fmax(1, step))
        return;
    const double effect = effect_of(self, theta, gain, self->rounding);
    if (fabs(gain - 1) > TOLERANCE_MARGIN * effect)
        return;
    self->effect = fmax(self->effect, effect);
    self->has_crossing |= has_crossing(self, s);
    if (self->out->has_double_root || effect < AMPLIFIED * self->rounding * fmax(step, 1) / 2 ||
        effect_of(self, theta, gain, AMPLIFIED * self->rounding) > AMPLIFIED * effect / 2)
        return;
    self->out->has_double_root = true;
    self->out->double_theta = theta;
    self->out->double_s = most_crowded(self, s, 2 * TOLERANCE_MARGIN * effect);
}

/* The fields whose equation holds no other unknown, and which no other equation holds. */
static int count_lone_fields(const block_interior *interior)
{
    const int m = interior->size;
    bool is_tied[BLOCKS_MAX_SIZE] = {false};
    int count = 0;
    for (int i = 0; i < (interior->r + interior->reach + 1) * m * m; i++)
        if ((interior->right[i] != 0 || (interior->left && interior->left[i] != 0)) &&
            (i / (m * m) != interior->r || i / m % m != i % m))
            is_tied[i / m % m] = is_tied[i % m] = true;
    for (int f = 0; f < m; f++)
        count += !is_tied[f];
    return count;
}

/* Whether coupled unknowns share an undamped wave whose s does not depend on theta. A lone field
 * stands too, but needs no pencil. */
static bool has_standing_wave(const inspection *self)
{
    const block_interior *interior = self->base.interior;
    const int m = interior->size;
    double complex s[BLOCKS_MAX_SIZE], other[BLOCKS_MAX_SIZE];
    if (m == 1 || !angle_eigenvalues(s, interior, 1, 0, 0) ||
        !angle_eigenvalues(other, interior, -2.3, 0, 0))
        return false;
    int standing = 0;
    bool is_undamped = false;
    for (int i = 0; i < m; i++)
        if (roots_distance(other, m, s[i]) < AMPLIFIED * self->rounding * self->base.radius) {
            standing++;
            is_undamped |= time_factor_gain(&self->time, s[i], NULL) > 1 - STANDING_TOLERANCE;
        }
    return is_undamped && standing > count_lone_fields(interior);
}

/* To 1, 2 or 5 times a power of ten. */
static double round_up(double value)
{
    const double scale = pow(10, -floor(log10(value))), lead = value * scale;
    return (lead <= 1 + 1e-9 ? 1 : lead <= 2 ? 2 : lead <= 5 ? 5 : 10) / scale;
}

silw_status fourier_examine(fourier_survey *out, const block_interior *interior,
                            const time_rule *rule, double dt, double rounding, silw_error *error)
{
    *out = (fourier_survey){0};
    inspection self = {.base = {.interior = interior, .measure = measure_gain},
                       .out = out,
                       .rounding = fmax(rounding, DOUBLE_ROUNDING)};
    self.base.at_meeting = try_rounding;
    time_factor_init(&self.time, rule, dt);
    SILW_TRY(branch_search_run(&self.base, error));
    out->samples = self.base.samples;
    out->gain = self.base.largest;
    out->theta = self.base.theta;
    out->s = self.base.s;
    for (int i = 0; i < PROBES; i++)
        try_rounding(&self.base, remainder(2 * M_PI * i / PROBES, 2 * M_PI));
    try_rounding(&self.base, out->theta);
    const double step = fmin(1, self.base.radius * dt);
    const double effect = fmax(self.effect, self.rounding * step);
    const double degenerate = has_standing_wave(&self) ? STANDING_TOLERANCE
                              : self.has_crossing      ? CROSSING_TOLERANCE
                                                       : 0;
    out->tolerance =
        round_up(fmax(fmax(TOLERANCE_MARGIN * effect, FOURIER_LEAST_TOLERANCE), degenerate * step));
    return SILW_OK;
}

silw_status fourier_eigenvalues(double complex *out, const block_interior *interior, double theta,
                                silw_error *error)
{
    return angle_eigenvalues(out, interior, theta, 0, 0) ? SILW_OK : angle_failure(theta, error);
}
