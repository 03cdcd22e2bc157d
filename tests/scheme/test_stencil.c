/* Interior schemes and their Cauchy limits. */
#include "scheme/scheme.h"
#include "support/schemes.h"
#include "support/testing.h"

#include <complex.h>

/* As printed in arXiv:2402.10152, section 2.3, from the most upwind weight on. */
static const int printed[][14][2] = {
    {{1, 6}, {-1, 1}, {1, 2}, {1, 3}},
    {{-1, 30}, {1, 4}, {-1, 1}, {1, 3}, {1, 2}, {-1, 20}},
    {{1, 140}, {-7, 105}, {3, 10}, {-1, 1}, {1, 4}, {3, 5}, {-1, 10}, {1, 105}},
    {{-1, 630}, {1, 56}, {-2, 21}, {1, 3}, {-1, 1}, {1, 5}, {2, 3}, {-1, 7}, {1, 42}, {-1, 504}},
    {{1, 2772},
     {-1, 210},
     {5, 168},
     {-5, 42},
     {5, 14},
     {-1, 1},
     {1, 6},
     {5, 7},
     {-5, 28},
     {5, 126},
     {-1, 168},
     {1, 2310}},
    {{-1, 12012},
     {1, 792},
     {-1, 110},
     {1, 24},
     {-5, 36},
     {3, 8},
     {-1, 1},
     {1, 7},
     {3, 4},
     {-5, 24},
     {1, 18},
     {-1, 88},
     {1, 660},
     {-1, 10296}},
};

TEST(upwind_stencils_are_the_papers)
{
    fmpq_t expected;
    fmpq_init(expected);
    for (int order = 3; order <= 13; order += 2) {
        specimen it = specimen_paper(order, 1, 1);
        fmpq *weights = _fmpq_vec_init(order + 1);
        assert_int_equal(silw_stencil_first(it.stencil), -(order + 1) / 2);
        assert_int_equal(silw_stencil_last(it.stencil), (order - 1) / 2);
        stencil_exact_weights(weights, it.stencil, expected);
        for (int k = 0; k <= order; k++) {
            const int *fraction = printed[order / 2 - 1][k];
            fmpq_set_si(expected, fraction[0], (ulong)fraction[1]);
            assert_that(fmpq_equal(weights + k, expected), "d = %d, weight %d", order, k);
        }
        _fmpq_vec_clear(weights, order + 1);
        specimen_clear(&it);
    }
    fmpq_clear(expected);
}

/* sum_k w_k k^m is the derivative of x^m at 0, or (delta_m0 - (-cfl)^m) / cfl for one step. */
static bool is_exact_on(const silw_stencil *stencil, int power, const fmpq_t cfl)
{
    const int first = silw_stencil_first(stencil), width = silw_stencil_last(stencil) - first + 1;
    fmpq *weights = _fmpq_vec_init(width);
    fmpq_t sum, term;
    fmpq_init(sum);
    fmpq_init(term);
    stencil_exact_weights(weights, stencil, cfl);
    for (int k = 0; k < width; k++) {
        fmpq_set_si(term, first + k, 1);
        fmpq_pow_si(term, term, power);
        fmpq_addmul(sum, term, weights + k);
    }
    fmpq_set_si(term, power == 1, 1);
    if (silw_stencil_is_one_step(stencil) && power > 0) {
        fmpq_neg(term, cfl);
        fmpq_pow_si(term, term, power - 1);
    }
    const bool exact = fmpq_equal(sum, term);
    _fmpq_vec_clear(weights, width);
    fmpq_clear(sum);
    fmpq_clear(term);
    return exact;
}

TEST(every_family_has_exactly_its_order)
{
    fmpq_t cfl;
    fmpq_init(cfl);
    fmpq_set_si(cfl, 3, 7);
    for (int order = 1; order <= SILW_MAX_ORDER; order++)
        for (silw_family family = 0; family <= SILW_FAMILY_LAX_WENDROFF; family++)
            for (int bias = order % 2; bias <= order && bias <= 4; bias += 2) {
                silw_stencil *stencil;
                const bool exists = (family != SILW_FAMILY_CENTRAL || bias == 0) &&
                                    order + bias <= 2 * SILW_MAX_REACH;
                const bool made =
                    silw_stencil_create(&stencil, family, order, bias, NULL) == SILW_OK;
                assert_that(made == exists, "family %d, order %d, bias %d", family, order, bias);
                if (!made)
                    continue;
                for (int power = 0; power <= order + 1; power++)
                    assert_that(is_exact_on(stencil, power, cfl) == (power <= order),
                                "family %d, order %d, bias %d, x^%d", family, order, bias, power);
                assert_int_equal(silw_stencil_order(stencil), order);
                silw_stencil_destroy(stencil);
            }
    fmpq_clear(cfl);
}

static double limit_of(silw_family family, int order, int bias, const char *time)
{
    specimen it = specimen_of(family, order, bias, time);
    const double limit = silw_cauchy_limit(it.stencil, it.integrator);
    specimen_clear(&it);
    return limit;
}

TEST(cauchy_limits_are_the_known_ones)
{
    const double paper[] = {1.62, 1.43, 1.24, 1.12, 1.04, 0.99};
    for (int i = 0; i < 6; i++)
        assert_near(silw_cauchy_cut(limit_of(SILW_FAMILY_UPWIND, 2 * i + 3, 1, "rk3")), paper[i],
                    0);
    const char *const times[] = {"rk3", "rk4", "SSP(4,3)", "SSP(5,4)", "SSP(10,4)"};
    const double fifth[] = {1.4350, 1.7320, 1.7381, 1.9896, 3.0860};
    for (int i = 0; i < 5; i++)
        assert_near(limit_of(SILW_FAMILY_UPWIND, 5, 1, times[i]), fifth[i], 0.5e-4);
    assert_near(limit_of(SILW_FAMILY_CENTRAL, 2, 0, "rk3"), sqrt(3), 1e-8);
    assert_near(limit_of(SILW_FAMILY_CENTRAL, 2, 0, "rk4"), sqrt(8), 1e-8);
    assert_near(limit_of(SILW_FAMILY_UPWIND, 3, 1, "ssprk2"), cbrt(2.0 / 3), 1e-8);
    assert_near(limit_of(SILW_FAMILY_UPWIND, 1, 1, "euler"), 1, 0);
    assert_near(limit_of(SILW_FAMILY_LAX_WENDROFF, 2, 0, "euler"), 1, 0);
    assert_near(limit_of(SILW_FAMILY_LAX_WENDROFF, 2, 2, "euler"), 2, 0);
}

/* Their growth is far below rounding for small CFL numbers, so only exact arithmetic sees it. */
TEST(regions_without_the_imaginary_axis_have_no_limit)
{
    assert_near(limit_of(SILW_FAMILY_UPWIND, 5, 1, "euler"), 0, 0);
    assert_near(limit_of(SILW_FAMILY_UPWIND, 5, 1, "ssprk2"), 0, 0);
    assert_near(limit_of(SILW_FAMILY_CENTRAL, 4, 0, "ssprk2"), 0, 0);
}

TEST(the_exact_test_agrees_with_sampled_fourier_modes)
{
    uint64_t seed = 11;
    int unstable = 0;
    for (int i = 0; i < 60; i++) {
        specimen it = specimen_random(&seed, (silw_family)(i % 3), 9);
        const double cfl = it.scheme.cfl * 2;
        double weights[SILW_MAX_WIDTH], z[SILW_MAX_STAGES + 1], largest = 0;
        const int first = silw_stencil_first(it.stencil);
        const int degree = silw_integrator_polynomial(z, it.integrator);
        silw_stencil_weights(weights, it.stencil, cfl);
        for (int j = 0; j <= 1000; j++) {
            double complex mu = 0, gain = 0;
            for (int k = first; k <= silw_stencil_last(it.stencil); k++)
                mu -= cfl * weights[k - first] * cexp(I * k * M_PI * j / 1000);
            for (int k = degree; k >= 0; k--)
                gain = gain * mu + z[k];
            largest = fmax(largest, cabs(gain));
        }
        unstable += largest > 1 + 1e-12;
        assert_that(silw_cauchy_stable(it.stencil, it.integrator, cfl) == (largest < 1 + 1e-12),
                    "%s at CFL %g: |z| = %.15g", it.words, cfl, largest);
        assert_near(silw_cauchy_gain(it.stencil, it.integrator, cfl), largest, 1e-4 * largest);
        specimen_clear(&it);
    }
    assert_in_range(unstable, 15, 45);
}

TEST(integrators_have_their_orders)
{
    const int orders[] = {1, 2, 3, 4, 3, 4, 4, 5};
    for (int i = 0; i < 8; i++) {
        silw_integrator *method;
        assert_ok(silw_integrator_create(&method, silw_integrator_name(i), &error));
        assert_int_equal(silw_integrator_order(method), orders[i]);
        assert_int_equal(silw_integrator_linear_order(method), orders[i]);
        silw_integrator_destroy(method);
    }
    assert_null(silw_integrator_name(8));
}

TEST(a_number_outside_its_enum_is_refused)
{
    silw_stencil *stencil;
    silw_integrator *rk3;
    assert_ok(silw_stencil_create(&stencil, SILW_FAMILY_UPWIND, 3, SILW_DEFAULT_BIAS, &error));
    assert_ok(silw_integrator_create(&rk3, "rk3", &error));
    const int strays[] = {-1, 7, 99};
    for (int i = 0; i < 3; i++) {
        silw_stencil *none;
        assert_int_equal(silw_stencil_create(&none, (silw_family)strays[i], 3, 1, NULL),
                         SILW_EDOMAIN);
        silw_scheme scheme = {stencil, rk3, {.kind = SILW_CLOSURE_DIRICHLET}, 1, SILW_SIDE_INFLOW};
        assert_ok(silw_scheme_resolve(&scheme, &scheme, &error));
        scheme.side = (silw_side)strays[i];
        assert_int_equal(silw_scheme_resolve(&scheme, &scheme, NULL), SILW_EDOMAIN);
    }
    silw_stencil_destroy(stencil);
    silw_integrator_destroy(rk3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_number_outside_its_enum_is_refused),
        cmocka_unit_test(upwind_stencils_are_the_papers),
        cmocka_unit_test(every_family_has_exactly_its_order),
        cmocka_unit_test(cauchy_limits_are_the_known_ones),
        cmocka_unit_test(regions_without_the_imaginary_axis_have_no_limit),
        cmocka_unit_test(the_exact_test_agrees_with_sampled_fourier_modes),
        cmocka_unit_test(integrators_have_their_orders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
