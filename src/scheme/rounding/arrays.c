/* Stencils and time methods from arrays of doubles. */
#include "scheme/rounding/arrays.h"

#include <math.h>

#include "base/local.h"
#include "scheme/rounding/butcher.h"

static silw_status check_finite(const double *values, int count, const char *what,
                                silw_error *error)
{
    if (!values)
        return SILW_FAIL(error, SILW_EDOMAIN, "%s is missing", what);
    for (int i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return SILW_FAIL(error, SILW_EDOMAIN, "number %d of %s is not finite", i + 1, what);
    return SILW_OK;
}

/* The fractions of two lists, one after the other, for _fmpq_vec_clear. */
static fmpq *fractions(const double *one, int count, const double *other, int more)
{
    fmpq *both = _fmpq_vec_init(count + more);
    for (int i = 0; i < count + more; i++)
        exact_from_double(both + i, i < count ? one[i] : other[i - count]);
    return both;
}

static silw_status check_count(int count, int most, const char *what, silw_error *error)
{
    if (count >= 1 && count <= most)
        return SILW_OK;
    return SILW_FAIL(error, count < 1 ? SILW_EDOMAIN : SILW_ELIMIT,
                     "%s is %d; it must be from 1 to %d", what, count, most);
}

static silw_status check_span(int first, int count, silw_error *error)
{
    if (first >= -SILW_MAX_REACH && first <= 0 && count > -first &&
        count <= SILW_MAX_REACH + 1 - first)
        return SILW_OK;
    return SILW_FAIL(error, SILW_ELIMIT,
                     "%d weights from the offset %d must cover the centre, and reach at most %d "
                     "nodes on either side",
                     count, first, SILW_MAX_REACH);
}

/* sum_k values_k k^power, for the power 0 or 1 */
static void add_moment(fmpq_t sum, const fmpq *values, int first, int count, int power)
{
    for (int i = 0; i < count; i++)
        fmpq_addmul(sum, values + i, &(const fmpq){power ? first + i : 1, 1});
}

static silw_status check_moment(const fmpq *values, int first, int count, int power,
                                const fmpq_t wanted, silw_error *error)
{
    LOCAL(fmpq, miss);
    fmpq_neg(miss, wanted);
    add_moment(miss, values, first, count, power);
    const bool is_met = fmpq_is_zero(miss);
    const double size = exact_to_double(miss);
    if (is_met)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "the stencil is inconsistent: the sum of %s is %.3g from %.15g",
                     power ? "k w_k" : "the weights", size, exact_to_double(wanted));
}

/* The weights, and then the left side, which is the identity if it is NULL. */
static silw_status read_sides(fmpq **out, int first, int count, const double *weights,
                              const double *left, silw_error *error)
{
    SILW_TRY(check_span(first, count, error));
    double identity[SILW_MAX_WIDTH] = {0};
    identity[-first] = 1;
    SILW_TRY(check_finite(weights, count, "the weights", error));
    SILW_TRY(check_finite(left ? left : identity, count, "the left side", error));
    *out = fractions(weights, count, left ? left : identity, count);
    return SILW_OK;
}

silw_status silw_stencil_from_weights(silw_stencil **out, int first, int count,
                                      const double *weights, const double *left, silw_error *error)
{
    fmpq *sides;
    SILW_TRY(read_sides(&sides, first, count, weights, left, error));
    LOCAL(fmpq, wanted);
    silw_status status = check_moment(sides, first, count, 0, wanted, error);
    add_moment(wanted, sides + count, first, count, 0);
    if (status == SILW_OK)
        status = check_moment(sides, first, count, 1, wanted, error);
    if (status == SILW_OK)
        status = stencil_from_compact(out, first, count, sides, sides + count, error);
    _fmpq_vec_clear(sides, 2 * count);
    return status;
}

silw_status silw_stencil_from_second(silw_stencil **out, int first, int count,
                                     const double *weights, const double *left, silw_error *error)
{
    fmpq *sides;
    SILW_TRY(read_sides(&sides, first, count, weights, left, error));
    const silw_status status = stencil_from_second(out, first, count, sides, sides + count, error);
    _fmpq_vec_clear(sides, 2 * count);
    return status;
}

silw_status stencil_from_update(silw_stencil **out, int first, int count, const fmpq *update,
                                double cfl, silw_error *error)
{
    fmpq *weights = _fmpq_vec_init(SILW_MAX_WIDTH + 1), *centre = weights + SILW_MAX_REACH;
    fmpq *divisor = weights + SILW_MAX_WIDTH;
    exact_from_double(divisor, -cfl);
    for (int i = 0; i < count; i++)
        fmpq_set(centre + first + i, update + i);
    fmpq_sub_si(centre, centre, 1);
    for (int i = 0; i < SILW_MAX_WIDTH; i++)
        fmpq_div(weights + i, weights + i, divisor);
    const silw_status status =
        stencil_from_weights(out, -SILW_MAX_REACH, SILW_MAX_WIDTH, weights, cfl, error);
    _fmpq_vec_clear(weights, SILW_MAX_WIDTH + 1);
    return status;
}

silw_status silw_stencil_from_update(silw_stencil **out, int first, int count, const double *update,
                                     silw_error *error)
{
    SILW_TRY(check_span(first, count, error));
    SILW_TRY(check_finite(update, count, "the update", error));
    fmpq *a = fractions(update, count, &(double){0}, 1), *moment = a + count;
    add_moment(moment, a, first, count, 1);
    const double cfl = 0 - exact_to_double(moment);
    exact_from_double(moment, -cfl);
    silw_status status = check_moment(a, first, count, 0, &(const fmpq){1, 1}, error);
    if (status == SILW_OK)
        status = scheme_check_cfl(cfl, error);
    if (status == SILW_OK)
        status = check_moment(a, first, count, 1, moment, error);
    if (status == SILW_OK)
        status = stencil_from_update(out, first, count, a, cfl, error);
    _fmpq_vec_clear(a, count + 1);
    return status;
}

silw_status silw_integrator_from_polynomial(silw_integrator **out, const double *z, int degree,
                                            silw_error *error)
{
    SILW_TRY(check_count(degree, SILW_MAX_STAGES, "the degree", error));
    SILW_TRY(check_finite(z, degree + 1, "the polynomial", error));
    fmpq *exact = fractions(z, degree + 1, NULL, 0);
    const silw_status status = integrator_from_polynomial(out, exact, degree + 1, error);
    _fmpq_vec_clear(exact, degree + 1);
    return status;
}

static silw_status from_explicit(silw_integrator **out, const fmpq *a, const fmpq *b, int stages,
                                 silw_error *error)
{
    butcher method;
    butcher_init(&method, stages);
    for (int i = 1; i <= stages; i++)
        for (int j = 0; j < i; j++)
            fmpq_set(method.entries + butcher_index(i, j), i < stages ? a + i * stages + j : b + j);
    const silw_status status = butcher_integrator(out, &method, error);
    butcher_clear(&method);
    return status;
}

static silw_status from_implicit(silw_integrator **out, const fmpq *a, const fmpq *b, int stages,
                                 silw_error *error)
{
    time_rule rule;
    time_rule_init(&rule, 1);
    integrator_quotient(rule.levels, rule.levels + 1, a, b, stages);
    fmpq_poly_neg(rule.levels, rule.levels);
    return integrator_from_rule(out, &rule, error);
}

silw_status silw_integrator_from_tableau(silw_integrator **out, const double *a, const double *b,
                                         int stages, silw_error *error)
{
    SILW_TRY(check_count(stages, SILW_MAX_STAGES, "the number of stages", error));
    const int size = stages * stages;
    SILW_TRY(check_finite(a, size, "A", error));
    SILW_TRY(check_finite(b, stages, "b", error));
    bool is_explicit = true;
    for (int i = 0; i < size; i++)
        is_explicit &= i % stages < i / stages || a[i] == 0;
    fmpq *both = fractions(a, size, b, stages);
    const silw_status status =
        (is_explicit ? from_explicit : from_implicit)(out, both, both + size, stages, error);
    _fmpq_vec_clear(both, size + stages);
    return status;
}

silw_status silw_integrator_from_multistep(silw_integrator **out, const double *rho,
                                           const double *sigma, int steps, silw_error *error)
{
    SILW_TRY(check_count(steps, SILW_MAX_STEPS, "the number of steps", error));
    SILW_TRY(check_finite(rho, steps + 1, "rho", error));
    SILW_TRY(check_finite(sigma, steps + 1, "sigma", error));
    fmpq *both = fractions(rho, steps + 1, sigma, steps + 1);
    const silw_status status = integrator_from_multistep(out, both, both + steps + 1, steps, error);
    _fmpq_vec_clear(both, 2 * (steps + 1));
    return status;
}
