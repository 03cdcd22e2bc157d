/* Flows on a line: orders of accuracy at every kind of boundary, and shocks. */
#include "flow/flows.h"

static double least_order(int order)
{
    return order == 3 ? 2.8 : 4.7;
}

TEST(the_order_holds_at_any_offset)
{
    static const char *const names[] = {"advection", "burgers", "density-wave", "isentropic"};
    uint64_t seed = 3;
    for (int k = 0; k < 24; k++) {
        const int order = k % 2 ? 5 : 3, round = k / 8;
        flow_settings s = case_settings(names[k / 2 % 4], 0, order == 3 ? 320 : 100, order);
        s.options.ca = round ? random_uniform(&seed, 0, 1) : 0;
        s.options.cb = round ? random_uniform(&seed, 0, 1) : 0;
        if (round == 2)
            s.method.closure = SILW_CLOSURE_ORIGINAL;
        silw_norms fine;
        const double seen = case_order(&fine, s);
        assert_that(seen >= least_order(order), "%s, C_a = %g, C_b = %g: order %g", s.info->name,
                    s.options.ca, s.options.cb, seen);
    }
}

/* At the full CFL number of the interior scheme, an error from time alone: third order. */
TEST(a_tiny_cut_cell_needs_no_smaller_step)
{
    static const double offsets[] = {0, 1e-12, 1e-4, 0.42, 0.7, 1 - 1e-9};
    for (int k = 0; k < COUNT(offsets); k++) {
        flow_settings s = case_settings("advection", 0, 80, 5);
        s.options.ca = s.options.cb = offsets[k];
        s.options.end_time = 10;
        s.method = (silw_flow_method){.order = 5, .cfl = 1.4, .step_power = 1};
        silw_norms fine;
        assert_near(case_order(&fine, s), 3, 0.1);
    }
}

static double burgers(double mean, double amplitude, double x, double t)
{
    double u = mean;
    for (int k = 0; k < 8; k++) {
        const double phase = M_PI * (x - u * t);
        u -= (u - mean - amplitude * sin(phase)) / (1 + amplitude * M_PI * t * cos(phase));
    }
    return u;
}

/* With gamma = 3 and no entropy wave, u + c and u - c each solve Burgers' equation. The first
 * parameter is the mean of u. At 0 the two waves mirror each other about x = 0 and x = 1. */
FIELD(two_waves)
{
    const double forward = burgers(PARAMETER(0) + 1, 0.1, at.x, t);
    const double backward = burgers(PARAMETER(0) - 1, 0.1, at.x, t), c = (forward - backward) / 2;
    out[0] = c / sqrt(3);
    out[1] = (forward + backward) / 2;
    out[3] = out[0] * out[0] * out[0];
}

/* The same, with nonsense in the variables that are not in the second parameter. */
FIELD(some_of_two_waves)
{
    two_waves(self, at, t, out);
    const unsigned given = (unsigned)PARAMETER(1);
    out[0] = given & SILW_GIVEN_DENSITY ? out[0] : -1;
    out[1] = given & SILW_GIVEN_VELOCITY ? out[1] : 99;
    out[3] = given & SILW_GIVEN_PRESSURE ? out[3] : NAN;
}

TEST(every_inflow_and_outflow_case_keeps_the_order)
{
    enum { D = SILW_GIVEN_DENSITY, V = SILW_GIVEN_VELOCITY, P = SILW_GIVEN_PRESSURE };
    enum { STATE = -1, WALL = -2 };
    static const struct {
        double mean;
        int given[2];
    } cases[] = {{1.5, {D | V | P, 0}},  {-1.5, {0, STATE}},    {0.5, {D | V, P}},
                 {-0.5, {V, D | P}},     {0.5, {STATE, STATE}}, {0, {WALL, WALL}},
                 {1.03, {STATE, STATE}}, /* u - c changes sign at both ends */
                 {0.02, {STATE, STATE}} /* u does */};
    uint64_t seed = 4;
    for (int k = 0; k < 2 * COUNT(cases); k++) {
        const int order = k % 2 ? 5 : 3, *given = cases[k / 2].given;
        const formula exact = {{two_waves}, {cases[k / 2].mean}};
        formula data[2];
        setup s;
        setup_line(&s, (silw_equation){SILW_EQUATION_EULER, 3}, &exact.field, 0.8);
        for (int end = 0; end < 2; end++) {
            data[end] = (formula){{some_of_two_waves}, {exact.p[0], given[end]}};
            if (given[end] > 0)
                s.conditions[end] = (silw_condition){SILW_CONDITION_PARTIAL, (unsigned)given[end],
                                                     &data[end].field};
            else if (given[end] != STATE)
                s.conditions[end].kind = given[end] ? SILW_CONDITION_WALL : SILW_CONDITION_OUTFLOW;
        }
        s.method = (silw_flow_method){.order = order, .step_power = order / 3.0};
        const double ca = random_uniform(&seed, 0, 1), cb = random_uniform(&seed, 0, 1);
        double l1[2];
        for (int fine = 0; fine < 2; fine++) {
            assert_ok(
                silw_grid_interval(&s.grid, 0, 1, (order == 3 ? 160 : 50) << fine, ca, cb, &error));
            l1[fine] = setup_error(&s).l1;
        }
        assert_that(log2(l1[0] / l1[1]) >= least_order(order) - 0.2,
                    "case %d, order %d: %g, then %g", k / 2, order, l1[0], l1[1]);
    }
}

static void cubic_flux(const silw_flux *self, int axis, double u, double f[3])
{
    (void)self, (void)axis;
    f[0] = u * u * u / 3;
    f[1] = u * u;
    f[2] = 2 * u;
}

FIELD(cubic_fan)
{
    out[0] = sqrt((at.x + 0.5) / (t + 1));
}

TEST(a_flux_of_ones_own_keeps_the_order)
{
    const silw_flux flux = {cubic_flux};
    const silw_field exact = {cubic_fan};
    setup s;
    setup_line(&s, (silw_equation){.flux = &flux}, &exact, 1);
    s.method.step_power = 5.0 / 3;
    assert_ok(silw_grid_interval(&s.grid, 0, 1, 40, 0.2, 0.6, &error));
    const double coarse = setup_error(&s).l1;
    assert_ok(silw_grid_interval(&s.grid, 0, 1, 80, 0.2, 0.6, &error));
    assert_true(log2(coarse / setup_error(&s).l1) > 4.5);
}

/* The jump is 1, from 1.5 to 0.5. So the total variation over 1 measures oscillation, and the mass
 * gives the place of the shock. */
static void check_burgers_shock(int variant, int order, double offset)
{
    flow_settings s = case_settings("burgers", variant, 80, order);
    s.options.ca = s.options.cb = offset;
    simulation run;
    assert_ok(simulation_init(&run, &s, NULL, &error));
    const silw_mesh *mesh = silw_flow_mesh(run.flow);
    while (!silw_flow_finished(run.flow)) {
        assert_ok(silw_flow_step(run.flow, &error));
        double before = 1.5, rise = 0, w[SILW_STATE_SIZE];
        FOR_INTERIOR(index, mesh)
        {
            silw_flow_state(w, run.flow, index);
            rise += fmax(w[0] - before, 0);
            before = w[0];
        }
        assert_that(rise < 0.01 && before > 0.495, "variant %d, order %d, offset %g: %g at t = %g",
                    variant, order, offset, rise, silw_flow_clock(run.flow).time);
    }
    if (variant == 1)
        assert_near(silw_flow_mass(run.flow) - 2, -0.5, mesh->dx);
    else
        assert_true(silw_flow_error(run.flow, run.problem->exact).linf < 1e-6);
    simulation_clear(&run);
}

TEST(a_burgers_shock_enters_and_leaves_cleanly)
{
    static const double offsets[] = {0.0001, 0.3, 0.7, 0.9999};
    for (int k = 0; k < 4 * COUNT(offsets); k++)
        check_burgers_shock(1 + k % 2, k / 2 % 2 ? 5 : 3, offsets[k / 4]);
}

TEST(the_blast_waves_approach_the_mirror_reference)
{
    simulation reference = case_run(case_settings("blast", 1, 1600, 5));
    assert_near(silw_flow_mass(reference.flow), 1, 1e-12);
    for (int order = 3; order <= 5; order += 2) {
        double before = INFINITY;
        for (int n = 160; n <= 640; n *= 2) {
            simulation run = case_run(case_settings("blast", 0, n, order));
            const double l1 = silw_flow_error(run.flow, &reference.sampled.field).l1;
            assert_that(l1 < 0.7 * before, "order %d, n = %d: %g after %g", order, n, l1, before);
            assert_near(silw_flow_mass(run.flow), 1, 0.5 / n);
            before = l1;
            simulation_clear(&run);
        }
        assert_true(before < 0.1);
    }
    simulation_clear(&reference);
}

TEST(the_blast_waves_finish_at_any_offset)
{
    uint64_t seed = 5;
    for (int k = 0; k < 24; k++) {
        flow_settings s = case_settings("blast", 0, 200, k % 2 ? 5 : 3);
        s.options.ca = k < 2 ? 0.9999 : random_uniform(&seed, 0, 1);
        s.options.cb = k < 2 ? 0 : random_uniform(&seed, 0, 1);
        simulation run = case_run(s);
        assert_near(silw_flow_mass(run.flow), 1, 0.01);
        simulation_clear(&run);
    }
}

FIELD(stream)
{
    out[0] = 1.4;
    out[1] = -PARAMETER(0);
    out[3] = 1;
}

/* Gas that runs into a wall is stopped by a shock, with the pressure of Rankine and Hugoniot. */
TEST(a_wall_stops_a_stream)
{
    const formula gas = {{stream}, {2}};
    const double mach = 1.2 + sqrt(1.2 * 1.2 + 1), pressure = 1 + 1.4 * 2 * mach;
    setup s;
    setup_line(&s, air, &gas.field, 1);
    s.conditions[0].kind = SILW_CONDITION_WALL;
    assert_ok(silw_grid_interval(&s.grid, 0, 1, 200, 0.99, 0.1, &error));
    silw_flow *flow = setup_run(&s);
    assert_near(variable_at(flow, SILW_PRESSURE, 0, 0), pressure, 0.005 * pressure);
    assert_near(silw_flow_mass(flow), 1.4 * 3, 1.4 * 2 * s.grid.dx);
    assert_true(variable_at(flow, SILW_PRESSURE, mach - 2 - 0.015, 0) > 0.95 * pressure);
    assert_true(variable_at(flow, SILW_PRESSURE, mach - 2 + 0.015, 0) < 1.05);
    silw_flow_destroy(flow);
}

TEST(a_breakdown_is_named_and_leaves_the_flow_as_it_was)
{
    flow_settings s = case_settings("blast", 0, 100, 5);
    s.method.cfl = 3;
    simulation run;
    silw_error failure = {0};
    assert_ok(simulation_init(&run, &s, NULL, &error));
    assert_int_equal(silw_flow_run(run.flow, &failure), SILW_ENUMERIC);
    assert_non_null(strstr(failure.message, " at x = "));
    assert_non_null(strstr(failure.message, ", t = "));
    const readings of = readings_of(&run, NULL);
    double range[2];
    reading_range(range, &of, QUANTITY_PRESSURE);
    assert_true(range[0] > 0);
    simulation_clear(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_order_holds_at_any_offset),
        cmocka_unit_test(a_tiny_cut_cell_needs_no_smaller_step),
        cmocka_unit_test(every_inflow_and_outflow_case_keeps_the_order),
        cmocka_unit_test(a_flux_of_ones_own_keeps_the_order),
        cmocka_unit_test(a_burgers_shock_enters_and_leaves_cleanly),
        cmocka_unit_test(the_blast_waves_approach_the_mirror_reference),
        cmocka_unit_test(the_blast_waves_finish_at_any_offset),
        cmocka_unit_test(a_wall_stops_a_stream),
        cmocka_unit_test(a_breakdown_is_named_and_leaves_the_flow_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
