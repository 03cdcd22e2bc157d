/* Time integration of the sine problem. */
#include <silw/linear.h>

#include "support/schemes.h"
#include "support/testing.h"

static double error_at(const silw_scheme *scheme, int n, double offset, double time)
{
    silw_sine_run run = {
        .scheme = *scheme, .offset = offset, .far_offset = 1 - offset, .n = n, .time = time};
    assert_ok(silw_linear_sine(&run, 1, NULL, &error));
    return run.error_linf;
}

static double order_between(const silw_scheme *scheme, int cells, double offset)
{
    return log2(error_at(scheme, cells - 1, offset, 1) /
                error_at(scheme, 2 * cells - 1, offset, 1));
}

/* DP5 at a small step leaves the error to the space discretisation and the closure. */
TEST(the_error_falls_at_the_design_order_in_space)
{
    const struct {
        int order, kd;
        double alpha;
    } cases[] = {{3, 2, 1}, {5, 2, 1}, {7, 2, 1.5}, {9, 3, 1.5}};
    const double offsets[] = {0, 0.37, 0.999999};
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 3; j++) {
            specimen it = specimen_of(SILW_FAMILY_UPWIND, cases[i].order, 1, "dp5");
            it.scheme.closure.kd = cases[i].kd;
            it.scheme.closure.alpha = cases[i].alpha;
            it.scheme.cfl = 0.02;
            const double order = order_between(&it.scheme, 80, offsets[j]);
            assert_that(order > cases[i].order - 0.3 && order < cases[i].order + 1.2,
                        "d = %d, C_a = %g: order %g", cases[i].order, offsets[j], order);
            specimen_clear(&it);
        }
}

/* Stage data without the correction would lose an order or two here. */
TEST(the_error_falls_at_the_design_order_in_time)
{
    for (int i = 2; silw_integrator_name(i); i++) {
        specimen it = specimen_of(SILW_FAMILY_UPWIND, 9, 1, silw_integrator_name(i));
        it.scheme.closure = (silw_closure){.order = 9, .kd = 4, .alpha = 1.8};
        it.scheme.cfl *= 0.8;
        const double order = order_between(&it.scheme, 100, 0.3);
        assert_that(fabs(order - silw_integrator_order(it.integrator)) < 0.15, "%s: order %g",
                    silw_integrator_name(i), order);
        specimen_clear(&it);
    }
}

TEST(one_step_schemes_and_the_outflow_converge_too)
{
    specimen it = specimen_of(SILW_FAMILY_LAX_WENDROFF, 3, 1, "euler");
    it.scheme.closure = (silw_closure){.kind = SILW_CLOSURE_ORIGINAL, .order = 3, .kd = 2};
    it.scheme.cfl = 0.5;
    assert_near(order_between(&it.scheme, 100, 0.4), 3, 0.15);
    it.scheme.closure.kind = SILW_CLOSURE_EXTRAPOLATION;
    it.scheme.side = SILW_SIDE_OUTFLOW;
    assert_near(order_between(&it.scheme, 100, 0.4), 3, 0.15);
    specimen_clear(&it);
}

enum { NODES = 41, GHOSTS = 2 };

/* The derivative number k, in x, of the exact solution less its mean. */
static double wave(double x, double t, int k)
{
    return 0.5 * pow(M_PI, k) * sin(M_PI * (x - t) + k * M_PI / 2);
}

/* to = keep u + (1 - keep) (v + dt L v), with the boundary data g + a dt g' + b dt^2 g''. */
static void stage(double *to, const double *u, const double *from, double keep,
                  const double data[3], const silw_weights *weights, double dx, double dt)
{
    double padded[GHOSTS + NODES + 1], *v = padded + GHOSTS;
    for (int j = 0; j < NODES; j++)
        v[j] = from[j];
    for (int p = 0; p < GHOSTS; p++) {
        v[-p - 1] = 0.25 * weights->boundary[p][0];
        for (int j = 0; j < 3; j++)
            v[-p - 1] += weights->interior[p][j] * v[j];
        for (int k = 0; k < 2; k++)
            v[-p - 1] += weights->boundary[p][k] * pow(dx, k) *
                         (wave(-1, data[0], k) - data[1] * dt * wave(-1, data[0], k + 1) +
                          data[2] * dt * dt * wave(-1, data[0], k + 2));
    }
    v[NODES] = 3 * v[NODES - 1] - 3 * v[NODES - 2] + v[NODES - 3];
    for (int j = 0; j < NODES; j++)
        to[j] = keep * u[j] +
                (1 - keep) * (v[j] - dt / dx * (v[j - 2] / 6 - v[j - 1] + v[j] / 2 + v[j + 1] / 3));
}

TEST(a_step_is_the_papers_three_corrected_stages)
{
    specimen it = specimen_paper(3, 2, 1);
    silw_weights weights;
    assert_ok(silw_closure_weights(&weights, &it.scheme.closure, 0.25, &error));
    const int steps = 30;
    const double dx = 2.0 / NODES, dt = it.scheme.cfl * dx;
    double u[NODES], v[NODES], largest = 0;
    for (int j = 0; j < NODES; j++)
        u[j] = 0.25 + wave(-1 + (0.25 + j) * dx, 0, 0);
    for (int n = 0; n < steps; n++) {
        stage(v, u, u, 0, (double[]){n * dt, 0, 0}, &weights, dx, dt);
        stage(v, u, v, 0.75, (double[]){n * dt, 1, 0}, &weights, dx, dt);
        stage(u, u, v, 1.0 / 3, (double[]){n * dt, 0.5, 0.25}, &weights, dx, dt);
    }
    for (int j = 0; j < NODES; j++)
        largest = fmax(largest, fabs(u[j] - 0.25 - wave(-1 + (0.25 + j) * dx, steps * dt, 0)));
    assert_near(error_at(&it.scheme, NODES - 1, 0.25, steps * dt), largest, 1e-13);
    specimen_clear(&it);
}

TEST(a_run_that_blows_up_says_so_and_one_too_long_is_refused)
{
    specimen it = specimen_paper(5, 1, 0.1);
    silw_sine_run runs[2] = {{.scheme = it.scheme, .n = 200, .time = 30}};
    assert_ok(silw_linear_sine(runs, 1, NULL, &error));
    assert_true(isinf(runs->error_linf) && runs->time_reached < 3);
    runs[1] = runs[0];
    runs[1].time = 1e9;
    assert_int_equal(silw_linear_sine(runs, 2, NULL, NULL), SILW_ELIMIT);
    specimen_clear(&it);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_error_falls_at_the_design_order_in_space),
        cmocka_unit_test(the_error_falls_at_the_design_order_in_time),
        cmocka_unit_test(one_step_schemes_and_the_outflow_converge_too),
        cmocka_unit_test(a_step_is_the_papers_three_corrected_stages),
        cmocka_unit_test(a_run_that_blows_up_says_so_and_one_too_long_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
