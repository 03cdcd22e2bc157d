/* The steps that keep a mode, or all Fourier modes, from growing. Each ray mu = dt s is sampled. */
#include <float.h>
#include <math.h>

#include "halfline/blocks/branches.h"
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
    branch_search base;
    time_factor time;
    double tolerance;
} step_search;

/* The reciprocal of the limit. */
static double measure_limit(const branch_search *base, double complex s)
{
    const step_search *self = (const step_search *)base;
    const double enough = NEAR_LEAST / base->largest;
    const double limit = fmin(limit_of(&self->time, s, self->tolerance, enough), enough);
    return fmin(1 / limit, DBL_MAX / 8);
}

typedef struct {
    branch_search base;
    double scale;
} growth_search;

static double measure_growth(const branch_search *base, double complex s)
{
    return fmax(0, 1 + creal(s) / ((const growth_search *)base)->scale);
}

/* The limit jumps where Re s passes 0, which no curvature foretells. So the wave with the largest
 * Re s is sought by itself. */
silw_status fourier_largest_step(double *out, double *theta, const block_interior *interior,
                                 const time_rule *rule, double tolerance, silw_error *error)
{
    step_search self = {.base = {.interior = interior, .measure = measure_limit},
                        .tolerance = tolerance};
    time_factor_init(&self.time, rule, 1);
    SILW_TRY(branch_search_run(&self.base, error));
    *out = self.base.largest < DBL_MAX / 8 ? 1 / self.base.largest : 0;
    *theta = self.base.largest > 0 ? self.base.theta : NAN;
    growth_search rightmost = {{.interior = interior, .measure = measure_growth},
                               self.base.radius + DBL_MIN};
    SILW_TRY(branch_search_run(&rightmost.base, error));
    const double own = limit_of(&self.time, rightmost.base.s, tolerance, *out);
    if (own < *out) {
        *out = own;
        *theta = rightmost.base.theta;
    }
    return SILW_OK;
}
