/* The half-line method: its error estimates, its hard cases, and its modes. */
#include <silw/scheme_file.h>
#include <silw/spectrum.h>

#include "stability/determinant/evaluator.h"
#include "support/planted.h"
#include "support/testing.h"

static silw_verdict decide(const silw_scheme *scheme, double offset, silw_method which)
{
    silw_verdict verdict;
    assert_ok(silw_stability_decide(&verdict, scheme, offset, which, NULL, &error));
    return verdict;
}

static void compare_panel(const specimen *it, evaluator *closure, const panel *points)
{
    panel_values fast, precise;
    evaluate_panel(&precise, closure, points, IN_BALLS);
    for (arithmetic in = IN_MACHINE; in != IN_BALLS; in = evaluator_finer(closure, in)) {
        evaluate_panel(&fast, closure, points, in);
        for (int j = 0; j < PANEL_POINTS; j++) {
            const double error = hypot(fast.re[j] - precise.re[j], fast.im[j] - precise.im[j]);
            assert_that(!(error > fast.error[j] / 2 + precise.error[j]),
                        "%s, with k_d = %d, alpha = %.17g, CFL %.17g: error %g, estimate %g",
                        it->words, it->scheme.closure.kd, it->scheme.closure.alpha, it->scheme.cfl,
                        error, fast.error[j]);
        }
    }
}

/* The tables against the determinant's definition in Arb, out to the limits of every parameter. */
TEST(rounding_stays_under_half_its_estimate_in_every_instruction_set)
{
    uint64_t seed = 5;
    for (int i = 0; i < cases_to_run(100); i++) {
        specimen it = specimen_random(&seed, (silw_family)(i % 3), i % 10 ? 21 : SILW_MAX_ORDER);
        silw_closure *closure = &it.scheme.closure;
        closure->kd = random_integer(&seed, 1, closure->order);
        if (i % 2)
            closure->alpha = exp(random_uniform(&seed, log(SILW_MIN_ALPHA), log(SILW_MAX_ALPHA)));
        if (i % 4 > 1)
            it.scheme.cfl = exp(random_uniform(&seed, log(SILW_MIN_CFL), log(it.scheme.cfl)));
        const silw_execution execution = {.isa = (silw_isa)random_integer(&seed, 1, 3)};
        solver owner;
        evaluator at;
        assert_ok(
            solver_init_scheme(&owner, &it.scheme, 0, SILW_METHOD_HALFLINE, &execution, &error));
        assert_that(owner.interior_stable && !owner.obstacle, "%s", it.words);
        const contour *path = owner.halfline->edge;
        evaluator_init(&at, &owner, &(placement){owner.problem.scheme.closure, it.offset});
        compare_panel(&it, &at, path->panels[0]);
        compare_panel(&it, &at, path->panels[random_integer(&seed, 0, path->count - 1)]);
        evaluator_clear(&at);
        solver_clear(&owner);
        specimen_clear(&it);
    }
}

TEST(so_it_does_for_explicit_rows)
{
    for (int i = 0; i < cases_to_run(60); i++) {
        planted truth;
        solver owner;
        evaluator at;
        planted_init(&truth, (planted_kind)(i % PLANTED_KINDS), i);
        assert_ok(
            solver_init_scheme(&owner, &truth.it.scheme, 0, SILW_METHOD_HALFLINE, NULL, &error));
        const contour *path = owner.halfline->edge;
        evaluator_init(&at, &owner, &(placement){owner.problem.scheme.closure, 0});
        compare_panel(&truth.it, &at, path->panels[0]);
        compare_panel(&truth.it, &at, path->panels[i % path->count]);
        evaluator_clear(&at);
        solver_clear(&owner);
        planted_clear(&truth);
    }
}

TEST(so_it_does_on_an_edge_that_goes_to_infinity)
{
    uint64_t seed = 8;
    for (int i = 0; i < cases_to_run(24); i++) {
        specimen it = specimen_of(SILW_FAMILY_UPWIND, random_integer(&seed, 2, 15),
                                  SILW_DEFAULT_BIAS, i % 2 ? "exact" : "crank-nicolson");
        solver owner;
        evaluator at;
        it.scheme.cfl = 1;
        it.scheme.closure.kd = random_integer(&seed, 1, 2);
        it.scheme.closure.alpha = exp(random_uniform(&seed, log(1e-3), log(10)));
        assert_ok(solver_init_scheme(&owner, &it.scheme, 0,
                                     i % 4 < 2 ? SILW_METHOD_HALFLINE : SILW_METHOD_GENERAL, NULL,
                                     &error));
        const contour *path = owner.halfline->edge;
        evaluator_init(&at, &owner, &(placement){owner.problem.scheme.closure, 0.4});
        for (int k = path->count - 4; k < path->count; k++)
            compare_panel(&it, &at, path->panels[k]);
        evaluator_clear(&at);
        solver_clear(&owner);
        specimen_clear(&it);
    }
}

TEST(no_order_is_stable_at_a_tiny_alpha)
{
    const double alphas[] = {SILW_MIN_ALPHA, 1e-3, 0.01};
    for (int order = 3; order <= 21; order += 2)
        for (int kd = 1; kd < order; kd += 1 + order / 8)
            for (int i = 0; i < 3; i++) {
                specimen it = specimen_paper(order, kd, alphas[i]);
                const silw_verdict found =
                    decide(&it.scheme, SILW_ALL_OFFSETS, SILW_METHOD_HALFLINE);
                assert_that(found.outcome == SILW_UNSTABLE && found.error_ratio < 1, "%s: %s",
                            it.words, silw_outcome_name(found.outcome));
                specimen_clear(&it);
            }
}

/* Just outside the edge at 0.919234, the unstable offsets lie between 0.42 and 0.425. */
TEST(a_band_of_offsets_thinner_than_the_samples_is_found)
{
    specimen it = specimen_paper(5, 2, 0.919233);
    assert_int_equal(decide(&it.scheme, 0.42, SILW_METHOD_DENSE).outcome, SILW_STABLE);
    assert_int_equal(decide(&it.scheme, 0.425, SILW_METHOD_DENSE).outcome, SILW_STABLE);
    for (silw_method which = 0; which <= SILW_METHOD_DENSE; which++) {
        const silw_verdict found = decide(&it.scheme, SILW_ALL_OFFSETS, which);
        assert_int_equal(found.outcome, SILW_UNSTABLE);
        assert_near(found.offset, 0.4225, 0.0025);
    }
    it.scheme.closure.alpha = 0.919235;
    assert_int_equal(decide(&it.scheme, SILW_ALL_OFFSETS, SILW_METHOD_HALFLINE).outcome,
                     SILW_STABLE);
    specimen_clear(&it);
}

static silw_modes modes_of(const char *words, double cfl, silw_method which)
{
    silw_scheme_file file;
    silw_modes found;
    assert_ok(silw_scheme_file_parse(&file, words, strlen(words), "test", &error));
    const silw_scheme scheme = {
        file.stencil, file.integrator, {.kind = SILW_CLOSURE_EXPLICIT, .rows = file.rows}, cfl, 0};
    assert_ok(silw_modes_find(&found, &scheme, 0, which, NULL, &error));
    silw_scheme_file_clear(&file);
    return found;
}

#define UPWIND_EULER                                                                               \
    "[interior]\nfirst = -1\nderivative = -1 1\n[time]\nmethod = euler\n[boundary]\n"

/* With u_{-1} = g u_0, first-order upwinding has the mode g^-j, and s = g - 1, when |g| > 1. */
TEST(modes_match_a_closed_form)
{
    silw_modes found = modes_of(UPWIND_EULER "ghost1 = -2\n", 0.5, SILW_METHOD_HALFLINE);
    assert_true(found.verdict.outcome == SILW_STABLE && found.count == 1);
    assert_near(found.modes[0].s.re, -3, 1e-15);
    assert_near(found.modes[0].gain, 0.5, 1e-15);
    assert_near(found.modes[0].decay, 0.5, 1e-15);
    found = modes_of(UPWIND_EULER "ghost1 = 1000001/1000000\n", 0.5, SILW_METHOD_HALFLINE);
    assert_int_equal(found.verdict.outcome, SILW_UNSTABLE);
    assert_near(found.modes[0].s.re, 1e-6, 1e-17);
    assert_int_equal(modes_of(UPWIND_EULER "ghost1 = -3\n", 0.5, 0).verdict.outcome, SILW_MARGINAL);
    assert_int_equal(modes_of(UPWIND_EULER "ghost1 = 1\n", 0.5, 0).verdict.outcome, SILW_MARGINAL);
}

#define ISLAND                                                                                     \
    "[interior]\nfirst = -1\nderivative = -1 1\n[time]\npolynomial = 1 1 1/10\n[boundary]\n"

/* z = 1 + mu + mu^2 / 10 is stable on [-2.76, 0] and again on the island [-10, -7.24]. */
TEST(a_mode_on_a_detached_island_is_stable)
{
    for (silw_method which = 0; which <= SILW_METHOD_DENSE; which++) {
        assert_int_equal(modes_of(ISLAND "ghost1 = -17\n", 0.5, which).verdict.outcome,
                         SILW_STABLE);
        assert_int_equal(modes_of(ISLAND "ghost1 = -9\n", 0.5, which).verdict.outcome,
                         SILW_UNSTABLE);
        assert_int_equal(modes_of(ISLAND "ghost1 = -20\n", 0.5, which).verdict.outcome,
                         SILW_UNSTABLE);
    }
}

TEST(a_mode_and_its_shape_are_an_eigenpair_of_q)
{
    enum { N = 60 };
    static double q[N + 1][N + 1];
    specimen it = specimen_paper(7, 2, 1.2);
    silw_modes found;
    silw_complex u[N + 1];
    assert_ok(silw_modes_find(&found, &it.scheme, 0.4, SILW_METHOD_HALFLINE, NULL, &error));
    assert_ok(silw_spectrum_matrix(q[0], N, &it.scheme, 0.4, &error));
    assert_true(found.count >= 2);
    for (const silw_mode *mode = found.modes; mode < found.modes + found.count; mode++) {
        assert_ok(silw_modes_shape(u, N + 1, &it.scheme, 0.4, mode->s, &error));
        for (int i = 0; i < N - 4; i++) {
            double complex residual = -(mode->s.re + I * mode->s.im) * (u[i].re + I * u[i].im);
            for (int j = 0; j <= N; j++)
                residual += q[i][j] * (u[j].re + I * u[j].im);
            assert_near(cabs(residual), 0, 1e-13);
        }
        assert_near(hypot(u[N].re, u[N].im) / hypot(u[N - 1].re, u[N - 1].im), mode->decay, 1e-6);
    }
    specimen_clear(&it);
}

/* A mode that decays like 0.99^j still moves between N = 40 and 80. Huge ones cancel in doubles. */
TEST(both_methods_find_slow_modes_and_huge_ones)
{
    const struct {
        int order, kd;
        double alpha, offset, least_decay, least_gain;
    } cases[] = {{5, 2, 1.04, 0.46, 0.99, 0}, {15, 5, 0.01, 0.3, 0, 1e70}};
    for (int i = 0; i < 2; i++) {
        specimen it = specimen_paper(cases[i].order, cases[i].kd, cases[i].alpha);
        silw_modes found[2];
        for (silw_method which = 0; which <= SILW_METHOD_DENSE; which++)
            assert_ok(
                silw_modes_find(found + which, &it.scheme, cases[i].offset, which, NULL, &error));
        assert_true(found[0].count > 0 && found[0].modes[0].decay > cases[i].least_decay &&
                    found[0].modes[0].gain > cases[i].least_gain);
        assert_int_equal(found[0].count, found[1].count);
        for (int m = 0; m < found[0].count; m++)
            assert_near(found[1].modes[m].gain / found[0].modes[m].gain, 1, 1e-5);
        specimen_clear(&it);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounding_stays_under_half_its_estimate_in_every_instruction_set),
        cmocka_unit_test(so_it_does_for_explicit_rows),
        cmocka_unit_test(so_it_does_on_an_edge_that_goes_to_infinity),
        cmocka_unit_test(no_order_is_stable_at_a_tiny_alpha),
        cmocka_unit_test(a_band_of_offsets_thinner_than_the_samples_is_found),
        cmocka_unit_test(modes_match_a_closed_form),
        cmocka_unit_test(a_mode_on_a_detached_island_is_stable),
        cmocka_unit_test(a_mode_and_its_shape_are_an_eigenpair_of_q),
        cmocka_unit_test(both_methods_find_slow_modes_and_huge_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
