/* Ghost values against the analysed closure, the paper's formulas and exact solutions. */
#include "flow/flows.h"

typedef struct {
    silw_boundary *boundary;
    const silw_mesh *mesh;
    double *values;
} filled;

static void store(filled *f, const silw_equation *equation, size_t index, const double *w)
{
    const double energy = w[3] / (equation->gamma - 1) + w[0] * (w[1] * w[1] + w[2] * w[2]) / 2;
    const double conserved[] = {w[0], w[0] * w[1], w[0] * w[2], energy};
    for (int c = 0; c < f->mesh->components; c++)
        f->values[index + (size_t)c * f->mesh->plane] = conserved[c];
}

/* The nodes outside the domain start as NaN: nothing may depend on them. */
static filled fill(const setup *s, double t, silw_stage stage)
{
    filled f;
    double speeds[2];
    assert_ok(silw_boundary_create(&f.boundary, &s->problem, &s->grid, &s->method, NULL, &error));
    f.mesh = silw_boundary_mesh(f.boundary);
    f.values = allocate((int)f.mesh->plane * f.mesh->components, sizeof(double));
    for (size_t index = 0; index < f.mesh->plane; index++) {
        double w[SILW_STATE_SIZE] = {0};
        s->problem.initial->at(s->problem.initial, silw_mesh_point(f.mesh, index), t, w);
        if (f.mesh->kinds[index] != SILW_NODE_INTERIOR)
            w[0] = NAN;
        store(&f, &s->problem.equation, index, w);
    }
    assert_ok(silw_boundary_begin(f.boundary, f.values, t, speeds, &error));
    silw_boundary_fill(f.boundary, f.values, stage);
    return f;
}

static void filled_clear(filled *f)
{
    silw_boundary_destroy(f->boundary);
    free(f->values);
}

/* Density 1 and a sine, with the amplitude and the wave number as parameters, carried at speed 2.
 */
FIELD(ripple)
{
    out[0] = 1 + PARAMETER(0) * sin(PARAMETER(1) * (at.x - 2 * t) + 1);
    out[1] = 2;
    out[3] = 1;
}

/* Data that the interior does not quite agree with, so that both kinds of weight show. */
FIELD(cubic_in_time)
{
    ripple(self, at, 0, out);
    out[0] += PARAMETER(0) * (0.002 + t * (-3 + t * (2 + t)));
}

static void check_closure(silw_equation equation, silw_flow_method method, uint64_t *seed)
{
    const double size = 1e-4, dt = 0.003, ca = random_uniform(seed, 0, 1);
    const double cb = random_uniform(seed, 0, 1);
    const formula inside = {{ripple}, {size, 3}}, data = {{cubic_in_time}, {size, 3}};
    const silw_stage stage = {dt / 2, dt * dt / 4};
    setup s;
    setup_line(&s, equation, &inside.field, 1);
    s.conditions[0].data = &data.field;
    s.conditions[1].kind = SILW_CONDITION_OUTFLOW;
    s.method = method;
    assert_ok(silw_grid_interval(&s.grid, 0, 1, 40, ca, cb, &error));
    filled f = fill(&s, 0, stage);

    const double g[] = {1 + size * (sin(1) + 0.002), -3 * size, 4 * size, 6 * size, 0};
    silw_weights in, out;
    const silw_closure closure = {method.closure, method.order, method.kd, method.alpha};
    assert_ok(silw_closure_weights(&in, &closure, ca, &error));
    assert_ok(silw_closure_weights(&out, &(silw_closure){SILW_CLOSURE_EXTRAPOLATION, method.order},
                                   cb, &error));
    const double *first = f.values + next_interior(f.mesh, 0), *last = first + 40;
    for (int p = 0; p < in.ghosts; p++) {
        double inflow = 0, outflow = 0;
        for (int j = 0; j < out.nodes; j++) {
            inflow += j < in.nodes ? in.interior[p][j] * first[j] : 0;
            outflow += out.interior[p][j] * last[-j];
        }
        for (int k = 0; k < in.derivatives && k < SILW_MAX_FLOW_KD; k++)
            inflow += in.boundary[p][k] * pow(-s.grid.dx / 2, k) *
                      (g[k] + stage.first * g[k + 1] + stage.second * g[k + 2]);
        assert_near(first[-1 - p], inflow, 1e-6 * size);
        assert_near(last[1 + p], outflow, 1e-6 * size);
    }
    filled_clear(&f);
}

TEST(small_smooth_data_gets_the_analysed_closure)
{
    const silw_flow_method methods[] = {
        {3, SILW_CLOSURE_NEW, 1, 1},   {3, SILW_CLOSURE_NEW, 2, 1},   {3, SILW_CLOSURE_ORIGINAL, 2},
        {3, SILW_CLOSURE_ILW, 3},      {5, SILW_CLOSURE_NEW, 2, 1},   {5, SILW_CLOSURE_NEW, 2, 3.5},
        {5, SILW_CLOSURE_NEW, 3, 1.5}, {5, SILW_CLOSURE_ORIGINAL, 3},
    };
    uint64_t seed = 1;
    for (int k = 0; k < 5 * COUNT(methods); k++) {
        check_closure((silw_equation){.linear = {2}}, methods[k % COUNT(methods)], &seed);
        check_closure(air, methods[k % COUNT(methods)], &seed);
    }
}

/* u = (2 + x) / (1 + t) solves Burgers' equation. */
FIELD(fan)
{
    out[0] = (2 + at.x) / (1 + t);
}

FIELD(bent_fan)
{
    out[0] = 2 + t * (-2 + 2.5 * t);
}

/* The formulas of section 2.1 of arXiv:2402.10152, with f' = u and f'' = 1. */
TEST(the_scalar_procedure_is_the_papers)
{
    const silw_field inside = {fan}, data = {bent_fan};
    setup s;
    setup_line(&s, (silw_equation){.quadratic = {1}}, &inside, 1);
    s.conditions[0].data = &data;
    s.method = (silw_flow_method){.order = 3, .closure = SILW_CLOSURE_ILW};
    assert_ok(silw_grid_interval(&s.grid, 0, 1, 50, 0.25, 0.5, &error));
    filled f = fill(&s, 0, (silw_stage){0, 0});
    const double g = 2, rate = -2, acceleration = 5;
    const double slope = -rate / g, bend = (g * acceleration - 2 * rate * rate) / (g * g * g);
    for (int p = 1; p <= 2; p++) {
        const double x = (0.25 - p) * s.grid.dx;
        assert_near(f.values[next_interior(f.mesh, 0) - (size_t)p],
                    g + x * slope + x * x / 2 * bend, 1e-12);
    }
    filled_clear(&f);
}

static double ghost_error(const setup *s, int component)
{
    filled f = fill(s, 0.1, (silw_stage){0, 0});
    double largest = 0;
    size_t count = 0;
    for (size_t index = 0; index < f.mesh->plane; index++) {
        double w[SILW_STATE_SIZE] = {0};
        if (f.mesh->kinds[index] != SILW_NODE_GHOST)
            continue;
        s->problem.initial->at(s->problem.initial, silw_mesh_point(f.mesh, index), 0.1, w);
        const double got = f.values[index + (size_t)component * f.mesh->plane];
        assert_true(isfinite(got));
        largest = fmax(largest, fabs(got - w[0] * (component ? w[component] : 1)));
        count++;
    }
    assert_int_equal(count, f.mesh->ghosts);
    filled_clear(&f);
    return largest;
}

/* Of the degree in the first parameter, and carried at (1, 0.4). */
FIELD(polynomial)
{
    const double x = at.x - t, y = at.y - 0.4 * t;
    out[0] = 3 * x - 2 * y + 0.1 * pow(x + 0.7 * y, PARAMETER(0)) + 0.2 * x * y;
}

static double ellipse(const silw_distance *self, silw_point p)
{
    (void)self;
    return hypot(p.x, 1.3 * p.y) - 1;
}

TEST(a_polynomial_is_reproduced_on_any_outline)
{
    const silw_distance oval = {ellipse};
    const silw_shape shapes[] = {
        disk_of(1),
        {.kind = SILW_SHAPE_RECTANGLE, .lower = {-1, -0.8}, .upper = {0.9, 1}},
        {.kind = SILW_SHAPE_DISTANCE, .lower = {-1, -1}, .upper = {1, 1}, .distance = &oval},
        {.kind = SILW_SHAPE_POLYGON,
         .vertices = (const silw_point[]){{-1, -1}, {-0.8, 1}, {0, 0.5}, {1, 1}, {1.2, -0.7}},
         .vertex_count = 5}};
    uint64_t seed = 2;
    for (int k = 0; k < 4 * COUNT(shapes); k++) {
        const silw_shape shape = shapes[k / 4];
        const int order = k % 2 ? 5 : 3; /* an oblique corner has degree 2 at either */
        const formula exact = {{polynomial}, {shape.kind == SILW_SHAPE_POLYGON ? 2 : order - 1}};
        setup s;
        setup_init(&s, (silw_equation){.linear = {1, 0.4}}, shape, &exact.field, 1);
        if (shape.kind == SILW_SHAPE_DISK)
            setup_add_body(&s, disk_of(0.4), SILW_CONDITION_STATE);
        s.grid = random_grid(&seed, 0.04);
        s.grid.dy *= k % 4 < 2 ? 1 : 0.7;
        s.method = (silw_flow_method){.order = order, .kd = k % 4 == 1 ? 3 : 2};
        const double error = ghost_error(&s, 0);
        assert_that(error < 1e-9, "shape %d, order %d: %g", k / 4, order, error);
    }
}

/* A steady swirl: the pressure rises outward as rho v^2 / r, which at a wall only the curvature
 * term supplies. */
FIELD(swirl)
{
    const double r2 = at.x * at.x + at.y * at.y, temperature = 1 - 0.25 / 7 / r2;
    out[0] = pow(temperature, 2.5);
    out[1] = -0.5 * at.y / r2;
    out[2] = 0.5 * at.x / r2;
    out[3] = out[0] * temperature;
}

static double circle(const silw_distance *self, silw_point p)
{
    (void)self;
    return hypot(p.x, p.y) - 1;
}

TEST(a_curved_wall_keeps_the_order)
{
    const silw_field exact = {swirl};
    const silw_distance round = {circle};
    for (int k = 0; k < 4; k++) {
        setup s;
        setup_init(&s, air, disk_of(2), &exact, 1);
        s.conditions[0].kind = SILW_CONDITION_WALL;
        setup_add_body(&s,
                       k < 2 ? disk_of(1) : (silw_shape){SILW_SHAPE_DISTANCE, .distance = &round},
                       SILW_CONDITION_WALL);
        s.method.order = k % 2 ? 5 : 3;
        for (int component = 0; component < 2; component++) {
            s.grid = (silw_grid){.dx = 1.0 / 50, .dy = 1.0 / 50};
            const double coarse = ghost_error(&s, component);
            s.grid.dx = s.grid.dy = 1.0 / 100;
            const double order = log2(coarse / ghost_error(&s, component));
            assert_that(order > s.method.order - 0.6, "case %d: order %g", k, order);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_smooth_data_gets_the_analysed_closure),
        cmocka_unit_test(the_scalar_procedure_is_the_papers),
        cmocka_unit_test(a_polynomial_is_reproduced_on_any_outline),
        cmocka_unit_test(a_curved_wall_keeps_the_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
