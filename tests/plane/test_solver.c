/* The flow solver's own closure on a half-plane, against the solver at work. SILW_TEST_SCALE=30
 * runs 30 unstable settings. */
#include "flow/flows.h"
#include "flow/growth/tangent.h"
#include "flow/solver.h"
#include "plane/builder.h"
#include "planes.h"

FIELD(nothing)
{
    out[0] = 0;
}

enum { NOISE_STEPS = 160, BOX_LENGTH = 400, SPONGE = 16 };

/* The gain of noise in the later half of its steps, under the linearised step of `growth`. Most
 * modes travel along the boundary and out of any box, so they are no eigenvalues of it. Both ends
 * of the box are wiped at each step, since its corners have modes of their own. */
static double noise_gain(silw_flow *flow, silw_point along)
{
    tangent step;
    assert_ok(tangent_init(&step, flow, &error));
    step.expected_steps = NOISE_STEPS;
    double *v = calloc(2 * (size_t)step.size, sizeof *v), sum = 0;
    assert_that(v, "out of memory");
    double *kept = v + step.size;
    uint64_t seed = 1;
    for (int k = 0; k < step.size; k++) {
        const double place =
            point_dot(silw_mesh_point(silw_flow_mesh(flow), step.places[k]), along);
        kept[k] = place > SPONGE && place < BOX_LENGTH - SPONGE;
        v[k] = random_uniform(&seed, -1, 1) * kept[k];
    }
    for (int n = 0; n < NOISE_STEPS; n++) {
        assert_ok(tangent_apply(&step, v, 1, &error));
        double square = 0;
        for (int k = 0; k < step.size; k++)
            square += v[k] * v[k] * kept[k];
        for (int k = 0; k < step.size; k++)
            v[k] *= kept[k] / sqrt(square);
        sum += 2 * n >= NOISE_STEPS ? log(square) : 0;
    }
    free(v);
    arena_clear(&step.memory);
    return exp(sum / NOISE_STEPS);
}

/* In a box with one long side on the boundary. Only that side has data. */
static double solver_gain(const plane_setting *s, plane_place at)
{
    const double depth = 16, size = hypot(at.normal.p, at.normal.q);
    const silw_point n = {at.normal.p / size, at.normal.q / size}, along = point_turn(n);
    const silw_point first = point_add((silw_point){0, 0}, -at.offset / size, n);
    const silw_point second = point_add(first, BOX_LENGTH, along);
    const silw_point vertices[] = {first, second, point_add(second, depth, n),
                                   point_add(first, depth, n)};
    const double angle = atan2(n.y, n.x) + at.flow_angle * M_PI / 180;
    const silw_field zero = {nothing};
    setup box;
    setup_init(&box, (silw_equation){.linear = {cos(angle), sin(angle)}},
               (silw_shape){.kind = SILW_SHAPE_POLYGON, .vertices = vertices, .vertex_count = 4},
               &zero, 1e6);
    box.shapes->condition_count = 4;
    for (int k = 1; k < 4; k++)
        box.conditions[k].kind = SILW_CONDITION_OUTFLOW;
    const silw_flow_method method = {s->order, s->closure, s->kd, s->alpha, s->cfl, 1};
    silw_flow *flow;
    assert_ok(silw_flow_create(&flow, &box.problem, &(silw_grid){.dx = 1, .dy = 1}, &method, &alone,
                               &error));
    assert_ok(boundary_set_tangential(flow->boundary, s->tangential, &error));
    const double gain = noise_gain(flow, along);
    silw_flow_destroy(flow);
    return gain;
}

TEST(growth_along_a_long_boundary_confirms_the_gain)
{
    uint64_t seed = 30;
    double worst = 0;
    const int cases = cases_to_run(1);
    for (int done = 0; done < cases;) {
        plane_setting s = usual_setting(PLANE_FIT_SOLVER, random_integer(&seed, 0, 2) ? 5 : 3, 1);
        s.kd = random_integer(&seed, 1, 2);
        s.alpha = exp(random_uniform(&seed, log(0.3), log(3)));
        s.cfl = random_uniform(&seed, 0.4, 1.4);
        s.tangential = random_integer(&seed, 0, 2) ? TANGENTIAL_FIT : TANGENTIAL_DATA;
        plane_place at = {.normal = random_normal(&seed, 3)};
        at.flow_angle = random_uniform(&seed, -80, 80);
        at.offset = random_uniform(&seed, 0, 1);
        if (finding_at(&s, at, PLANE_GLANCE).outcome != SILW_UNSTABLE)
            continue;
        const double gain = finding_at(&s, at, PLANE_GAIN).gain;
        if (gain < 1.02 || gain > 3)
            continue;
        const double seen = solver_gain(&s, at), miss = fabs(seen - gain) / (gain - 1);
        print_message("d = %d, k_d = %d, alpha = %.2f, (%d, %d) at %.0f degrees: %.4f, and %.4f\n",
                      s.order, s.kd, s.alpha, at.normal.p, at.normal.q, at.flow_angle, gain, seen);
        worst = fmax(worst, miss);
        done++;
    }
    print_message("%d settings agree to %.3f of the excess\n", cases, worst);
    assert_true(worst <= 0.2);
}

static plane_scheme scheme_of(plane_setting s, plane_place at)
{
    plane_scheme scheme;
    assert_ok(plane_setting_resolve(&s, &s, &error));
    assert_ok(plane_build(&scheme, &s, &at, &at.flow_angle, 1, &error));
    return scheme;
}

/* The solver splits the flux of a gas wave by wave, so only a scalar's interior is the paper's. */
TEST(the_probe_finds_the_upwind_stencil)
{
    uint64_t seed = 2;
    for (int k = 0; k < cases_to_run(6); k++) {
        plane_setting s = usual_setting(PLANE_FIT_SOLVER, 3 + 2 * (k % 2), 1.25);
        s.aspect = k % 3 ? 1 : exp(random_uniform(&seed, -1, 1));
        plane_place at = {.normal = random_normal(&seed, k % 3 ? PLANE_MAX_NORMAL : 2)};
        at.flow_angle = random_uniform(&seed, -180, 180);
        at.offset = random_uniform(&seed, 0, 1);
        plane_scheme measured = scheme_of(s, at);
        s.fit = PLANE_FIT_PLAIN;
        plane_scheme derived = scheme_of(s, at);
        assert_true(couplings_agree(&measured.interior, &derived.interior, 1e-13));
        assert_int_equal(measured.nodes, derived.nodes);
        assert_false(measured.has_mean_damping);
        plane_scheme_clear(&measured);
        plane_scheme_clear(&derived);
    }
}

/* A uniform change of pressure, entropy or velocity along the wall is steady. So each row sums to 0
 * on it, with the mean damping too. */
TEST(a_wall_keeps_uniform_states)
{
    plane_setting s = usual_setting(PLANE_FIT_SOLVER, 3, 1.25);
    s.equation = &plane_euler;
    s.condition = condition_named("wall");
    s.mach = 0.4;
    plane_scheme scheme = scheme_of(s, (plane_place){{2, 1}, -90, 0.3, 0});
    assert_true(scheme.has_mean_damping);
    const double uniform[] = {1, -0.5, 1, 0.7};
    double sums[BLOCKS_MAX_ROWS] = {0};
    for (const coupling *c = scheme.rows.items; c < scheme.rows.items + scheme.rows.count; c++)
        sums[c->row] += c->weight * uniform[c->column % 4];
    for (int row = 0; row < 4 * scheme.nodes; row++)
        assert_near(sums[row], 0, 2e-7);
    plane_scheme_clear(&scheme);
}

TEST(a_wall_with_standing_waves_gets_a_verdict_with_a_tolerance)
{
    plane_setting s = usual_setting(PLANE_FIT_SOLVER, 3, 1.25);
    s.equation = &plane_acoustics;
    const plane_place at = {{1, 0}, 0, 0.5, 0};
    const plane_finding found = finding_at(&s, at, PLANE_GLANCE);
    assert_true(plane_finding_passes(&found, &s));
    assert_near(found.tolerance, 1e-4, 0);
    s.alpha = 0.05;
    assert_int_equal(finding_at(&s, at, PLANE_GLANCE).outcome, SILW_UNSTABLE);
}

FIELD(oblique_wave)
{
    out[0] = sin(2 * (at.x - t) + 3 * (at.y + 0.7 * t));
}

/* A disk tries the curvature, which k_d = 3 needs. */
TEST(derivatives_from_the_data_keep_the_order)
{
    const silw_field wave = {oblique_wave};
    for (int kd = 2; kd <= 3; kd++) {
        double errors[2];
        for (int k = 0; k < 2; k++) {
            setup disk;
            setup_init(&disk, (silw_equation){.linear = {1, -0.7}}, disk_of(0.5), &wave, 0.3);
            const double h = 1.0 / (24 << k);
            const silw_flow_method method = {.kd = kd, .step_power = 5.0 / 3};
            silw_flow *flow;
            assert_ok(silw_flow_create(&flow, &disk.problem, &(silw_grid){{0.3 * h, 0.1 * h}, h, h},
                                       &method, &alone, &error));
            assert_ok(boundary_set_tangential(flow->boundary, TANGENTIAL_DATA, &error));
            assert_ok(silw_flow_run(flow, &error));
            errors[k] = silw_flow_error(flow, &wave).l1;
            silw_flow_destroy(flow);
        }
        assert_that(log2(errors[0] / errors[1]) > 4.6, "k_d = %d: %g, %g", kd, errors[0],
                    errors[1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(growth_along_a_long_boundary_confirms_the_gain),
        cmocka_unit_test(the_probe_finds_the_upwind_stencil),
        cmocka_unit_test(a_wall_keeps_uniform_states),
        cmocka_unit_test(a_wall_with_standing_waves_gets_a_verdict_with_a_tolerance),
        cmocka_unit_test(derivatives_from_the_data_keep_the_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
