#include "support/schemes.h"
#include "support/testing.h"

#include <complex.h>
#include <string.h>

#include <cblas.h>
#include <lapacke.h>

#include <silw/merit.h>
#include <silw/pseudospectrum.h>
#include <silw/rows.h>
#include <silw/spectrum.h>

enum { N = 100, INPUTS = 30 };

static silw_merit merit_of(silw_merit_kind kind, const silw_scheme *scheme, double offset)
{
    silw_merit found;
    assert_ok(silw_merit_find(&found, kind, scheme, offset, NULL, &error));
    assert_true(found.settled);
    return found;
}

static void multiply(double *to, const double *by)
{
    static double from[N * N];
    memcpy(from, to, sizeof from);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, N, N, N, 1, by, N, from, N, 0, to, N);
}

/* z(cfl Q), from the matrix that `silw matrix` prints. */
static void fill_step(double z[N * N], const silw_scheme *scheme, double offset)
{
    static double q[N * N];
    double polynomial[SILW_MAX_STAGES + 1];
    assert_ok(silw_spectrum_matrix(q, N - 1, scheme, offset, &error));
    cblas_dscal(N * N, scheme->cfl, q, 1);
    memset(z, 0, sizeof q);
    for (int k = silw_integrator_polynomial(polynomial, scheme->integrator); k >= 0; k--) {
        multiply(z, q);
        for (int i = 0; i < N; i++)
            z[i * N + i] += polynomial[k];
    }
}

static double least_singular_value(const double *matrix, double complex z)
{
    static double complex shifted[N * N];
    double values[N], spare[N];
    for (int i = 0; i < N * N; i++)
        shifted[i] = (i % (N + 1) == 0) * z - matrix[i];
    assert_int_equal(LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'N', N, N, shifted, N, values, NULL, 1,
                                    NULL, 1, spare),
                     0);
    return values[N - 1];
}

TEST(fifth_order_has_the_values_of_a_separate_computation)
{
    specimen it = specimen_paper(5, 2, 1);
    const silw_merit error_constant = merit_of(SILW_ERROR_CONSTANT, &it.scheme, SILW_ALL_OFFSETS);
    assert_near(error_constant.value, 0.0275, 1e-4);
    assert_int_equal(error_constant.degree, 5);
    assert_near(merit_of(SILW_TRANSIENT_GROWTH, &it.scheme, 0).value, 1.3066, 1e-4);
    it.scheme.closure.alpha = 2.17;
    assert_near(merit_of(SILW_ERROR_CONSTANT, &it.scheme, SILW_ALL_OFFSETS).value, 0.110, 1e-3);
    it.scheme.closure.alpha = 0.9;
    assert_true(isinf(merit_of(SILW_TRANSIENT_GROWTH, &it.scheme, SILW_ALL_OFFSETS).value));
    specimen_clear(&it);
}

/* The ghost of u = x takes the value 0 in place of C_a - 1, and the stream carries that away. */
TEST(first_order_upwind_has_a_closed_form)
{
    specimen it = specimen_of(SILW_FAMILY_UPWIND, 1, 1, "euler");
    it.scheme.closure.kind = SILW_CLOSURE_DIRICHLET;
    assert_near(merit_of(SILW_ERROR_CONSTANT, &it.scheme, 0.3).value, 0.7, 1e-9);
    assert_near(merit_of(SILW_ERROR_CONSTANT, &it.scheme, SILW_ALL_OFFSETS).value, 1, 1e-9);
    assert_near(merit_of(SILW_TRANSIENT_GROWTH, &it.scheme, 0.3).value, 1, 1e-9);
    assert_near(merit_of(SILW_KREISS_CONSTANT, &it.scheme, 0.3).value, 1, 1e-9);
    it.scheme.closure.kind = SILW_CLOSURE_EXTRAPOLATION;
    for (it.scheme.closure.order = 1; it.scheme.closure.order <= 4; it.scheme.closure.order++)
        assert_true(isinf(merit_of(SILW_ERROR_CONSTANT, &it.scheme, 0.3).value));
    specimen_clear(&it);
}

/* With u_-1 = a u_0, a shift by one cell turns u_0 = 1 into a^n, a^(n-1), ... 1. Its norm rises for
 * ever towards 1 / sqrt(1 - a^2), so the first section is far too short. */
TEST(late_growth_is_followed_to_its_limit)
{
    const double a = 0.96;
    specimen it = specimen_of(SILW_FAMILY_UPWIND, 1, 1, "euler");
    silw_ghost_rows *rows;
    assert_ok(silw_ghost_rows_create(&rows, &(silw_rows_arrays){1, 1, .weights = &a}, &error));
    it.scheme.closure = (silw_closure){.kind = SILW_CLOSURE_EXPLICIT, .rows = rows};
    it.scheme.cfl = 1;
    silw_merit found;
    assert_ok(silw_merit_find(&found, SILW_TRANSIENT_GROWTH, &it.scheme, 0, NULL, &error));
    assert_near(found.value * sqrt(1 - a * a), 1, SILW_MERIT_TOLERANCE);
    silw_ghost_rows_destroy(rows);
    specimen_clear(&it);
}

static double growth_by_every_step(const double z[N * N], int steps)
{
    static double power[N * N], copy[N * N];
    double values[INPUTS], spare[INPUTS], largest = 1;
    memcpy(power, z, sizeof power);
    for (int n = 1; n <= steps; n++, multiply(power, z)) {
        memcpy(copy, power, sizeof copy);
        LAPACKE_dgesvd(LAPACK_ROW_MAJOR, 'N', 'N', N, INPUTS, copy, N, values, NULL, N, NULL, N,
                       spare);
        largest = fmax(largest, values[0]);
    }
    return largest;
}

/* Q e = the error that the rounded weights make at the ghosts, with zeros far downstream. */
static double error_by_steady_solve(const silw_scheme *scheme, double offset)
{
    static double q[N * N];
    const int d = scheme->closure.order, r = (d + 1) / 2;
    double w[SILW_MAX_WIDTH], e[N] = {0};
    silw_weights g;
    lapack_int pivots[N];
    silw_stencil_weights(w, scheme->stencil, scheme->cfl);
    assert_ok(silw_closure_weights(&g, &scheme->closure, offset, &error));
    assert_ok(silw_spectrum_matrix(q, N - 1, scheme, offset, &error));
    for (int p = 1; p <= r; p++) {
        double miss = -pow(offset - p, d);
        for (int j = 0; j < d; j++)
            miss += g.interior[p - 1][j] * pow(offset + j, d);
        for (int i = 0; i + p <= r; i++)
            e[i] += w[r - p - i] * miss / tgamma(d + 1);
    }
    assert_int_equal(LAPACKE_dgesv(LAPACK_ROW_MAJOR, N / 2, 1, q, N, pivots, e, 1), 0);
    return fabs(e[cblas_idamax(N / 4, e, 1)]);
}

TEST(seeded_closures_agree_with_plain_linear_algebra)
{
    static double z[N * N];
    uint64_t seed = 15;
    for (int i = 0; i < cases_to_run(6); i++) {
        const int d = 3 + 2 * (i % 3);
        specimen it = specimen_paper(d, d == 7 ? 3 : 2, random_uniform(&seed, 1.1, 2));
        const double offset = random_uniform(&seed, 0, 1) * (i % 2 ? 1 : 0.1);
        it.scheme.cfl *= random_uniform(&seed, 0.5, 1);
        fill_step(z, &it.scheme, offset);
        const silw_merit growth = merit_of(SILW_TRANSIENT_GROWTH, &it.scheme, offset);
        const silw_merit kreiss = merit_of(SILW_KREISS_CONSTANT, &it.scheme, offset);
        assert_near(growth.value / growth_by_every_step(z, (int)(30 / it.scheme.cfl)), 1, 1e-3);
        assert_near(merit_of(SILW_ERROR_CONSTANT, &it.scheme, offset).value /
                        error_by_steady_solve(&it.scheme, offset),
                    1, 1e-5);
        assert_true(kreiss.value >= 1 && kreiss.value <= growth.value);
        specimen_clear(&it);
    }
}

TEST(the_kreiss_constant_is_reached_and_not_passed)
{
    static double z[N * N];
    specimen it = specimen_paper(5, 2, 0.95);
    const silw_merit found = merit_of(SILW_KREISS_CONSTANT, &it.scheme, 0.4);
    const double complex at = found.z.re + I * found.z.im;
    assert_true(found.value > 1.01);
    fill_step(z, &it.scheme, 0.4);
    for (int i = N - 10; i < N; i++) /* the outflow has transient growth of its own */
        memset(z + i * N, 0, N * sizeof *z);
    assert_near((cabs(at) - 1) / least_singular_value(z, at) / found.value, 1, 2e-3);
    uint64_t seed = 3;
    for (int i = 0; i < 40; i++) {
        const double distance = exp(random_uniform(&seed, -3, 1));
        const double complex other = (1 + distance) * cexp(I * random_uniform(&seed, 0, M_PI));
        assert_true(distance / least_singular_value(z, other) <= found.value * 1.001);
    }
    specimen_clear(&it);
}

/* Every consistent method tends to exp(t Q). The norm of a multistep method counts each level. */
TEST(short_steps_of_any_method_give_the_semi_discrete_growth)
{
    static const char *const methods[] = {"exact", "rk4", "crank-nicolson", "backward-euler"};
    double limit = 0;
    for (int i = 0; i < 4; i++) {
        specimen it = specimen_of(SILW_FAMILY_UPWIND, 5, 1, methods[i]);
        it.scheme.closure.kd = 2;
        it.scheme.cfl = i ? 1e-3 : 1;
        const double growth = merit_of(SILW_TRANSIENT_GROWTH, &it.scheme, 0).value;
        limit = i ? limit : growth;
        assert_true(growth > 1.05);
        assert_near(growth / limit, 1, 2e-3);
        specimen_clear(&it);
    }
    specimen it = specimen_of(SILW_FAMILY_UPWIND, 5, 1, "ab3");
    it.scheme.closure.kd = 2;
    it.scheme.cfl = 1e-3;
    assert_near(merit_of(SILW_TRANSIENT_GROWTH, &it.scheme, 0).value / limit, sqrt(3), 5e-3);
    specimen_clear(&it);
}

/* The energy of SBP 2-1 has the weights 1/2, 1, 1, ..., and does not grow. */
TEST(an_energy_estimate_bounds_the_growth_of_boundary_rows)
{
    specimen it = specimen_of(SILW_FAMILY_CENTRAL, 2, 0, "crank-nicolson");
    const silw_rows_arrays sbp = {1, 2, .weights = (double[]){-1, 1}, .penalties = 1,
                                  .penalty = (double[]){1.2}};
    silw_ghost_rows *rows;
    assert_ok(silw_rows_create(&rows, &sbp, &error));
    it.scheme.closure = (silw_closure){.kind = SILW_CLOSURE_ROWS, .rows = rows};
    it.scheme.cfl = 0.5;
    const double growth = merit_of(SILW_TRANSIENT_GROWTH, &it.scheme, 0).value;
    assert_true(growth > 1.05 && growth <= sqrt(2));
    /* For x^2 / 2 the first row errs by 1/2. A constant error e meets it with the penalty 1.2 e. */
    const silw_merit error_constant = merit_of(SILW_ERROR_CONSTANT, &it.scheme, 0);
    assert_int_equal(error_constant.degree, 2);
    assert_near(error_constant.value, 0.5 / 1.2, 1e-6);
    silw_ghost_rows_destroy(rows);
    specimen_clear(&it);
}

TEST(the_recommended_alpha_is_the_most_accurate_inside_its_margin)
{
    specimen it = specimen_paper(5, 2, 1);
    const silw_search search = {SILW_AXIS_ALPHA, 0, 10, 0.01, .offset = SILW_ALL_OFFSETS};
    silw_scan scan;
    silw_recommendation best;
    assert_ok(silw_scan_intervals(&scan, &it.scheme, &search, NULL, &error));
    assert_ok(silw_merit_recommend(&best, &it.scheme, SILW_ALL_OFFSETS, &scan, NULL, &error));
    assert_near(best.lo, 0.919234 * SILW_ALPHA_MARGIN, 1e-5);
    assert_true(best.alpha >= best.lo && best.alpha <= best.hi);
    for (int i = 0; i < 8; i++) {
        it.scheme.closure.alpha = 1.02 * pow(1.2, i);
        assert_true(merit_of(SILW_ERROR_CONSTANT, &it.scheme, SILW_ALL_OFFSETS).value >=
                    0.99 * best.error_constant);
    }
    specimen_clear(&it);
}

TEST(the_two_forms_of_the_error_constant_agree)
{
    uint64_t seed = 4;
    bool rounds_differently = false; /* or else one form was compared with itself */
    for (int i = 0; i < cases_to_run(5); i++) {
        const int d = 3 + 4 * (i % 5);
        specimen it = specimen_paper(d, 2 + d / 4, 1);
        const double offset = d < 10 ? SILW_ALL_OFFSETS : random_uniform(&seed, 0, 1);
        const double alpha = it.scheme.closure.alpha = random_uniform(&seed, 1.5, 1.9);
        double fast;
        assert_ok(silw_merit_errors(&fast, &it.scheme, offset, &alpha, 1, NULL, &error));
        const double general = merit_of(SILW_ERROR_CONSTANT, &it.scheme, offset).value;
        assert_near(fast / general, 1, 1e-4);
        rounds_differently |= fast != general;
        specimen_clear(&it);
    }
    assert_true(rounds_differently);
}

static void fill_grcar(double matrix[N * N])
{
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            matrix[i * N + j] = j == i - 1 ? -1 : j >= i && j <= i + 3;
}

/* The value is Guglielmi and Overton's. */
TEST(the_grcar_matrix_has_its_published_pseudospectral_radius)
{
    static double grcar[N * N];
    silw_complex z;
    fill_grcar(grcar);
    assert_ok(silw_pseudospectrum_radius(&z, grcar, N, 1e-4, &error));
    assert_near(hypot(z.re, z.im), 2.85216, 5e-6);
}

/* The Jordan block reaches sqrt(epsilon (epsilon + 400)) from -1/2, far past the eigenvalue 2. */
TEST(the_radius_need_not_belong_to_the_largest_eigenvalue)
{
    const double matrix[] = {2, 0, 0, 0, -0.5, 400, 0, 0, -0.5};
    silw_complex z;
    assert_ok(silw_pseudospectrum_radius(&z, matrix, 3, 0.01, &error));
    assert_near(z.re, -0.5 - sqrt(0.01 * 400.01), 1e-8);
    assert_int_equal(silw_pseudospectrum_radius(&z, matrix, 3, 0, NULL), SILW_EDOMAIN);
    assert_int_equal(silw_pseudospectrum_radius(&z, (double[]){NAN}, 1, 1, NULL), SILW_EDOMAIN);
    assert_int_equal(silw_pseudospectrum_radius(&z, matrix, 513, 1, NULL), SILW_ELIMIT);
}

TEST(pseudospectra_agree_with_singular_values)
{
    enum { POINTS = 20 };
    static double grcar[N * N];
    silw_complex points[POINTS];
    double values[POINTS];
    uint64_t seed = 8;
    fill_grcar(grcar);
    for (int i = 0; i < POINTS; i++)
        points[i] = (silw_complex){random_uniform(&seed, -1, 3), random_uniform(&seed, -3.5, 3.5)};
    assert_ok(silw_pseudospectrum_values(values, grcar, N, points, POINTS, NULL, &error));
    for (int i = 0; i < POINTS; i++) {
        const double expected = least_singular_value(grcar, points[i].re + I * points[i].im);
        assert_near(values[i], expected, 5e-3 * expected + 1e-14);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fifth_order_has_the_values_of_a_separate_computation),
        cmocka_unit_test(first_order_upwind_has_a_closed_form),
        cmocka_unit_test(late_growth_is_followed_to_its_limit),
        cmocka_unit_test(seeded_closures_agree_with_plain_linear_algebra),
        cmocka_unit_test(the_kreiss_constant_is_reached_and_not_passed),
        cmocka_unit_test(short_steps_of_any_method_give_the_semi_discrete_growth),
        cmocka_unit_test(an_energy_estimate_bounds_the_growth_of_boundary_rows),
        cmocka_unit_test(the_recommended_alpha_is_the_most_accurate_inside_its_margin),
        cmocka_unit_test(the_two_forms_of_the_error_constant_agree),
        cmocka_unit_test(the_grcar_matrix_has_its_published_pseudospectral_radius),
        cmocka_unit_test(the_radius_need_not_belong_to_the_largest_eigenvalue),
        cmocka_unit_test(pseudospectra_agree_with_singular_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
