/* Half-line problems with full blocks: exact answers, planted modes, and the two methods. */
#include "support/blocks.h"
#include "support/testing.h"

#include <stdio.h>

#include "scheme/time/time_factor.h"

static int scale(void)
{
    const char *text = getenv("SILW_TEST_SCALE");
    return text ? (int)strtol(text, NULL, 10) : 1;
}

typedef struct {
    block_setting setting;
    block_rows rows;
    silw_integrator *time;
    fourier_survey survey;
} trial;

/* With no `dt`, it takes that share of the interior's largest step, or of 2. */
static trial trial_of(block_interior interior, block_rows rows, bool is_real, const char *time,
                      double dt, double share)
{
    trial it = {{interior, .nodes = rows.nodes, .width = rows.width, .is_real = is_real},
                .rows = rows};
    assert_ok(silw_integrator_create(&it.time, time, &error));
    it.setting.time = &it.time->rule;
    double theta;
    if (dt == 0)
        assert_ok(fourier_largest_step(&dt, &theta, &interior, it.setting.time, 1e-10, &error));
    it.setting.dt = share > 0 ? share * fmin(dt, 2) : dt;
    assert_ok(fourier_examine(&it.survey, &interior, it.setting.time, it.setting.dt, 0, &error));
    it.setting.tolerance = it.survey.tolerance;
    return it;
}

static silw_modes modes_of(trial *it, silw_method which)
{
    block_analyser *analyser;
    silw_modes found = {0};
    it->setting.which = which;
    assert_ok(block_analyser_create(&analyser, &it->setting, &error));
    if (which == SILW_METHOD_DENSE)
        assert_ok(block_analyser_decide(&found.verdict, analyser, &it->rows, &error));
    else
        assert_ok(block_analyser_modes(&found, NULL, analyser, &it->rows, &error));
    block_analyser_destroy(analyser);
    return found;
}

static double distance_to(const silw_modes *found, double complex s)
{
    double least = INFINITY;
    for (int i = 0; i < found->count; i++)
        least = fmin(least, cabs(found->modes[i].s.re + I * found->modes[i].s.im - s));
    return least;
}

/* u_tt = u_xx as (u, u_t), with u_{-1} = g u_0. For |g| > 1 it has s^2 = (g + 1/g - 2) / dx^2. */
TEST(wave_equation_has_its_modes_at_any_scale)
{
    const double ghosts[] = {-3, 1.001, 2, -1}, widths[] = {1, 1e-6, 1e5};
    for (int n = 0; n < 12; n++) {
        const double g = ghosts[n % 4], dx = widths[n / 4], w = 1 / (dx * dx);
        const double complex blocks[] = {0, 0, w, 0, 0, 1, -2 * w, 0, 0, 0, w, 0};
        const double complex rows[] = {0, 1, 0, 0, (g - 2) * w, 0, w, 0};
        trial it = trial_of((block_interior){2, 1, 1, blocks, NULL}, (block_rows){1, 2, rows, NULL},
                            true, "rk4", dx, 0);
        const silw_modes found = modes_of(&it, SILW_METHOD_HALFLINE);
        const double complex s = csqrt(g + 1 / g - 2) / dx;
        assert_true(it.survey.has_double_root && cabs(it.survey.double_s) * dx < 1e-6);
        assert_that(found.verdict.outcome == (g > 0 ? SILW_UNSTABLE : SILW_STABLE), "g = %g: %s %s",
                    g, silw_outcome_name(found.verdict.outcome), found.verdict.reason);
        if (g != -1)
            assert_near(distance_to(&found, s) / cabs(s), 0, 1e-9);
        double dt, theta;
        assert_ok(fourier_largest_step(&dt, &theta, &it.setting.interior, it.setting.time,
                                       it.setting.tolerance, &error));
        assert_near(dt / dx, sqrt(2), 1e-12);
        if (g == -3)
            assert_near(fourier_step_limit(it.setting.time, s, 1e-6) / dx, sqrt(1.5), 1e-12);
        silw_integrator_destroy(it.time);
    }
}

/* p_j and u_{j+1/2}, whose outer blocks are singular. With u_{-1/2} = beta p_0, s = beta - 1/beta. */
TEST(staggered_acoustics_has_its_mode)
{
    const double betas[] = {1.5, -1.5, 1.0001, 0, -0.5};
    for (int n = 0; n < 5; n++) {
        const double beta = betas[n];
        const double complex blocks[] = {0, 1, 0, 0, 0, -1, 1, 0, 0, 0, -1, 0};
        const double complex rows[] = {beta, -1, 0, 0, 1, 0, -1, 0};
        trial it = trial_of((block_interior){2, 1, 1, blocks, NULL}, (block_rows){1, 2, rows, NULL},
                            true, "rk4", 1, 0);
        const silw_modes found = modes_of(&it, SILW_METHOD_HALFLINE);
        assert_false(it.survey.has_double_root);
        assert_int_equal(found.verdict.outcome, beta > 1 ? SILW_UNSTABLE : SILW_STABLE);
        if (fabs(beta) > 1)
            assert_near(distance_to(&found, beta - 1 / beta), 0, 1e-12);
        if (fabs(beta) > 1.1)
            assert_int_equal(modes_of(&it, SILW_METHOD_DENSE).verdict.outcome,
                             found.verdict.outcome);
        silw_integrator_destroy(it.time);
    }
}

/* A chain with weak and strong links in turn, cut at a weak one, has a mode on the first kind of
 * site alone. A basis that is 1 at the cut has a pole just there. */
TEST(mode_of_the_bare_cut_is_not_hidden)
{
    const double weak = 0.3, growth = 0.05;
    const double complex blocks[] = {0, 1, 0, 0, growth, weak, -weak, -3 * growth, 0, 0, -1, 0};
    const double complex rows[] = {growth, weak, 0, 0, -weak, -3 * growth, -1, 0};
    trial it = trial_of((block_interior){2, 1, 1, blocks, NULL}, (block_rows){1, 2, rows, NULL},
                        true, "rk3", 0.5, 0);
    const silw_modes found = modes_of(&it, SILW_METHOD_HALFLINE);
    assert_int_equal(found.verdict.outcome, SILW_UNSTABLE);
    assert_int_equal(found.verdict.unstable_modes, 1);
    assert_near(distance_to(&found, growth), 0, 1e-12);
    assert_int_equal(modes_of(&it, SILW_METHOD_DENSE).verdict.outcome, SILW_UNSTABLE);
    silw_integrator_destroy(it.time);
}

/* u_0' = s u_0 feeds an upwind scheme. */
TEST(zero_within_the_tolerance_is_marginal)
{
    const double parts[] = {-3, -0.9, 0, 0.9, 1.1};
    for (int n = 0; n < 10; n++) {
        const double tolerance = n < 5 ? 1e-10 : 1e-3, part = parts[n % 5];
        const double complex blocks[] = {1, -1}, rows[] = {part * tolerance + 0.7 * I};
        trial it = trial_of((block_interior){1, 1, 0, blocks, NULL}, (block_rows){1, 1, rows, NULL},
                            false, "exact", 1, 0);
        const silw_outcome expected = part < -1 ? SILW_STABLE : part < 1 ? SILW_MARGINAL : SILW_UNSTABLE;
        it.setting.tolerance = tolerance;
        assert_int_equal(modes_of(&it, SILW_METHOD_HALFLINE).verdict.outcome, expected);
        assert_int_equal(modes_of(&it, SILW_METHOD_DENSE).verdict.outcome, expected);
        silw_integrator_destroy(it.time);
    }
}

/* u_{-1} = g u_0 for the heat equation: Neumann data at g = 1, and s = g + 1/g - 2 past it. */
TEST(constant_of_the_heat_equation_is_not_a_mode)
{
    const double ghosts[] = {1, -1, 1 + 1e-3, 1 + 1e-5};
    const silw_outcome expected[] = {SILW_STABLE, SILW_STABLE, SILW_UNSTABLE, SILW_MARGINAL};
    for (int n = 0; n < 4; n++) {
        const double complex blocks[] = {1, -2, 1}, rows[] = {ghosts[n] - 2, 1};
        trial it = trial_of((block_interior){1, 1, 1, blocks, NULL}, (block_rows){1, 2, rows, NULL},
                            true, "euler", 0.4, 0);
        assert_int_equal(modes_of(&it, SILW_METHOD_HALFLINE).verdict.outcome, expected[n]);
        silw_integrator_destroy(it.time);
    }
}

/* Newton's method along the gradient of |z|. */
static double complex with_gain(const trial *it, double complex s, double gain, bool stays_real)
{
    time_factor time;
    time_factor_init(&time, it->setting.time, it->setting.dt);
    for (int i = 0; i < 60; i++) {
        wide gradient;
        const double miss = gain - (double)time_factor_gain(&time, s, &gradient);
        if (fabs(miss) < 1e-14)
            return stays_real ? creal(s) : s;
        const double complex step = miss / conj((double complex)gradient);
        s += step * fmin(1, 0.3 / (cabs(step) * it->setting.dt));
    }
    return NAN;
}

/* Near s = 0, beside a Fourier mode, on the real axis, or anywhere. */
static double complex draw_place(const trial *it, uint64_t *seed, double gain)
{
    const int way = random_integer(seed, 0, 3);
    double complex s[DRAWN_SIZE];
    assert_ok(fourier_eigenvalues(s, &it->setting.interior,
                                  M_PI / 2 * random_integer(seed, 0, 3) +
                                      random_integer(seed, 0, 1) * random_uniform(seed, 0, 2),
                                  &error));
    const double complex starts[] = {I * pow(10, random_uniform(seed, -6, 0)) / it->setting.dt,
                                     I * cimag(s[0]), 0,
                                     2 * cexp(I * random_uniform(seed, -3, 3)) / it->setting.dt};
    return with_gain(it, starts[way], gain, way == 2);
}

typedef struct {
    int planted, found, undecided, compared;
} tally;

static bool is_decided(silw_verdict verdict)
{
    return verdict.outcome == SILW_STABLE || verdict.outcome == SILW_UNSTABLE;
}

static void compare_methods(tally *sum, trial *it, const silw_modes *found, int number)
{
    const silw_verdict dense = modes_of(it, SILW_METHOD_DENSE).verdict, own = found->verdict;
    if (!is_decided(dense) || !is_decided(own))
        return;
    sum->compared++;
    assert_that(dense.outcome == own.outcome && dense.unstable_modes <= own.unstable_modes,
                "case %d: %d modes by the half-line method, and %d by the dense one", number,
                own.unstable_modes, dense.unstable_modes);
}

static trial draw_trial(drawn_problem *problem, uint64_t *seed, int number, double disorder)
{
    static const char *const times[] = {"rk3", "rk4", "exact", "crank-nicolson", "bdf2"};
    drawn_init(problem, seed, (drawn_kind)(number % DRAWN_KIND_COUNT), number % 4 == 0, disorder);
    return trial_of(drawn_interior(problem), drawn_rows(problem), problem->is_real,
                    times[number % 7 % 5], 0, random_uniform(seed, 0.3, 0.99));
}

static void plant_one(tally *sum, int number)
{
    uint64_t seed = 9100 + (uint64_t)number;
    drawn_problem problem;
    double complex u[DRAWN_WIDTH * DRAWN_SIZE];
    trial it = draw_trial(&problem, &seed, number, 0);
    const double growth = pow(10, random_uniform(&seed, -7, 0));
    const double complex s = draw_place(&it, &seed, 1 + growth);
    if (!isnan(creal(s)) && drawn_plant(u, &problem, s, &seed)) {
        const silw_modes found = modes_of(&it, SILW_METHOD_HALFLINE);
        assert_that(found.verdict.outcome != SILW_STABLE &&
                        found.verdict.outcome != SILW_INTERIOR_UNSTABLE,
                    "case %d, with |z| - 1 = %g, is %s", number, growth,
                    silw_outcome_name(found.verdict.outcome));
        const bool is_found = found.verdict.outcome == SILW_UNSTABLE &&
                              distance_to(&found, s) * it.setting.dt < 1e-9 + growth * 1e-4;
        sum->planted++;
        sum->found += is_found;
        sum->undecided += found.verdict.outcome == SILW_UNDECIDED;
        if (!is_found)
            print_message("case %d, |z| - 1 = %.1e, tolerance %.0e: %s %s\n", number, growth,
                          it.setting.tolerance, silw_outcome_name(found.verdict.outcome),
                          found.verdict.reason ? found.verdict.reason : "");
        if (!getenv("NODENSE"))
        compare_methods(sum, &it, &found, number);
    }
    silw_integrator_destroy(it.time);
}

TEST(planted_modes_are_found)
{
    tally sum = {0};
    for (int number = 0; sum.planted < 25 * scale(); number++)
        plant_one(&sum, number);
    print_message("%d planted, %d found, %d undecided; %d decided by both methods\n", sum.planted,
                  sum.found, sum.undecided, sum.compared);
    assert_true(sum.found >= 0.99 * sum.planted);
    assert_true(sum.compared >= sum.planted / 4);
}

TEST(methods_agree_on_rows_with_nothing_planted)
{
    tally sum = {0};
    int stable = 0, count = 12 * scale();
    for (int number = 0; number < count; number++) {
        uint64_t seed = 770 + (uint64_t)number;
        drawn_problem problem;
        trial it = draw_trial(&problem, &seed, number, 0.1 * (number % 5));
        const silw_modes found = modes_of(&it, SILW_METHOD_HALFLINE);
        stable += found.verdict.outcome == SILW_STABLE;
        sum.undecided += found.verdict.outcome == SILW_UNDECIDED;
        if (found.verdict.outcome == SILW_UNDECIDED || !found.complete)
            print_message("case %d: %s\n", number, found.verdict.reason);
        if (!getenv("NODENSE"))
        compare_methods(&sum, &it, &found, number);
        silw_integrator_destroy(it.time);
    }
    print_message("%d drawn, %d stable, %d undecided; %d decided by both methods\n", count, stable,
                  sum.undecided, sum.compared);
    assert_true(stable > 0 && sum.undecided <= count / 50 && sum.compared >= count / 4);
}

/* A mode with one decaying root is the planted one, but for a factor. */
TEST(shape_solves_every_row)
{
    for (int number = 0; number < 9; number++) {
        uint64_t seed = 31 + (uint64_t)number;
        drawn_problem problem;
        double complex u[DRAWN_WIDTH * DRAWN_SIZE], shape[12 * DRAWN_SIZE], along = 0;
        trial it = draw_trial(&problem, &seed, number, 0.3);
        const double complex s = 0.4 + 0.3 * I;
        assert_true(drawn_plant(u, &problem, s, &seed));
        block_analyser *analyser;
        assert_ok(block_analyser_create(&analyser, &it.setting, &error));
        assert_ok(block_analyser_shape(shape, 12, analyser, &it.rows, (silw_complex){0.4, 0.3},
                                       &error));
        double norms[2] = {0};
        for (int j = 0; j < it.rows.width * problem.size; j++) {
            along += conj(u[j]) * shape[j];
            norms[0] = hypot(norms[0], cabs(u[j]));
            norms[1] = hypot(norms[1], cabs(shape[j]));
        }
        assert_near(cabs(along) / (norms[0] * norms[1]), 1, 1e-10);
        block_analyser_destroy(analyser);
        silw_integrator_destroy(it.time);
    }
}

/* Staggered acoustics with damping, at the speed c: its mode crosses the axis at one beta. */
static bool holds_between(double first, double last, double last_speed)
{
    double complex blocks[3][12], rows[3][8];
    block_rows views[3];
    block_analyser *analysers[3];
    for (int i = 0; i < 3; i++) {
        const double beta = first + (last - first) * i / 2, c = 1 + (last_speed - 1) * i / 2;
        const double complex interior[] = {0, c, 0, 0, -1, -c, c, -1, 0, 0, -c, 0};
        const double complex own[] = {c * beta - 1, -c, 0, 0, c, -1, -c, 0};
        for (int j = 0; j < 12; j++)
            blocks[i][j] = interior[j];
        for (int j = 0; j < 8; j++)
            rows[i][j] = own[j];
        views[i] = (block_rows){1, 2, rows[i], NULL};
        trial it = trial_of((block_interior){2, 1, 1, blocks[i], NULL}, views[i], true, "rk4", 0.5, 0);
        assert_ok(block_analyser_create(analysers + i, &it.setting, &error));
        silw_integrator_destroy(it.time);
    }
    const bool holds = block_analyser_holds_between(
        (const block_analyser *const[]){analysers[0], analysers[1], analysers[2]},
        (const block_rows *const[]){views, views + 1, views + 2});
    for (int i = 0; i < 3; i++)
        block_analyser_destroy(analysers[i]);
    return holds;
}

/* s = c (beta - 1/beta) - 1 vanishes at beta = 1.618 for c = 1, and at c = 1.2 for beta = 1.5. */
TEST(range_holds_unless_a_mode_crosses)
{
    assert_true(holds_between(1.3, 1.5, 1));
    assert_false(holds_between(1.3, 1.62, 1));
    assert_true(holds_between(1.5, 1.5, 0.95));
    assert_true(holds_between(1.5, 1.5, 1.1));
    assert_false(holds_between(1.5, 1.5, 1.21));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wave_equation_has_its_modes_at_any_scale),
        cmocka_unit_test(staggered_acoustics_has_its_mode),
        cmocka_unit_test(mode_of_the_bare_cut_is_not_hidden),
        cmocka_unit_test(zero_within_the_tolerance_is_marginal),
        cmocka_unit_test(constant_of_the_heat_equation_is_not_a_mode),
        cmocka_unit_test(shape_solves_every_row),
        cmocka_unit_test(range_holds_unless_a_mode_crosses),
        cmocka_unit_test(planted_modes_are_found),
        cmocka_unit_test(methods_agree_on_rows_with_nothing_planted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
