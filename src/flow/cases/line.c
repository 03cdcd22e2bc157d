/* The cases in one dimension. */
#include "flow/cases/case.h"

double burgers_sine(double mean, double amplitude, double x, double t)
{
    /* Newton's method for the start s of the characteristic: s + amplitude t sin(s) = x - mean t.
     * The equation is Kepler's. Bisection takes over when a step leaves the bracket. */
    const double e = amplitude * t, target = x - mean * t;
    double lo = target - e, hi = target + e, s = target;
    for (int k = 0; k < 100; k++) {
        const double sine = sin(s), cosine = cos(s), residual = s + e * sine - target;
        const double step = -residual / (1 + e * cosine);
        if (fabs(step) < 1e-9) /* what remains after it is of the order of its square */
            return mean + amplitude * (sine + step * cosine);
        *(residual > 0 ? &hi : &lo) = s;
        s = s + step >= lo && s + step <= hi ? s + step : (lo + hi) / 2;
    }
    return mean + amplitude * sin(s);
}

static void advection_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)self;
    state[0] = 0.25 + 0.5 * sin(M_PI * (p.x - t));
}

enum { BURGERS_SMOOTH, BURGERS_SHOCK_IN, BURGERS_SHOCK_OUT };

/* The shocks join 1.5 to 0.5, and so move at speed 1. One comes in at t = 0.5 and the other is
 * gone by then. */
static void burgers_at(const silw_field *self, silw_point p, double t, double *state)
{
    const int variant = options_of(self)->variant;
    if (variant == BURGERS_SMOOTH)
        state[0] = burgers_sine(1, 0.5, M_PI * p.x, M_PI * t);
    else
        state[0] = p.x - t < (variant == BURGERS_SHOCK_IN ? -1.5 : 0.5) ? 1.5 : 0.5;
}

static void burgers(case_storage *self)
{
    self->conditions[1].kind = SILW_CONDITION_OUTFLOW;
    self->shapes[0].condition_count = 2;
}

static void density_wave_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)self;
    set_state(state, 1 - 0.2 * sin(2 * t - p.x), 2, 0, 2);
}

static void isentropic_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)self;
    const double rho = burgers_sine(1, 0.2, p.x, t) / (2 * sqrt(3));
    set_state(state, rho, sqrt(3) * rho, 0, rho * rho * rho);
}

enum { BLAST_WALLS, BLAST_MIRROR };

static void blast_at(const silw_field *self, silw_point p, double t, double *state)
{
    (void)self, (void)t;
    set_state(state, 1, 0, 0, p.x < 0.1 ? 1000 : p.x < 0.9 ? 0.01 : 100);
}

/* With mirror walls the nodes are the centres of n cells, and no closure is involved. */
static void blast(case_storage *self)
{
    silw_case_options *options = &self->formula.options;
    self->view.exact = NULL;
    self->conditions[0].kind = SILW_CONDITION_WALL;
    if (options->variant == BLAST_MIRROR) {
        self->conditions[0].kind = SILW_CONDITION_MIRROR;
        options->ca = options->cb = 0.5;
        options->n--;
    }
}

const case_definition cases_on_line[] = {
    {.info = {"advection", "a sine wave under u_t + u_x = 0", 1, {"standard"}, .smooth = true},
     .defaults = {.n = 80, .ca = 0.0001, .cb = 0.7, .end_time = 1},
     .equation = {.kind = SILW_EQUATION_SCALAR, .linear = {1}},
     .outline = {.kind = SILW_SHAPE_INTERVAL, .lower.x = -1, .upper.x = 1},
     .at = advection_at},
    {.info = {"burgers",
              "Burgers' equation: a sine wave, or a shock that enters or leaves",
              1,
              {"smooth", "shock-in", "shock-out"},
              .smooth = true},
     .defaults = {.n = 80, .ca = 0.0001, .cb = 0.7, .end_time = 0.3},
     .shocked_end_time = 1,
     .breaking_time = 2 / M_PI,
     .equation = {.kind = SILW_EQUATION_SCALAR, .quadratic = {1}},
     .outline = {.kind = SILW_SHAPE_INTERVAL, .lower.x = -1, .upper.x = 1},
     .at = burgers_at,
     .describe = burgers},
    {.info = {"density-wave",
              "Example 1: a density wave in a supersonic stream",
              1,
              {"standard"},
              .smooth = true},
     .defaults = {.n = 80, .ca = 0.0001, .cb = 0.7, .end_time = 1},
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
     .outline = {.kind = SILW_SHAPE_INTERVAL, .lower.x = -M_PI, .upper.x = M_PI},
     .at = density_wave_at},
    {.info = {"isentropic",
              "Example 2: a steepening wave in a sonic stream",
              1,
              {"standard"},
              .smooth = true},
     .defaults = {.n = 160, .ca = 0.0001, .cb = 0.9999, .end_time = 3},
     .breaking_time = 5,
     .fixed_gamma = 3,
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 3},
     .outline = {.kind = SILW_SHAPE_INTERVAL, .lower.x = 0, .upper.x = 2 * M_PI},
     .at = isentropic_at},
    {.info = {"blast",
              "Example 3: two blast waves between walls",
              1,
              {"walls", "mirror"},
              .mirror_variant = BLAST_MIRROR},
     .defaults = {.n = 640, .ca = 0.0001, .cb = 0.7, .end_time = 0.038},
     .equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
     .outline = {.kind = SILW_SHAPE_INTERVAL, .lower.x = 0, .upper.x = 1},
     .at = blast_at,
     .describe = blast},
    {.info.name = NULL}};
