/* The cases in two dimensions. */
#include "flow/cases/case.h"

static void disk_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)self;
    state[0] = 0.25 + 0.5 * sin(M_PI * (p.x + p.y - 2 * t));
}

static void vortex_at(const silw_field *self, silw_point p, double t, double *state)
{
    const double gamma = options_of(self)->gamma, x = p.x - t, y = p.y - t;
    const double swirl = 5 / (2 * M_PI) * exp(0.5 * (1 - x * x - y * y));
    const double temperature = 1 - (gamma - 1) / (2 * gamma) * swirl * swirl;
    const double rho = pow(temperature, 1 / (gamma - 1));
    set_state(state, rho, 1 - swirl * y, 1 + swirl * x, rho * temperature);
}

static void isentropic_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)self;
    const double rho = burgers_sine(1, 0.2, (p.x + p.y) / 2, t) / sqrt(6);
    set_state(state, rho, sqrt(1.5) * rho, sqrt(1.5) * rho, rho * rho * rho);
}

/* The speed of sound is 1. */
static void cylinder_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)p, (void)t;
    set_state(state, options_of(self)->gamma, 3, 0, 1);
}

static void cylinder(case_storage *self)
{
    self->shapes[0].condition_count = 4;
    self->conditions[1].kind = self->conditions[3].kind = SILW_CONDITION_OUTFLOW;
    self->conditions[2].kind = SILW_CONDITION_MIRROR;
    self->conditions[4].kind = SILW_CONDITION_WALL;
    self->shapes[1] = (silw_shape){.kind = SILW_SHAPE_DISK,
                                   .complement = true,
                                   .radius = 1,
                                   .conditions = &self->conditions[4],
                                   .condition_count = 1};
    self->view.problem.shape_count = 2;
    self->view.exact = NULL;
}

enum { DOUBLE_MACH_WEDGE, DOUBLE_MACH_ALIGNED };

/* A Mach 10 shock, at the tip of the wedge at t = 0, runs into still gas with sound speed 1. Seen
 * from the wall, it runs 30 degrees downward. */
static void double_mach_at(const silw_field *self, silw_point p, double t, double *state)
{
    const double mach = 10, gamma = options_of(self)->gamma;
    const silw_point heading = options_of(self)->variant == DOUBLE_MACH_WEDGE
                                   ? (silw_point){1, 0}
                                   : (silw_point){sqrt(3) / 2, -0.5};
    const double compression = (gamma + 1) / (gamma - 1 + 2 / (mach * mach));
    const double speed = mach * (1 - 1 / compression);
    if (heading.x * p.x + heading.y * p.y < mach * t)
        set_state(state, gamma * compression, speed * heading.x, speed * heading.y,
                  1 + gamma * mach * speed);
    else
        set_state(state, gamma, 0, 0, 1);
}

/* The pieces: the floor before the tip, the wall, the right side, the top and the left side. */
static void double_mach(case_storage *self)
{
    const bool wedge = self->formula.options.variant == DOUBLE_MACH_WEDGE;
    const double left = -0.25, right = wedge ? 2.5 : 3, top = wedge ? 2 : 1;
    const silw_point outline[] = {
        {left, 0}, {0, 0}, {right, wedge ? right / sqrt(3) : 0}, {right, top}, {left, top}};
    for (int k = 0; k < 5; k++) {
        self->vertices[k] = outline[k];
        self->conditions[k] = self->conditions[0];
    }
    self->conditions[1].kind = wedge ? SILW_CONDITION_WALL : SILW_CONDITION_MIRROR;
    self->conditions[2].kind = SILW_CONDITION_OUTFLOW;
    self->shapes[0].vertices = self->vertices;
    self->shapes[0].vertex_count = self->shapes[0].condition_count = 5;
    self->view.exact = NULL;
}

const case_definition cases_in_plane[] = {
    {.info = {"disk", "Example 4: advection across a disk", 2, {"standard"}, .smooth = true},
     .defaults = {.n = 40, .end_time = 1},
     .equation = {.kind = SILW_EQUATION_SCALAR, .linear = {1, 1}},
     .outline = {.kind = SILW_SHAPE_DISK, .radius = M_SQRT1_2},
     .unit = 1,
     .at = disk_at},
    {.info = {"vortex",
              "Example 5: an isentropic vortex that crosses a square",
              2,
              {"standard"},
              .smooth = true},
     .defaults = {.n = 40, .end_time = 1},
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
     .outline = {.kind = SILW_SHAPE_RECTANGLE, .lower = {-0.5, -0.5}, .upper = {1, 1}},
     .unit = 1.5,
     .at = vortex_at},
    {.info = {"isentropic-square",
              "Example 6: a steepening wave on a square",
              2,
              {"standard"},
              .smooth = true},
     .defaults = {.n = 100, .end_time = 1},
     .breaking_time = 5,
     .fixed_gamma = 3,
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 3},
     .outline = {.kind = SILW_SHAPE_RECTANGLE, .lower = {0, 0}, .upper = {4 * M_PI, 4 * M_PI}},
     .unit = 4 * M_PI,
     .at = isentropic_at},
    {.info = {"isentropic-disk",
              "Example 6: a steepening wave on a disk",
              2,
              {"standard"},
              .smooth = true},
     .defaults = {.n = 100, .end_time = 1},
     .breaking_time = 5,
     .fixed_gamma = 3,
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 3},
     .outline = {.kind = SILW_SHAPE_DISK, .radius = 1.5 * M_PI},
     .unit = 4 * M_PI,
     .at = isentropic_at},
    {.info = {"cylinder", "Example 7: a cylinder in a Mach 3 stream", 2, {"standard"}},
     .defaults = {.n = 40, .end_time = 15},
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
     .outline = {.kind = SILW_SHAPE_RECTANGLE, .lower = {-4, 0}, .upper = {0, 6}},
     .unit = 1,
     .at = cylinder_at,
     .describe = cylinder},
    {.info = {"double-mach",
              "Example 8: a Mach 10 shock on a 30 degree wedge",
              2,
              {"wedge", "aligned"}},
     .defaults = {.n = 320, .end_time = 0.2},
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
     .outline = {.kind = SILW_SHAPE_POLYGON},
     .unit = 1,
     .at = double_mach_at,
     .describe = double_mach},
    {.info.name = NULL}};
