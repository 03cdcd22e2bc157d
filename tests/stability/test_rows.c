/* Boundary rows, compact schemes and other time methods, against closed forms and published values.
 */
#include <stdio.h>
#include <string.h>

#include <silw/both_ends.h>
#include <silw/linear.h>
#include <silw/rows.h>

#include "scheme/scheme.h"
#include "support/schemes.h"
#include "support/testing.h"

#define CENTRAL "[interior]\nfamily = central\norder = 2\n[boundary]\n"
#define PADE    "[interior]\nfamily = compact\norder = 4\n[boundary]\n"

static silw_modes modes_of(const specimen *it, double offset)
{
    silw_modes found;
    assert_ok(silw_modes_find(&found, &it->scheme, offset, SILW_METHOD_HALFLINE, NULL, &error));
    return found;
}

/* A mode of SBP 2-1 has kappa + 1 / kappa = 2 (1 - 2 tau). So s = +-2 sqrt(tau^2 - tau) for tau
 * outside [0, 1]. Inside, kappa is on the unit circle, and comes in from the boundary if tau <=
 * 1/2. */
TEST(sbp21_has_its_closed_form)
{
    const double last =
        (1 + sqrt(1 + pow(2.785293563405282, 2))) / 2; /* s leaves the region of RK4 */
    const struct {
        double tau;
        const char *time;
        silw_outcome outcome;
    } cases[] = {{-1, "exact", SILW_UNSTABLE},
                 {-1e-6, "exact", SILW_UNSTABLE},
                 {1e-6, "exact", SILW_MARGINAL},
                 {0.3, "exact", SILW_MARGINAL},
                 {0.499999, "exact", SILW_MARGINAL},
                 {0.5, "exact", SILW_MARGINAL},
                 {0.5001, "exact", SILW_STABLE},
                 {1, "exact", SILW_STABLE},
                 {1.5, "exact", SILW_STABLE},
                 {1e6, "exact", SILW_STABLE},
                 {-1e-6, "rk4", SILW_UNSTABLE},
                 {0.3, "rk4", SILW_STABLE},
                 {last - 1e-6, "rk4", SILW_STABLE},
                 {last + 1e-6, "rk4", SILW_UNSTABLE},
                 {0.3, "crank-nicolson", SILW_MARGINAL},
                 {0.99, "leapfrog", SILW_MARGINAL},
                 {1.01, "leapfrog", SILW_UNSTABLE}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const double tau = cases[i].tau;
        char text[200];
        snprintf(text, sizeof text, CENTRAL "row0 = -1 1\npenalty = %.17g", 2 * tau);
        specimen it = specimen_parse(text, cases[i].time);
        it.scheme.cfl = fmin(it.scheme.cfl, 1);
        const silw_modes found = modes_of(&it, 0);
        assert_that(found.verdict.outcome == cases[i].outcome, "tau = %.9g, %s: %s", tau,
                    cases[i].time, silw_outcome_name(found.verdict.outcome));
        assert_int_equal(found.count, tau < 0 || tau > 1);
        if (found.count)
            assert_near(found.modes[0].s.re / copysign(2 * sqrt(tau * tau - tau), -tau), 1, 1e-9);
        specimen_clear(&it);
    }
}

TEST(sbp42_grows_with_a_weak_penalty)
{
    specimen it = specimen_example("sbp42", "exact");
    assert_int_equal(modes_of(&it, 0).verdict.outcome, SILW_STABLE);
    fmpq_poly_set_str(it.rows->penalty.entries, "1  72/85"); /* tau = 0.3 */
    const silw_modes found = modes_of(&it, 0);
    assert_int_equal(found.verdict.outcome, SILW_UNSTABLE);
    assert_near(found.modes[0].s.re, 0.03105, 5e-6);
    specimen_clear(&it);
}

/* H Q + Q^T H = -(2 tau - 1) at the inflow node, -1 at the outflow node, and 0 elsewhere. */
TEST(the_example_operators_sum_by_parts)
{
    enum { N = 24 };
    static const struct {
        const char *name;
        double norm[6];
    } operators[] = {{"sbp21", {0.5, 1, 1, 1, 1, 1}},
                     {"sbp42", {17 / 48.0, 59 / 48.0, 43 / 48.0, 49 / 48.0, 1, 1}},
                     {"sbp63",
                      {13649 / 43200.0, 12013 / 8640.0, 2711 / 4320.0, 5359 / 4320.0, 7877 / 8640.0,
                       43801 / 43200.0}}};
    for (int k = 0; k < 3; k++) {
        specimen it = specimen_example(operators[k].name, NULL);
        double q[N + 1][N + 1], h[N + 1];
        silw_rows_accuracy accuracy;
        assert_ok(silw_spectrum_matrix(q[0], N, &it.scheme, 0, &error));
        assert_ok(silw_rows_measure(&accuracy, &it.scheme, 0, &error));
        assert_int_equal(accuracy.order, k + 1);
        for (int i = 0; i <= N; i++)
            h[i] = i < 6 ? operators[k].norm[i] : i > N - 6 ? operators[k].norm[N - i] : 1;
        for (int i = 0; i <= N; i++)
            for (int j = 0; j <= N; j++)
                assert_near(h[i] * q[i][j] + h[j] * q[j][i], -(i == j && i % N == 0), 1e-15);
        specimen_clear(&it);
    }
}

/* Carpenter, Gottlieb and Abarbanel (1993) */
TEST(pade_is_stable_on_the_half_line_and_can_grow_on_an_interval)
{
    specimen third = specimen_example("pade4", "exact");
    specimen fourth = specimen_parse(PADE "row0 = -17/6 3/2 3/2 -1/6\nleft0 = 1 3", "exact");
    silw_both_ends found[] = {{.n = 40}, {.n = 80}, {.n = 160}};
    assert_ok(silw_both_ends_examine(found, 1, &third.scheme, 0, NULL, &error));
    assert_near(found[0].max_real, -5.33473e-5, 5e-11);
    assert_int_equal(found[0].outcome, SILW_STABLE);
    assert_int_equal(modes_of(&fourth, 0).verdict.outcome, SILW_STABLE);
    assert_true(silw_both_ends_can_grow(&fourth.scheme));
    assert_ok(silw_both_ends_examine(found, 3, &fourth.scheme, 0, NULL, &error));
    for (int i = 0; i < 3; i++) {
        assert_int_equal(found[i].outcome, SILW_UNSTABLE);
        assert_near(found[i].max_real * found[i].n, 0.3, 0.05);
    }
    specimen_clear(&third);
    specimen_clear(&fourth);
}

TEST(leapfrog_is_marginal_at_the_outflow_and_crank_nicolson_is_not)
{
    for (int i = 0; i < 2; i++) {
        specimen it = specimen_parse(CENTRAL "ghost1 = 1", i ? "crank-nicolson" : "leapfrog");
        silw_verdict dense;
        it.scheme.side = SILW_SIDE_OUTFLOW;
        assert_int_equal(modes_of(&it, 0).verdict.outcome, i ? SILW_STABLE : SILW_MARGINAL);
        assert_ok(silw_stability_decide(&dense, &it.scheme, 0, SILW_METHOD_DENSE, NULL, &error));
        assert_true(i ? dense.outcome == SILW_STABLE : dense.outcome != SILW_STABLE);
        specimen_clear(&it);
    }
}

/* The penalty is below 0 only for C_a within 1e-4 of 0.37123. */
TEST(polynomial_rows_are_judged_between_any_samples)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        char text[200];
        snprintf(text, sizeof text, CENTRAL "row0 = -1 1\npenalty = 4*(ca-0.37123)^2%+d/25000000",
                 sign);
        specimen it = specimen_parse(text, "backward-euler");
        it.scheme.cfl = 1;
        const silw_modes found = modes_of(&it, SILW_ALL_OFFSETS);
        assert_int_equal(found.verdict.outcome, sign < 0 ? SILW_UNSTABLE : SILW_STABLE);
        if (sign < 0)
            assert_near(found.verdict.offset, 0.37123, 1e-4);
        specimen_clear(&it);
    }
}

TEST(a_singular_left_side_is_refused)
{
    static const char *const texts[] = {
        PADE "row0 = -1 1\nleft0 = 1 4 1\nrow1 = -3 0 3\nleft1 = 1 4 1\npenalty = 1",
        CENTRAL "row0 = -1 1\nleft0 = 0\npenalty = 1",
        CENTRAL "row0 = -1 1\nleft0 = ca-1/3\npenalty = 1"};
    for (int i = 0; i < 3; i++) {
        specimen it = specimen_parse(texts[i], "rk4");
        silw_verdict verdict;
        silw_error cause;
        assert_int_equal(silw_stability_decide(&verdict, &it.scheme, SILW_ALL_OFFSETS,
                                               SILW_METHOD_HALFLINE, NULL, &cause),
                         SILW_EDOMAIN);
        assert_that(strstr(cause.message, i < 2 ? "is singular" : "singular at C_a = 0.3333"), "%s",
                    cause.message);
        specimen_clear(&it);
    }
}

/* Downwinding with backward Euler damps every Fourier mode above CFL 1, but takes its data from the
 * wrong end. */
TEST(an_implicit_step_that_needs_other_data_is_not_stable)
{
    specimen it = specimen_parse("[interior]\nfirst = 0\nderivative = -1 1\n[boundary]\nghost1 = 0",
                                 "backward-euler");
    it.scheme.cfl = 3;
    for (silw_method which = SILW_METHOD_HALFLINE; which <= SILW_METHOD_DENSE; which++) {
        silw_verdict verdict;
        assert_ok(silw_stability_decide(&verdict, &it.scheme, 0, which, NULL, &error));
        assert_int_equal(verdict.outcome, SILW_UNDECIDED);
    }
    specimen_clear(&it);
}

static double order_of(const specimen *it, double offset)
{
    silw_sine_run runs[2];
    for (int i = 0; i < 2; i++)
        runs[i] = (silw_sine_run){it->scheme, offset, offset, 40 << i, .time = 1.5};
    assert_ok(silw_linear_sine(runs, 2, NULL, &error));
    return log2(runs[0].error_linf / runs[1].error_linf);
}

TEST(the_sine_problem_converges_at_the_order_of_the_rows)
{
    static const struct {
        const char *name;
        double order;
    } cases[] = {{"sbp21", 2}, {"sbp42", 3}, {"sbp63", 4},
                 {"pade4", 4}, {"pade6", 4}, {"cut-cell", 2}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        specimen it = specimen_example(cases[i].name, NULL);
        it.scheme.cfl = 0.4;
        const double order = order_of(&it, 0.6);
        assert_that(fabs(order - cases[i].order) < 0.4, "%s: order %g", cases[i].name, order);
        specimen_clear(&it);
    }
}

TEST(and_at_the_order_of_a_compact_closure_or_a_time_method)
{
    static const struct {
        const char *time;
        double order;
    } cases[] = {{"backward-euler", 1}, {"crank-nicolson", 2}, {"bdf2", 2}, {"ab3", 3}, {"rk4", 4},
                 {"exact", 6}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        specimen it = specimen_of(SILW_FAMILY_COMPACT, 6, 0, cases[i].time);
        it.scheme.closure.kd = 4;
        it.scheme.cfl = cases[i].order == 4 ? 1.2 : 0.3;
        const double order = order_of(&it, 0.5);
        assert_that(order > cases[i].order - 0.3 && order < cases[i].order + 1.2, "%s: order %g",
                    cases[i].time, order);
        specimen_clear(&it);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sbp21_has_its_closed_form),
        cmocka_unit_test(sbp42_grows_with_a_weak_penalty),
        cmocka_unit_test(the_example_operators_sum_by_parts),
        cmocka_unit_test(pade_is_stable_on_the_half_line_and_can_grow_on_an_interval),
        cmocka_unit_test(leapfrog_is_marginal_at_the_outflow_and_crank_nicolson_is_not),
        cmocka_unit_test(polynomial_rows_are_judged_between_any_samples),
        cmocka_unit_test(a_singular_left_side_is_refused),
        cmocka_unit_test(an_implicit_step_that_needs_other_data_is_not_stable),
        cmocka_unit_test(the_sine_problem_converges_at_the_order_of_the_rows),
        cmocka_unit_test(and_at_the_order_of_a_compact_closure_or_a_time_method),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
