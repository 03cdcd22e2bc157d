/* The steps that keep a mode, or all Fourier modes, from growing. Each ray mu = dt s is sampled. */
#include <math.h>

#include "halfline/blocks/angles.h"
#include "halfline/blocks/fourier.h"
#include "scheme/time/time_factor.h"

/* The samples of |mu|: from the first they grow by half, then by the stride, then by that share of
 * a quarter of |mu|. Past the last, a ray is taken to stay in the stability region. */
#define FIRST_MU  1e-4
#define MU_STRIDE 0.05
#define LAST_MU   1e4

/* The gain passes 1 "just before" it passes 1 + tolerance if it does so within this share. */
#define JUST_BEFORE 0.02

/* Limits further above the least than this are not located. */
#define NEAR_LEAST 1.25

#define LIMIT_WIDTH 1e-14 /* relative */

typedef struct {
    const time_factor *time; /* at the step 1 */
    double complex direction;
} ray;

static double gain_at(const ray *self, double size)
{
    return (double)time_factor_gain(self->time, size * self->direction, NULL);
}

static double bisect(const ray *self, double lo, double hi, double level)
{
    while (hi - lo > LIMIT_WIDTH * hi) {
        const double middle = (lo + hi) / 2;
        if (middle < LIMIT_WIDTH * LIMIT_WIDTH)
            return 0;
        *(gain_at(self, middle) <= level ? &lo : &hi) = middle;
    }
    return lo;
}

/* Or infinity, if the limit is past `enough`. */
static double limit_of(const time_factor *time, double complex s, double tolerance, double enough)
{
    if (s == 0)
        return INFINITY;
    const ray along = {time, s / cabs(s)};
    double lo = 0, hi = FIRST_MU;
    while (gain_at(&along, hi) <= 1 + tolerance) {
        if (hi > fmin(LAST_MU, enough * cabs(s)))
            return INFINITY;
        lo = hi;
        hi += fmin(hi / 2, MU_STRIDE * fmax(1, hi / 4));
    }
    const double end = bisect(&along, lo, hi, 1 + tolerance), before = (1 - JUST_BEFORE) * end;
    const bool passes_one = gain_at(&along, before) < 1 - LIMIT_WIDTH;
    return (passes_one ? bisect(&along, before, end, 1) : end) / cabs(s);
}

double fourier_step_limit(const time_rule *rule, double complex s, double tolerance)
{
    time_factor time;
    time_factor_init(&time, rule, 1);
    return limit_of(&time, s, tolerance, INFINITY);
}

typedef struct {
    angle_search base;
    time_factor time;
    double tolerance, least, theta;
} step_search;

static double measure_limit(angle_search *base, double theta, const double complex *s)
{
    step_search *self = (step_search *)base;
    double least = INFINITY;
    for (int i = 0; i < base->interior->size; i++)
        least = fmin(least, limit_of(&self->time, s[i], self->tolerance,
                                     fmin(least, NEAR_LEAST * self->least)));
    if (least < self->least) {
        self->least = least;
        self->theta = theta;
    }
    return 1 / least;
}

silw_status fourier_largest_step(double *out, double *theta, const block_interior *interior,
                                 const time_rule *rule, double tolerance, silw_error *error)
{
    step_search self = {.base = {.interior = interior, .measure = measure_limit},
                        .tolerance = tolerance,
                        .least = INFINITY,
                        .theta = NAN};
    time_factor_init(&self.time, rule, 1);
    SILW_TRY(angle_search_run(&self.base, error));
    *out = self.least;
    *theta = self.theta;
    return SILW_OK;
}
