/* Numbers whose squares no double holds. A long double may be a double: see SILW_NARROW. */
#include "support/schemes.h"
#include "support/testing.h"

#include <stdio.h>

#include <silw/stability.h>

#include "base/polynomial.h"

static silw_outcome outcome_of(const silw_scheme *scheme, double offset, silw_method method)
{
    silw_verdict verdict;
    assert_ok(silw_stability_decide(&verdict, scheme, offset, method, NULL, &error));
    return verdict.outcome;
}

/* The imaginary axis is followed out to 1e221. The paper's intervals of alpha hold at every smaller
 * CFL number, and so without time steps. */
TEST(exact_time_is_decided)
{
    const double stable_alpha[] = {1, 1, 1.5};
    for (int i = 0; i < 3; i++)
        for (int method = 0; method < 2; method++) {
            specimen it = specimen_of(SILW_FAMILY_UPWIND, 3 + 2 * i, 1, "exact");
            it.scheme.cfl = 1;
            it.scheme.closure.kd = 2;
            it.scheme.closure.alpha = stable_alpha[i];
            assert_int_equal(outcome_of(&it.scheme, method ? 0.4 : SILW_ALL_OFFSETS,
                                        method ? SILW_METHOD_GENERAL : SILW_METHOD_HALFLINE),
                             SILW_STABLE);
            specimen_clear(&it);
        }
}

/* With first-order upwind and the ghost w u_0, the only mode is s = w - 1. */
TEST(a_far_mode_is_not_lost)
{
    for (int power = 1; power < 100; power += 7)
        for (int sign = -1; sign <= 1; sign += 2) {
            char text[200];
            snprintf(text, sizeof text,
                     "[interior]\nfirst = -1\nderivative = -1 1\n[boundary]\nghost1 = %de%d\n",
                     sign, power);
            specimen it = specimen_parse(text, "exact");
            it.scheme.cfl = 1;
            const silw_outcome found = outcome_of(&it.scheme, 0.5, SILW_METHOD_HALFLINE);
            assert_that(found == (sign > 0 ? SILW_UNSTABLE : SILW_STABLE), "w = %de%d gives %d",
                        sign, power, found);
            specimen_clear(&it);
        }
}

TEST(roots_of_any_size_are_found)
{
    for (int degree = 2; degree <= 3; degree++)
        for (int power = -280; power <= 280; power += 40) {
            const wide planted[] = {pow(10, power) * (0.6 + 0.8 * I), -2, 3};
            polynomial p = {.degree = degree, .c = {1}};
            for (int i = 0; i < degree; i++)
                for (int k = i + 1; k >= 0; k--)
                    p.c[k] = (k ? p.c[k - 1] : 0) - planted[i] * p.c[k];
            wide roots[3];
            assert_true(polynomial_all_roots(roots, &p));
            for (int i = power > 0 && degree > 2; i < degree; i++) { /* its cube may overflow */
                bool is_found = false;
                for (int j = 0; j < degree; j++)
                    is_found |= cabsl(roots[j] / planted[i] - 1) < 1e-12;
                assert_that(is_found, "root %d of %d is lost beside 1e%d", i, degree, power);
            }
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exact_time_is_decided),
        cmocka_unit_test(a_far_mode_is_not_lost),
        cmocka_unit_test(roots_of_any_size_are_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
