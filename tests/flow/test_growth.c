/* The spectrum of the solver's step, and the stability of its closure at walls and corners. */
#include <complex.h>

#include "base/team.h"
#include "flow/geometries.h"
#include "support/schemes.h"

static const silw_growth_options coarse = {.resolution = 1e-3};

/* The benchmark bench_growth runs hundreds of these, to 1e-4. */
TEST(no_mode_grows_in_a_sample_of_geometries)
{
    for (int number = 0; number < cases_to_run(3); number++) {
        const int order = number % 2 ? 5 : 3, n = geometry_of(number).kind == DISK ? 20 : 32;
        silw_flow_growth *found = geometry_growth(geometry_of(number), order, n, &coarse);
        assert_that(found->resolution <= coarse.resolution && found->max_gain < 1 + 1e-4,
                    "geometry %d at order %d gains %.7g", number, order, found->max_gain);
        silw_flow_growth_destroy(found);
    }
}

/* The largest error in the density after `end_time`, from noise of the given size. */
static double noise_after(geometry g, int order, int n, double size, double end_time)
{
    geometry_setup s;
    silw_flow *flow;
    geometry_set_up(&s, g, order, n);
    s.flow.problem.end_time = end_time;
    assert_ok(silw_flow_create(&flow, &s.flow.problem, &s.flow.grid, &s.flow.method, &one_thread,
                               &error));
    const int count = 4 * (int)silw_flow_mesh(flow)->cells;
    double *values = allocate(count, sizeof(double));
    uint64_t seed = 1;
    silw_flow_save(values, flow);
    for (int k = 0; k < count; k++)
        values[k] += size * random_uniform(&seed, -1, 1);
    assert_ok(silw_flow_restore(flow, values, silw_flow_clock(flow), &error));
    assert_ok(silw_flow_run(flow, &error));
    const double left = silw_flow_error(flow, &s.gas.field).linf;
    silw_flow_destroy(flow);
    free(values);
    return left;
}

/* A closure without its damping and its care at corners gains 0.004 to 0.19 a step on these. */
TEST(uniform_gas_stays_uniform_where_walls_are_hardest)
{
    assert_true(noise_after((geometry){CHANNEL, 24.6, 0.1, {0.37, 0.06}}, 3, 32, 0, 2) < 1e-11);
    assert_true(noise_after((geometry){CHANNEL, 28.6, 0.1, {0.95, 0.58}}, 5, 32, 0, 2) < 1e-11);
    assert_true(noise_after((geometry){CHANNEL, 0, 0, {0.5, 0.99}}, 5, 32, 1e-8, 6) < 2e-8);
    assert_true(noise_after((geometry){BOX, 64, 0, {0.97, 0.25}}, 5, 16, 1e-8, 10) < 2e-8);
    assert_true(noise_after((geometry){BOX, 64, 0, {0.97, 0.25}}, 3, 16, 1e-8, 20) < 2e-8);
}

/* At rest, a constant pressure and any smooth density stand still: the gain is 1, and no growth. */
TEST(slow_gas_on_a_line_is_stable_and_gas_at_rest_neutral)
{
    uint64_t seed = 2;
    for (int k = 0; k < 12; k++) {
        const formula gas = {{uniform_air}, {k < 4 ? 0 : 0.005 * (k - 3)}};
        setup s;
        setup_line(&s, air, &gas.field, 100);
        if (k < 2)
            s.conditions[0].kind = s.conditions[1].kind = SILW_CONDITION_WALL;
        s.method.order = k % 2 ? 5 : 3;
        const double cb = k % 4 < 2 ? 0 : random_uniform(&seed, 0, 1);
        assert_ok(silw_grid_interval(&s.grid, 0, 1, 30, random_uniform(&seed, 0, 1), cb, &error));
        silw_flow_growth *found = setup_growth(&s, NULL);
        assert_that(found->dense && found->verdict == SILW_GROWTH_STABLE, "case %d gains %.9g", k,
                    found->max_gain);
        if (k < 2)
            assert_near(found->max_gain, 1, SILW_NEUTRAL_GROWTH);
        silw_flow_growth_destroy(found);
    }
}

/* Between mirrors the modes are those of Fourier, whose gains past the CFL limit are known. */
TEST(an_unstable_step_is_found_and_leaves_the_flow_alone)
{
    const formula still = {{uniform_air}, {0}};
    setup s;
    silw_flow *flow;
    silw_flow_growth *found;
    setup_line(&s, air, &still.field, 100);
    s.conditions[0].kind = s.conditions[1].kind = SILW_CONDITION_MIRROR;
    s.method = (silw_flow_method){.order = 3, .cfl = 2.2};
    assert_ok(silw_grid_interval(&s.grid, 0, 1, 199, 0.5, 0.5, &error));
    assert_ok(silw_flow_create(&flow, &s.problem, &s.grid, &s.method, &one_thread, &error));
    assert_ok(silw_flow_growth_create(&found, flow, NULL, &error));
    double gain = 0;
    for (int k = 1; k <= 200; k++) {
        const double theta = M_PI * k / 200;
        const double complex mu =
            -2.2 * (4.0 / 3 * pow(sin(theta / 2), 4) + I * (8 * sin(theta) - sin(2 * theta)) / 6);
        gain = fmax(gain, cabs(1 + mu * (1 + mu / 2 * (1 + mu / 3))));
    }
    assert_true(!found->dense && found->verdict == SILW_GROWTH_UNSTABLE && found->confirmed);
    assert_near(found->max_gain, gain, 1e-3);
    assert_near(found->entropy_share, 0, 1e-6);
    assert_true(found->spread > 50);
    assert_true(silw_flow_error(flow, &still.field).linf == 0 && !silw_flow_clock(flow).steps);
    silw_flow_growth_destroy(found);
    silw_flow_destroy(flow);
}

TEST(a_search_that_is_cut_short_is_undecided)
{
    silw_flow_growth *found = geometry_growth((geometry){BOX, 20, 0, {0.5, 0.5}}, 3, 16,
                                              &(silw_growth_options){.max_steps = 300});
    assert_int_equal(found->verdict, SILW_GROWTH_UNDECIDED);
    assert_true(found->resolution > SILW_DEFAULT_RESOLUTION);
    assert_true(found->sure_resolution > found->resolution);
    silw_flow_growth_destroy(found);
}

TEST(walls_that_meet_an_open_boundary_keep_their_order)
{
    for (int order = 3; order <= 5; order += 2) {
        flow_settings s = case_settings("supersonic-vortex", 0, 32, order);
        s.options.end_time = 0.3;
        silw_norms fine;
        const double found = case_order(&fine, s);
        assert_that(found >= (order == 3 ? 2.6 : 4), "order %g at d = %d", found, order);
    }
}

TEST(a_smooth_density_at_rest_converges_in_the_turned_box)
{
    for (int order = 3; order <= 5; order += 2) {
        flow_settings s = case_settings("box", 1, 20, order);
        s.options.end_time = 0.5;
        silw_norms fine;
        assert_true(case_order(&fine, s) > 3);
        assert_true(fine.linf < 2e-3);
    }
}

TEST(damping_keeps_each_sum_and_lowers_the_squares)
{
    geometry_setup s;
    silw_boundary *boundary;
    geometry_set_up(&s, (geometry){CHANNEL, 31, 0, {0.2, 0.7}}, 5, 24);
    assert_ok(silw_boundary_create(&boundary, &s.flow.problem, &s.flow.grid, &s.flow.method, NULL,
                                   &error));
    const silw_mesh *mesh = silw_boundary_mesh(boundary);
    const double mean[] = {1.4, 0, 0, 2.5};
    double *values = allocate(4 * (int)mesh->plane, sizeof(double)), speeds[2];
    double sums[2][4] = {{0}}, squares[2] = {0};
    uint64_t seed = 3;
    for (size_t k = 0; k < 4 * mesh->plane; k++)
        values[k] = mean[k / mesh->plane] + 1e-7 * random_uniform(&seed, -1, 1);
    assert_ok(silw_boundary_begin(boundary, values, 0, speeds, &error));
    silw_boundary_fill(boundary, values, (silw_stage){0, 0});
    for (int after = 0; after < 2; after++) {
        if (after)
            silw_boundary_damp(boundary, values, 0.3 / 24);
        for (size_t k = 0; k < 4 * mesh->plane; k++) {
            const size_t c = k / mesh->plane;
            sums[after][c] += values[k] - mean[c];
            if ((c == 1 || c == 2) && mesh->kinds[k % mesh->plane] == SILW_NODE_INTERIOR)
                squares[after] += values[k] * values[k];
        }
    }
    for (int c = 0; c < 4; c++)
        assert_near(sums[1][c], sums[0][c], 1e-13);
    assert_true(squares[1] < 0.9 * squares[0]);
    silw_boundary_destroy(boundary);
    free(values);
}

/* On a clock of the test's own. A stage takes 1 ms on one thread, and 20 ms if the team is larger
 * than the number of free cores. */
TEST(the_team_shrinks_on_a_busy_machine_and_grows_back)
{
    static const int free_cores[] = {8, 1, 2, 8};
    team crew = team_of(8);
    double now = 0;
    for (int phase = 0; phase < COUNT(free_cores); phase++) {
        int stages = 0;
        for (const double end = now + 60; now < end; stages++) {
            const int size = team_next(&crew, now);
            now += size > free_cores[phase] ? 0.02 : 0.001 / size;
        }
        assert_that(stages > 0.85 * 60000 * free_cores[phase], "%d stages in phase %d", stages,
                    phase);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_mode_grows_in_a_sample_of_geometries),
        cmocka_unit_test(uniform_gas_stays_uniform_where_walls_are_hardest),
        cmocka_unit_test(slow_gas_on_a_line_is_stable_and_gas_at_rest_neutral),
        cmocka_unit_test(an_unstable_step_is_found_and_leaves_the_flow_alone),
        cmocka_unit_test(a_search_that_is_cut_short_is_undecided),
        cmocka_unit_test(walls_that_meet_an_open_boundary_keep_their_order),
        cmocka_unit_test(a_smooth_density_at_rest_converges_in_the_turned_box),
        cmocka_unit_test(damping_keeps_each_sum_and_lowers_the_squares),
        cmocka_unit_test(the_team_shrinks_on_a_busy_machine_and_grows_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
