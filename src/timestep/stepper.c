#include "timestep/stepper.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <arb_fmpz_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

#include "base/balls.h"
#include "base/local.h"

enum {
    POWER_STEPS = 24,    /* for the spectral radius, which is wanted to a factor of 2 */
    MAX_TERMS = 60,      /* of the exponential's series: enough up to |mu| = 10 */
    MAX_SUBSTEPS = 1000, /* of one step of the exponential */
    POLE_BITS = 96,
};

/* The largest |mu| of a substep. Its series then loses less than one digit. */
#define SUBSTEP 2.0

static void find_poles(stepper *self, const fmpq_poly_t denominator)
{
    LOCAL(fmpz_poly, whole);
    fmpz_poly_factor_t parts;
    acb_ptr roots = _acb_vec_init(SILW_MAX_STAGES);
    fmpz_poly_factor_init(parts);
    fmpq_poly_get_numerator(whole, denominator);
    fmpz_poly_factor_squarefree(parts, whole);
    for (slong i = 0; i < parts->num; i++) {
        arb_fmpz_poly_complex_roots(roots, parts->p + i, 0, POLE_BITS);
        for (slong k = 0; k < fmpz_poly_degree(parts->p + i); k++)
            for (slong n = 0; n < parts->exp[i] && cimagl(ball_midpoint(roots + k)) >= 0; n++)
                self->poles[self->pole_count++] = ball_midpoint(roots + k);
    }
    fmpz_poly_factor_clear(parts);
    _acb_vec_clear(roots, SILW_MAX_STAGES);
}

static void exchange(long double **a, long double **b)
{
    long double *old = *a;
    *a = *b;
    *b = old;
}

static long double largest_entry(const long double *v, int count)
{
    long double largest = 0;
    for (int i = 0; i < count; i++)
        largest = fabsl(v[i]) > largest ? fabsl(v[i]) : largest;
    return largest;
}

static double spectral_radius(stepper *self)
{
    long double radius = 0;
    for (int i = 0; i < self->q.size; i++)
        self->stage[i] = sinl(i * (long double)i);
    for (int n = 0; n < POWER_STEPS; n++) {
        evolution_apply(self->next, &self->q, self->stage);
        const long double growth = largest_entry(self->next, self->q.size);
        radius = n >= POWER_STEPS / 2 ? fmaxl(radius, growth) : 0;
        for (int i = 0; i < self->q.size; i++)
            self->stage[i] = growth > 0 ? self->next[i] / growth : 0;
    }
    return (double)radius;
}

silw_status stepper_init(stepper *self, const grid *on, const wave *waves, int count,
                         silw_error *error)
{
    const time_rule *rule = &on->interior->time;
    *self = (stepper){0};
    if (on->nodes < grid_least_nodes(on))
        return SILW_FAIL(error, SILW_EDOMAIN, "N is %d; this scheme needs %d at least",
                         on->nodes - 1, grid_least_nodes(on) - 1);
    SILW_TRY(evolution_init(&self->q, on, waves, count, error));
    time_factor_init(&self->rule, rule, 1);
    const size_t length = (size_t)self->q.length;
    self->storage = calloc((size_t)(rule->steps + 2) * length, sizeof *self->storage);
    if (!self->storage)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    self->stage = self->storage;
    self->next = self->stage + length;
    for (int i = 0; i < rule->steps; i++) {
        self->levels[i] = self->next + (size_t)(i + 1) * length;
        self->degree = FLINT_MAX(self->degree, (int)fmpq_poly_degree(rule->levels + i));
    }
    if (rule->is_exponential)
        self->radius = spectral_radius(self);
    else
        find_poles(self, rule->levels + rule->steps);
    return SILW_OK;
}

void stepper_clear(stepper *self)
{
    evolution_clear(&self->q);
    for (int i = 0; i < self->pole_count; i++)
        banded_clear(self->factors + i);
    free(self->storage);
}

static silw_status exponentiate(stepper *self, long double cfl, silw_error *error)
{
    const long double parts = fmaxl(1, ceill(cfl * self->radius / SUBSTEP));
    if (!(parts <= MAX_SUBSTEPS))
        return SILW_FAIL(error, SILW_ELIMIT,
                         "an eigenvalue of size %.3g makes the scheme too stiff to integrate "
                         "exactly",
                         self->radius);
    const int length = self->q.length;
    long double *u = self->levels[0];
    for (int part = 0; part < (int)parts; part++) {
        const long double negligible = LDBL_EPSILON * largest_entry(u, length);
        memcpy(self->stage, u, (size_t)length * sizeof *u);
        for (int k = 1; k <= MAX_TERMS && largest_entry(self->stage, length) > negligible; k++) {
            evolution_apply(self->next, &self->q, self->stage);
            for (int i = 0; i < length; i++)
                u[i] += self->stage[i] = self->next[i] * (cfl / parts / k);
        }
    }
    return SILW_OK;
}

static silw_status factorise(stepper *self, long double cfl, silw_error *error)
{
    for (int i = 0; i < self->pole_count && cfl != self->factored_cfl; i++) {
        banded_clear(self->factors + i);
        SILW_TRY(banded_init(self->factors + i, self->poles[i] / cfl, &self->q.left, -1,
                             &self->q.right, error));
    }
    self->factored_cfl = cfl;
    return SILW_OK;
}

/* -sum_i levels[i](cfl Q) u^(n+i) over the known levels, in Horner's form; then the division. */
silw_status stepper_step(stepper *self, long double cfl, silw_error *error)
{
    if (self->rule.is_exponential)
        return exponentiate(self, cfl, error);
    SILW_TRY(factorise(self, cfl, error));
    const int steps = self->rule.steps;
    for (int k = self->degree; k >= 0; k--) {
        const bool is_first = k == self->degree;
        if (!is_first)
            evolution_apply(self->next, &self->q, self->stage);
        for (int j = 0; j < self->q.length; j++) {
            long double sum = is_first ? 0 : cfl * self->next[j];
            for (int i = 0; i < steps; i++)
                sum -= self->rule.levels[i][k] * self->levels[i][j];
            self->stage[j] = sum;
        }
    }
    for (int i = 0; i < self->pole_count; i++)
        evolution_divide(self->stage, &self->q, self->poles[i] / cfl, self->factors + i);
    for (int i = steps - 1; i >= 0; i--)
        exchange(&self->stage, self->levels + i);
    return SILW_OK;
}
