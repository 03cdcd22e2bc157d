/* Stencils and time methods from arrays of doubles. */
#include <math.h>

#include "input/rounding/butcher.h"

/* On success `*out` is for _fmpq_vec_clear. */
static silw_status read_numbers(fmpq **out, const double *values, int count, const char *what,
                                silw_error *error)
{
    if (!values)
        return SILW_FAIL(error, SILW_EDOMAIN, "%s is missing", what);
    for (int i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return SILW_FAIL(error, SILW_EDOMAIN, "number %d of %s is not finite", i + 1, what);
    *out = _fmpq_vec_init(count);
    for (int i = 0; i < count; i++)
        exact_from_double(*out + i, values[i]);
    return SILW_OK;
}

/* Two lists, both or neither. */
static silw_status read_pair(fmpq *out[2], const double *const values[2], const int counts[2],
                             const char *const names[2], silw_error *error)
{
    SILW_TRY(read_numbers(out, values[0], counts[0], names[0], error));
    const silw_status status = read_numbers(out + 1, values[1], counts[1], names[1], error);
    if (status != SILW_OK)
        _fmpq_vec_clear(out[0], counts[0]);
    return status;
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
static void moment(fmpq_t out, const fmpq *values, int first, int count, int power)
{
    fmpq_t term;
    fmpq_init(term);
    fmpq_zero(out);
    for (int i = 0; i < count; i++) {
        fmpq_mul_si(term, values + i, power ? first + i : 1);
        fmpq_add(out, out, term);
    }
    fmpq_clear(term);
}

static silw_status check_moment(const fmpq *values, int first, int count, int power,
                                const fmpq_t wanted, silw_error *error)
{
    fmpq_t miss;
    fmpq_init(miss);
    moment(miss, values, first, count, power);
    fmpq_sub(miss, miss, wanted);
    const bool is_met = fmpq_is_zero(miss);
    const double size = exact_to_double(miss);
    fmpq_clear(miss);
    if (is_met)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "the stencil is inconsistent: the sum of %s is %.3g from %.15g",
                     power ? "k w_k" : "the weights", size, exact_to_double(wanted));
}

silw_status silw_stencil_from_weights(silw_stencil **out, int first, int count,
                                      const double *weights, const double *left, silw_error *error)
{
    SILW_TRY(check_span(first, count, error));
    double identity[SILW_MAX_WIDTH] = {0};
    identity[-first] = 1;
    fmpq *lists[2];
    SILW_TRY(read_pair(lists, (const double *[]){weights, left ? left : identity},
                       (int[]){count, count}, (const char *[]){"the weights", "the left side"},
                       error));
    fmpq_t wanted;
    fmpq_init(wanted);
    silw_status status = check_moment(lists[0], first, count, 0, wanted, error);
    moment(wanted, lists[1], first, count, 0);
    if (status == SILW_OK)
        status = check_moment(lists[0], first, count, 1, wanted, error);
    if (status == SILW_OK)
        status = stencil_from_compact(out, first, count, lists[0], lists[1], error);
    fmpq_clear(wanted);
    _fmpq_vec_clear(lists[0], count);
    _fmpq_vec_clear(lists[1], count);
    return status;
}

silw_status silw_stencil_from_second(silw_stencil **out, int first, int count,
                                     const double *weights, const double *left, silw_error *error)
{
    fmpq *lists[2];
    SILW_TRY(check_span(first, count, error));
    SILW_TRY(read_pair(lists, (const double *[]){weights, left ? left : weights},
                       (int[]){count, count}, (const char *[]){"the weights", "the left side"},
                       error));
    const silw_status status =
        stencil_from_second(out, first, count, lists[0], left ? lists[1] : NULL, error);
    _fmpq_vec_clear(lists[0], count);
    _fmpq_vec_clear(lists[1], count);
    return status;
}

silw_status silw_stencil_from_update(silw_stencil **out, int first, int count, const double *update,
                                     silw_error *error)
{
    fmpq *a;
    SILW_TRY(check_span(first, count, error));
    SILW_TRY(read_numbers(&a, update, count, "the update", error));
    fmpq_t cfl, held;
    fmpq_init(cfl);
    fmpq_init(held);
    fmpq_one(held);
    silw_status status = check_moment(a, first, count, 0, held, error);
    moment(cfl, a, first, count, 1);
    fmpq_neg(cfl, cfl);
    const double rounded = exact_to_double(cfl);
    if (status == SILW_OK)
        status = scheme_check_cfl(rounded, error);
    if (status == SILW_OK) {
        exact_from_double(held, rounded);
        fmpq_neg(cfl, held);
        status = check_moment(a, first, count, 1, cfl, error);
    }
    fmpq_sub_si(a - first, a - first, 1);
    for (int i = 0; i < count && status == SILW_OK; i++)
        fmpq_div(a + i, a + i, cfl);
    if (status == SILW_OK)
        status = stencil_from_weights(out, first, count, a, rounded, error);
    fmpq_clear(cfl);
    fmpq_clear(held);
    _fmpq_vec_clear(a, count);
    return status;
}

silw_status silw_integrator_from_polynomial(silw_integrator **out, const double *z, int degree,
                                            silw_error *error)
{
    fmpq *exact;
    SILW_TRY(check_count(degree, SILW_MAX_STAGES, "the degree", error));
    SILW_TRY(read_numbers(&exact, z, degree + 1, "the polynomial", error));
    fmpq_poly_t polynomial;
    fmpq_poly_init(polynomial);
    for (int k = 0; k <= degree; k++)
        fmpq_poly_set_coeff_fmpq(polynomial, k, exact + k);
    const silw_status status = integrator_from_polynomial(out, polynomial, error);
    fmpq_poly_clear(polynomial);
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
    fmpq *lists[2];
    SILW_TRY(check_count(stages, SILW_MAX_STAGES, "the number of stages", error));
    SILW_TRY(read_pair(lists, (const double *[]){a, b}, (int[]){stages * stages, stages},
                       (const char *[]){"A", "b"}, error));
    bool is_explicit = true;
    for (int i = 0; i < stages * stages; i++)
        is_explicit &= i % stages < i / stages || a[i] == 0;
    const silw_status status =
        (is_explicit ? from_explicit : from_implicit)(out, lists[0], lists[1], stages, error);
    _fmpq_vec_clear(lists[0], stages * stages);
    _fmpq_vec_clear(lists[1], stages);
    return status;
}

silw_status silw_integrator_from_multistep(silw_integrator **out, const double *rho,
                                           const double *sigma, int steps, silw_error *error)
{
    fmpq *lists[2];
    SILW_TRY(check_count(steps, SILW_MAX_STEPS, "the number of steps", error));
    SILW_TRY(read_pair(lists, (const double *[]){rho, sigma}, (int[]){steps + 1, steps + 1},
                       (const char *[]){"rho", "sigma"}, error));
    const silw_status status = integrator_from_multistep(out, lists[0], lists[1], steps, error);
    _fmpq_vec_clear(lists[0], steps + 1);
    _fmpq_vec_clear(lists[1], steps + 1);
    return status;
}
