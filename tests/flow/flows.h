/* Small problems for the tests of the flow solver. */
#ifndef SILW_TESTS_FLOWS_H
#define SILW_TESTS_FLOWS_H

#include <string.h>

#include <silw/cases.h>
#include <silw/flow.h>

#include "questions/flows/quantity.h"
#include "support/program.h"
#include "support/testing.h"

/* A formula with parameters. */
typedef struct {
    silw_field field;
    double p[6];
} formula;

#define FIELD(name)                                                                                \
    static void name(const silw_field *self __attribute__((unused)),                               \
                     silw_point at __attribute__((unused)), double t __attribute__((unused)),      \
                     double *out)
#define PARAMETER(k) (((const formula *)self)->p[k])

static const silw_equation air = {.kind = SILW_EQUATION_EULER, .gamma = 1.4};
static const silw_execution one_thread = {.threads = 1};

/* Refers to itself, and so is not to be copied. */
typedef struct {
    silw_problem problem;
    silw_shape shapes[3];
    silw_condition conditions[4];
    silw_grid grid;
    silw_flow_method method;
} setup;

/* One shape, on all of which `field` gives the state. It gives the initial values too. */
static inline void setup_init(setup *s, silw_equation equation, silw_shape shape,
                              const silw_field *field, double end_time)
{
    *s = (setup){.problem = {equation, s->shapes, 1, field, end_time}, .shapes = {shape}};
    for (int k = 0; k < 4; k++)
        s->conditions[k] = (silw_condition){.kind = SILW_CONDITION_STATE, .data = field};
    s->shapes[0].conditions = s->conditions;
    s->shapes[0].condition_count = shape.kind == SILW_SHAPE_INTERVAL    ? 2
                                   : shape.kind == SILW_SHAPE_RECTANGLE ? 4
                                                                        : 1;
}

/* On [0, 1]. */
static inline void setup_line(setup *s, silw_equation equation, const silw_field *field,
                              double end_time)
{
    setup_init(s, equation, (silw_shape){.kind = SILW_SHAPE_INTERVAL, .upper = {1, 0}}, field,
               end_time);
}

/* The flow is also outside `shape`. */
static inline void setup_add_body(setup *s, silw_shape shape, silw_condition_kind kind)
{
    s->conditions[3].kind = kind;
    shape.complement = true;
    shape.conditions = &s->conditions[3];
    shape.condition_count = 1;
    s->shapes[s->problem.shape_count++] = shape;
}

static inline silw_shape disk_of(double radius)
{
    return (silw_shape){.kind = SILW_SHAPE_DISK, .radius = radius};
}

static inline silw_grid random_grid(uint64_t *seed, double h)
{
    return (silw_grid){{random_uniform(seed, 0, h), random_uniform(seed, 0, h)}, h, h};
}

static inline silw_flow *setup_run(const setup *s)
{
    silw_flow *flow;
    assert_ok(silw_flow_create(&flow, &s->problem, &s->grid, &s->method, &one_thread, &error));
    assert_ok(silw_flow_run(flow, &error));
    return flow;
}

/* Against the field of the initial values. */
static inline silw_norms setup_error(const setup *s)
{
    silw_flow *flow = setup_run(s);
    const silw_norms norms = silw_flow_error(flow, s->problem.initial);
    silw_flow_destroy(flow);
    return norms;
}

/* Asserts that the problem is refused, and why. */
static inline void setup_refused(const setup *s, const char *cause)
{
    silw_flow *flow;
    silw_error error = {0};
    silw_status status = silw_flow_create(&flow, &s->problem, &s->grid, &s->method, NULL, &error);
    if (status == SILW_OK)
        status = silw_flow_run(flow, &error);
    silw_flow_destroy(flow);
    assert_that((status == SILW_EDOMAIN || status == SILW_ELIMIT) && strstr(error.message, cause),
                "wanted \"%s\", and got \"%s\"", cause, error.message);
}

/* A built-in case with the paper's settings but for n. */
static inline flow_settings case_settings(const char *name, int variant, int n, int order)
{
    flow_settings s = {.method = {.order = order}, .tangential = TANGENTIAL_USUAL};
    assert_ok(silw_case_find(&s.info, name, &error));
    s.options = silw_case_defaults(s.info, variant);
    s.parameters = silw_case_default_parameters(s.info);
    s.options.n = n;
    s.method.step_power = silw_case_step_power(s.info, s.options.variant, order);
    return s;
}

static inline simulation case_run(flow_settings settings)
{
    simulation run;
    assert_ok(simulation_init(&run, &settings, &one_thread, &error));
    assert_ok(silw_flow_run(run.flow, &error));
    return run;
}

/* The order in L1 from this grid to one with twice the n. `fine` gets the errors on that. */
static inline double case_order(silw_norms *fine, flow_settings settings)
{
    double l1[2], h[2];
    for (int k = 0; k < 2; k++, settings.options.n *= 2) {
        simulation run = case_run(settings);
        *fine = silw_flow_error(run.flow, run.problem->exact);
        l1[k] = fine->l1;
        h[k] = run.problem->grid.dx;
        simulation_clear(&run);
    }
    return log(l1[0] / l1[1]) / log(h[0] / h[1]);
}

static inline double variable_at(const silw_flow *flow, int variable, double x, double y)
{
    double state[SILW_STATE_SIZE];
    assert_that(silw_flow_sample(state, flow, (silw_point){x, y}), "(%g, %g) is outside", x, y);
    return state[variable];
}

#endif
