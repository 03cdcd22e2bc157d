/* The cases that try walls and corners at any angle to the grid. The speed of sound is 1. */
#include "flow/cases/case.h"

static silw_point turned(silw_point p, double degrees)
{
    const double c = cos(degrees * M_PI / 180), s = sin(degrees * M_PI / 180);
    return (silw_point){c * p.x - s * p.y, s * p.x + c * p.y};
}

/* About the origin. The pieces: bottom, right, top and left. */
static void set_turned_rectangle(case_storage *self, double width, double height)
{
    const double x = width / 2, y = height / 2;
    const silw_point corners[] = {{-x, -y}, {x, -y}, {x, y}, {-x, y}};
    for (int k = 0; k < 4; k++) {
        self->vertices[k] = turned(corners[k], self->formula.parameters.angle);
        self->conditions[k] = (silw_condition){.kind = SILW_CONDITION_WALL};
    }
    self->shapes[0].vertices = self->vertices;
    self->shapes[0].vertex_count = self->shapes[0].condition_count = 4;
}

enum { BOX_UNIFORM, BOX_DENSITY, BOX_BLAST };

static void box_at(const silw_field *self, silw_point place, double t, double *state)
{
    (void)t;
    const silw_case_options *options = options_of(self);
    const silw_point p = turned(place, -parameters_of(self)->angle);
    set_state(state, options->gamma, 0, 0, 1);
    if (options->variant == BOX_DENSITY)
        state[SILW_DENSITY] *= 1 + 0.2 * sin(3 * p.x + 1) * cos(2 * p.y + 0.5);
    if (options->variant == BOX_BLAST && hypot(p.x + 0.2, p.y - 0.1) < 1.0 / 9)
        state[SILW_PRESSURE] = 10;
}

static void box(case_storage *self)
{
    set_turned_rectangle(self, 1, 1);
    if (self->formula.options.variant == BOX_BLAST)
        self->view.exact = NULL;
}

static void channel_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)p, (void)t;
    const silw_case_parameters *given = parameters_of(self);
    const silw_point velocity = turned((silw_point){given->mach, 0}, given->angle);
    set_state(state, options_of(self)->gamma, velocity.x, velocity.y, 1);
}

static void channel(case_storage *self)
{
    const silw_condition open = self->conditions[0];
    set_turned_rectangle(self, 1.5, 0.5);
    self->conditions[1] = self->conditions[3] = open;
}

/* Isentropic, irrotational and clockwise, with density 1 and Mach 2.25 on the inner wall. */
static void supersonic_vortex_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)t;
    const double mach = 2.25, gamma = options_of(self)->gamma, r2 = p.x * p.x + p.y * p.y;
    const double c2 = 1 + (gamma - 1) / 2 * mach * mach * (1 - 1 / r2);
    const double rho = pow(c2, 1 / (gamma - 1));
    set_state(state, rho, mach * p.y / r2, -mach * p.x / r2, rho * c2 / gamma);
}

static void supersonic_vortex(case_storage *self)
{
    self->shapes[0].condition_count = 4;
    for (int k = 1; k < 4; k++)
        self->conditions[k].kind = SILW_CONDITION_OUTFLOW;
    self->conditions[4].kind = SILW_CONDITION_WALL;
    for (int k = 1; k < 3; k++)
        self->shapes[k] = (silw_shape){.kind = SILW_SHAPE_DISK,
                                       .complement = k == 1,
                                       .radius = k == 1 ? 1 : 1.384,
                                       .conditions = &self->conditions[4],
                                       .condition_count = 1};
    self->view.problem.shape_count = 3;
}

const case_definition cases_with_walls[] = {
    {.info = {"box",
              "gas at rest in a closed square",
              2,
              {"uniform", "density", "blast"},
              .smooth = true},
     .defaults = {.n = 32, .end_time = 2},
     .takes_angle = true,
     .parameters = {.angle = 20},
     .steady_variants = 2,
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
     .outline = {.kind = SILW_SHAPE_POLYGON},
     .unit = 1,
     .at = box_at,
     .describe = box},
    {.info = {"channel", "a uniform stream between two walls", 2, {"standard"}, .smooth = true},
     .defaults = {.n = 32, .end_time = 4},
     .takes_angle = true,
     .takes_mach = true,
     .parameters = {.angle = 20, .mach = 0.1},
     .steady_variants = 1,
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
     .outline = {.kind = SILW_SHAPE_POLYGON},
     .unit = 1,
     .at = channel_at,
     .describe = channel},
    {.info = {"supersonic-vortex",
              "a steady Mach 2.25 stream round a quarter of an annulus",
              2,
              {"standard"},
              .smooth = true},
     .defaults = {.n = 64, .end_time = 2},
     .steady_variants = 1,
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
     .outline = {.kind = SILW_SHAPE_RECTANGLE, .lower = {0, 0}, .upper = {2, 2}},
     .unit = 1,
     .at = supersonic_vortex_at,
     .describe = supersonic_vortex},
    {.info.name = NULL}};
