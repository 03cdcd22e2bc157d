/* Flows in the plane, on coarse grids: orders, stability, shocks, and the same bits everywhere. */
#include "flow/flows.h"

TEST(the_smooth_examples_keep_their_order)
{
    static const struct {
        const char *name;
        int n[2]; /* at third and fifth order */
        double aspect;
    } cases[] = {{"disk", {40, 20}, 1},
                 {"disk", {40, 20}, 1.5},
                 {"vortex", {24, 14}, 1},
                 {"isentropic-square", {40, 40}, 1},
                 {"isentropic-disk", {50, 50}, 1}};
    uint64_t seed = 6;
    for (int k = 0; k < 2 * COUNT(cases); k++) {
        flow_settings s = case_settings(cases[k / 2].name, 0, cases[k / 2].n[k % 2], k % 2 ? 5 : 3);
        s.options.aspect = cases[k / 2].aspect;
        s.options.shift = random_grid(&seed, 1).origin;
        silw_norms fine;
        const double order = case_order(&fine, s);
        assert_that(order >= (k % 2 ? 4.5 : 2.7), "%s, shift (%g, %g): order %g", s.info->name,
                    s.options.shift.x, s.options.shift.y, order);
    }
}

/* The solution has period 1, so an error that does not grow is the same at t = 2 and t = 10. */
TEST(the_disk_is_stable_for_long_wherever_it_lies)
{
    uint64_t seed = 7;
    for (int k = 0; k < 3; k++) {
        flow_settings s = case_settings("disk", 0, 20, k % 3 ? 5 : 3);
        s.options.shift = random_grid(&seed, 1).origin;
        s.method.step_power = 1;
        double linf[2];
        for (int late = 0; late < 2; late++) {
            s.options.end_time = late ? 10 : 2;
            simulation run = case_run(s);
            linf[late] = silw_flow_error(run.flow, run.problem->exact).linf;
            simulation_clear(&run);
        }
        assert_near(linf[1], linf[0], 0.1 * linf[0]);
    }
}

/* Air at the velocity in the first two parameters, with noise of the size in the third at t = 0. */
FIELD(noisy_air)
{
    uint64_t seed = (uint64_t)(1e6 * (at.x + 100)) * 1000003 + (uint64_t)(1e6 * (at.y + 100));
    const double mean[] = {1.4, PARAMETER(0), PARAMETER(1), 1};
    for (int c = 0; c < SILW_STATE_SIZE; c++)
        out[c] = mean[c] + PARAMETER(2) * random_uniform(&seed, -1, 1);
}

/* So small that every weight is the linear one: this is the linear stability of the whole. */
TEST(noise_dies_away_on_disks_and_turned_squares)
{
    const double size = 1e-9;
    uint64_t seed = 8;
    for (int k = 0; k < 8; k++) {
        const double mach = random_uniform(&seed, 0.3, 1.6), heading = random_uniform(&seed, 0, 7);
        const double turn = random_uniform(&seed, 0, 2), a = 15 * cos(turn), b = 15 * sin(turn);
        const formula calm = {{noisy_air}, {mach * cos(heading), mach * sin(heading)}};
        const formula noisy = {{noisy_air}, {calm.p[0], calm.p[1], size}};
        const silw_point corners[] = {{a, b}, {-b, a}, {-a, -b}, {b, -a}};
        const silw_shape square = {SILW_SHAPE_POLYGON, .vertices = corners, .vertex_count = 4};
        setup s;
        setup_init(&s, air, k % 2 ? square : disk_of(11), &calm.field, 100);
        s.problem.initial = &noisy.field;
        s.grid = random_grid(&seed, 1);
        s.method.order = k < 6 ? 5 : 3;
        silw_flow *flow = setup_run(&s);
        const double left = silw_flow_error(flow, &calm.field).linf;
        assert_that(left < 0.1 * size, "case %d, Mach %g: %g", k, mach, left);
        silw_flow_destroy(flow);
    }
}

TEST(the_cylinder_has_rayleighs_pressure)
{
    const double pitot = pow(1.2 * 9, 3.5) / pow(7.0 / 6 * 9 - 1.0 / 6, 2.5);
    assert_near(pitot, 12.06, 0.005);
    for (int order = 3; order <= 5; order += 2) {
        flow_settings s = case_settings("cylinder", 0, 10, order);
        s.options.end_time = 8;
        simulation run = case_run(s);
        assert_near(variable_at(run.flow, SILW_PRESSURE, -1, 0), pitot, 0.03 * pitot);
        /* The bow shock stands about 0.7 radii ahead. */
        assert_true(variable_at(run.flow, SILW_PRESSURE, -1.55, 0) > 9);
        assert_true(variable_at(run.flow, SILW_PRESSURE, -2.1, 0) < 1.1);
        simulation_clear(&run);
    }
}

/* Along a ray in the frame of the wall, where the pressure first passes `level`. */
static double first_rise(const simulation *run, silw_point from, silw_point along, double level)
{
    const double angle = run->settings.options.variant ? 0 : M_PI / 6;
    int k = 0;
    for (double pressure = 0; pressure < level; k++) {
        const double x = from.x + 1e-3 * k * along.x, y = from.y + 1e-3 * k * along.y;
        pressure = variable_at(run->flow, SILW_PRESSURE, x * cos(angle) - y * sin(angle),
                               x * sin(angle) + y * cos(angle));
    }
    return 1e-3 * k;
}

TEST(the_wedge_puts_its_shocks_where_an_aligned_wall_does)
{
    static const struct {
        silw_point from, along;
        double level;
    } rays[] = {{{2.8, 0.03}, {-1, 0}, 100},
                {{2.8, 0.2}, {-1, 0}, 100},
                {{2.75, 0.55}, {-1, 0}, 60},
                {{1, 0.8}, {0, -1}, 170},
                {{2, 0.6}, {0, -1}, 170}};
    enum { N = 32 };
    simulation wedge = case_run(case_settings("double-mach", 0, N, 5));
    simulation aligned = case_run(case_settings("double-mach", 1, N, 5));
    for (int k = 0; k < COUNT(rays); k++)
        assert_near(first_rise(&wedge, rays[k].from, rays[k].along, rays[k].level),
                    first_rise(&aligned, rays[k].from, rays[k].along, rays[k].level), 2.0 / N);
    simulation_clear(&wedge);
    simulation_clear(&aligned);
}

/* After 12 steps. With `pause`, a second flow takes over from the first half way. */
static double *values_after(size_t *count, flow_settings s, silw_execution execution, bool pause)
{
    simulation run;
    assert_ok(simulation_init(&run, &s, &execution, &error));
    const silw_mesh *mesh = silw_flow_mesh(run.flow);
    *count = mesh->cells * (size_t)mesh->components;
    double *values = allocate((int)*count, sizeof(double));
    for (int k = 1; k <= 12; k++) {
        assert_ok(silw_flow_step(run.flow, &error));
        silw_flow_save(values, run.flow);
        if (!pause || k != 7)
            continue;
        const silw_clock clock = silw_flow_clock(run.flow);
        simulation_clear(&run);
        assert_ok(simulation_init(&run, &s, &execution, &error));
        assert_ok(silw_flow_restore(run.flow, values, clock, &error));
    }
    simulation_clear(&run);
    return values;
}

TEST(threads_and_pauses_change_no_bit_and_lanes_only_the_last)
{
    const flow_settings cases[] = {
        case_settings("vortex", 0, 70, 5), case_settings("disk", 0, 190, 3),
        case_settings("double-mach", 0, 40, 5), case_settings("cylinder", 0, 14, 3),
        case_settings("isentropic", 0, 5000, 5)};
    for (int k = 0; k < COUNT(cases); k++) {
        size_t count;
        double *plain = values_after(&count, cases[k], one_thread, false);
        double *shared = values_after(&count, cases[k], (silw_execution){.threads = 3}, true);
        assert_memory_equal(plain, shared, count * sizeof(double));
        for (silw_isa isa = SILW_ISA_PORTABLE; isa <= SILW_ISA_AVX2; isa++) {
            double *other = values_after(&count, cases[k], (silw_execution){1, isa}, false);
            for (size_t i = 0; i < count; i++)
                assert_near(other[i], plain[i], 1e-9 * (1 + fabs(plain[i])));
            free(other);
        }
        free(plain);
        free(shared);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_smooth_examples_keep_their_order),
        cmocka_unit_test(the_disk_is_stable_for_long_wherever_it_lies),
        cmocka_unit_test(noise_dies_away_on_disks_and_turned_squares),
        cmocka_unit_test(the_cylinder_has_rayleighs_pressure),
        cmocka_unit_test(the_wedge_puts_its_shocks_where_an_aligned_wall_does),
        cmocka_unit_test(threads_and_pauses_change_no_bit_and_lanes_only_the_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
