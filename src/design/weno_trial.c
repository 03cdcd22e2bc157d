#include "design/weno_trial.h"

#include <math.h>
#include <string.h>

#include <silw/ghost_rows.h>
#include <silw/stability.h>

#include "base/parallel.h"

/* The solver, with the usual choices. */
#define EPSILON 1e-6
#define CFL     0.6

/* The step, and the cells that it has time to cross. What is left must be below a share of it. */
#define STEP         0.01
#define STEP_TIME    (5.0 * NODES)
#define STEP_ALLOWED 0.01

/* The wave starts as 1 + sin(2 pi x / NODES) / 2, and runs for half of the time that it takes to
 * break. Its error may be this many times that with exact ghosts. */
#define WAVE_NUMBER    (2 * M_PI / NODES)
#define WAVE_AMPLITUDE 0.5
#define WAVE_TIME      (0.5 / (WAVE_AMPLITUDE * WAVE_NUMBER))
#define WAVE_ALLOWED   10.0

/* Of a step: the data of the stages take their time derivatives from differences over this. */
#define DIFFERENCE 0.125

enum {
    NODES = 32,
    MARGIN = 3,
    LENGTH = NODES + 2 * MARGIN,
    PHASES = 4, /* of the wave at the boundary */
};
_Static_assert((int)SILW_MAX_NODES <= (int)NODES, "the grid must hold the nodes of any closure");

typedef struct {
    const silw_weights *weights; /* NULL for exact ghosts */
    int order;
    double offset;
    bool is_smooth;
    double phase;
} setting;

/* The data of one step. Each is a value, and its first two derivatives in time. */
typedef struct {
    double given[SILW_MAX_ORDER][3];
    double outside[2 * MARGIN][3]; /* the ghosts, from the left; then those past the last node */
} step_data;

silw_status weno_trial_check(const resolved_scheme *scheme, silw_error *error)
{
    const silw_stencil *stencil = scheme->stencil;
    const int order = silw_stencil_order(stencil);
    SILW_TRY(model_require_unit_speed(scheme->equation, "the WENO trial", error));
    if (stencil->one_step || stencil->is_compact || (order != 3 && order != 5) ||
        stencil->width != order + 1 || stencil->first != -(order + 1) / 2)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the WENO trial is for the upwind stencils of order 3 and 5, which are "
                         "the linear forms of WENO");
    if (scheme->side != SILW_SIDE_INFLOW || closure_kind_of(&scheme->closure)->gives_derivatives)
        return SILW_FAIL(error, SILW_EDOMAIN, "the WENO trial is for ghosts at an inflow");
    return SILW_OK;
}

static double square(double x)
{
    return x * x;
}

/* The value at a face, from the split flux at the nodes round it. f[0] is the node just upwind,
 * and f[way] the one just downwind. */
static double weno3(const double *f, int way)
{
    const double a = f[-way], b = f[0], c = f[way];
    const double w0 = 1 / square(EPSILON + square(b - a)), w1 = 2 / square(EPSILON + square(c - b));
    return (w0 * (3 * b - a) + w1 * (b + c)) / (2 * (w0 + w1));
}

static double weno5(const double *f, int way)
{
    const double a = f[-2 * way], b = f[-way], c = f[0], d = f[way], e = f[2 * way];
    const double beta0 = 13.0 / 12 * square(a - 2 * b + c) + square(a - 4 * b + 3 * c) / 4;
    const double beta1 = 13.0 / 12 * square(b - 2 * c + d) + square(b - d) / 4;
    const double beta2 = 13.0 / 12 * square(c - 2 * d + e) + square(3 * c - 4 * d + e) / 4;
    const double w0 = 1 / square(EPSILON + beta0), w1 = 6 / square(EPSILON + beta1);
    const double w2 = 3 / square(EPSILON + beta2);
    return (w0 * (2 * a - 7 * b + 11 * c) + w1 * (-b + 5 * c + 2 * d) + w2 * (2 * c + 5 * d - e)) /
           (6 * (w0 + w1 + w2));
}

/* The start of the characteristic through (x, t), by Newton's method. */
static double foot_of(const setting *run, double x, double t)
{
    enum { NEWTON_STEPS = 6 };
    double foot = x - t;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const double angle = WAVE_NUMBER * foot + run->phase;
        foot -= (foot + t * (1 + WAVE_AMPLITUDE * sin(angle)) - x) /
                (1 + t * WAVE_AMPLITUDE * WAVE_NUMBER * cos(angle));
    }
    return foot;
}

static double exact_at(const setting *run, double x, double t)
{
    if (!run->is_smooth)
        return 1 + STEP;
    return 1 + WAVE_AMPLITUDE * sin(WAVE_NUMBER * foot_of(run, x, t) + run->phase);
}

/* The first `terms` derivatives in x at the boundary, from the 0th on. As a series in the foot y,
 * d/dx = (1 + t u')^-1 d/dy. */
static void exact_data(double *out, int terms, const setting *run, double t)
{
    const double angle = WAVE_NUMBER * foot_of(run, 0, t) + run->phase;
    double u[SILW_MAX_ORDER], stretch[SILW_MAX_ORDER] = {0}, scale = WAVE_AMPLITUDE;
    for (int k = 0; k < terms; k++, scale *= WAVE_NUMBER / k)
        u[k] = (k == 0) + scale * sin(angle + k * M_PI_2);
    for (int k = 0; k + 1 < terms; k++)
        stretch[k] = (k == 0) + t * (k + 1) * u[k + 1];
    for (int k = 0; k < terms; k++) {
        out[k] = u[0];
        for (int i = 0; i + k + 1 < terms; i++) { /* each pass leaves one term fewer */
            u[i] = (i + 1) * u[i + 1];
            for (int j = 1; j <= i; j++)
                u[i] -= u[i - j] * stretch[j];
            u[i] /= stretch[0];
        }
    }
}

/* From the values before, at and after the start of a step, to those of the three stages. */
static void to_stages(double values[3])
{
    const double now = values[1], first = (values[2] - values[0]) / (2 * DIFFERENCE);
    const double second = (values[2] - 2 * now + values[0]) / square(DIFFERENCE);
    values[0] = now;
    values[1] = now + first;
    values[2] = now + first / 2 + second / 4;
}

static void find_data(step_data *out, const setting *run, double t, double dt)
{
    const int terms = run->weights ? run->weights->derivatives : 0;
    for (int i = 0; i < 3; i++) {
        const double time = t + (i - 1) * DIFFERENCE * dt;
        double given[SILW_MAX_ORDER] = {1 + STEP};
        if (run->is_smooth)
            exact_data(given, terms, run, time);
        for (int k = 0; k < terms; k++)
            out->given[k][i] = given[k];
        for (int p = 0; p < 2 * MARGIN; p++)
            out->outside[p][i] =
                exact_at(run, run->offset + p - MARGIN + (p < MARGIN ? 0 : NODES), time);
    }
    for (int k = 0; k < terms; k++)
        to_stages(out->given[k]);
    for (int p = 0; p < 2 * MARGIN; p++)
        to_stages(out->outside[p]);
}

/* Node j is u[j], with a margin on both sides. The step leaves through copies of the last node. */
static void fill_ghosts(double *u, const setting *run, const step_data *data, int stage)
{
    const silw_weights *weights = run->weights;
    for (int p = 0; p < MARGIN; p++) {
        u[p - MARGIN] = data->outside[p][stage];
        u[NODES + p] = run->is_smooth ? data->outside[MARGIN + p][stage] : u[NODES - 1];
    }
    for (int p = 0; weights && p < (run->order + 1) / 2; p++) {
        double ghost = 0;
        for (int j = 0; j < weights->nodes; j++)
            ghost += weights->interior[p][j] * u[j];
        for (int k = 0; k < weights->derivatives; k++)
            ghost += weights->boundary[p][k] * data->given[k][stage];
        u[-p - 1] = ghost;
    }
}

/* One step of Euler's method, in place. */
static void advance(double *u, int order, double speed, double dt)
{
    double plus[LENGTH], minus[LENGTH], last = 0;
    for (int i = 0; i < LENGTH; i++) {
        plus[i] = u[i - MARGIN] * (u[i - MARGIN] / 2 + speed) / 2;
        minus[i] = u[i - MARGIN] * (u[i - MARGIN] / 2 - speed) / 2;
    }
    for (int j = -1; j < NODES; j++) {
        const double *left = plus + MARGIN + j, *right = minus + MARGIN + j + 1;
        const double flux =
            order == 3 ? weno3(left, 1) + weno3(right, -1) : weno5(left, 1) + weno5(right, -1);
        if (j >= 0)
            u[j] -= dt * (flux - last);
        last = flux;
    }
}

static double largest_error(const double *u, const setting *run, double t)
{
    double largest = 0;
    for (int j = 0; j < NODES; j++) {
        const double error = fabs(u[j] - exact_at(run, run->offset + j, t));
        largest = isfinite(error) ? fmax(largest, error) : INFINITY;
    }
    return largest;
}

/* The largest error: of the wave at any time, and of the step at the end. */
static double solve(const setting *run)
{
    static const double kept[] = {0, 3.0 / 4, 1.0 / 3};
    const double speed = 1 + (run->is_smooth ? WAVE_AMPLITUDE : STEP), dt = CFL / speed;
    const int steps = (int)((run->is_smooth ? WAVE_TIME : STEP_TIME) / dt);
    double storage[LENGTH], *u = storage + MARGIN, old[NODES], largest = 0;
    for (int j = 0; j < NODES; j++)
        u[j] = run->is_smooth ? exact_at(run, run->offset + j, 0) : 1;
    step_data data;
    for (int n = 0; n < steps; n++) {
        if (n == 0 || run->is_smooth)
            find_data(&data, run, n * dt, dt);
        memcpy(old, u, sizeof old);
        for (int stage = 0; stage < 3; stage++) {
            fill_ghosts(u, run, &data, stage);
            advance(u, run->order, speed, dt);
            for (int j = 0; j < NODES; j++)
                u[j] += kept[stage] * (old[j] - u[j]);
        }
        if (run->is_smooth || n == steps - 1)
            largest = fmax(largest, largest_error(u, run, (n + 1) * dt));
    }
    return largest;
}

/* Together the phases bring all of the wave through the boundary. */
static double wave_error(setting run)
{
    double largest = 0;
    run.is_smooth = true;
    for (int i = 0; i < PHASES; i++) {
        run.phase = 2 * M_PI * i / PHASES;
        largest = fmax(largest, solve(&run));
    }
    return largest;
}

/* Ghost rows may leave out the data. Their weights are those that make the rows exact on x^k / k!
 * for k < k_d, as in the linear problem. */
static void add_data(silw_weights *weights, const silw_ghost_rows *rows, double offset)
{
    silw_ghost_accuracy found = {0};
    silw_ghost_rows_accuracy(&found, rows, offset, NULL);
    weights->derivatives = found.order ? FLINT_MIN(found.kd, SILW_MAX_ORDER) : 1;
    for (int p = 0; p < weights->ghosts; p++)
        for (int k = 0; k < weights->derivatives; k++) {
            double missed = pow(offset - p - 1, k);
            for (int j = 0; j < weights->nodes; j++)
                missed -= weights->interior[p][j] * pow(offset + j, k);
            weights->boundary[p][k] = missed / tgamma(k + 1);
        }
}

typedef struct {
    parallel_loop loop;
    const resolved_scheme *scheme;
    weno_trial *out;
    silw_status status[WENO_TRIAL_OFFSETS];
    silw_error errors[WENO_TRIAL_OFFSETS];
} trial_loop;

static void try_offset(parallel_loop *loop, int i)
{
    trial_loop *self = (trial_loop *)loop;
    weno_run *out = self->out->at + i;
    silw_weights weights;
    self->status[i] =
        silw_closure_weights(&weights, &self->scheme->closure, out->offset, self->errors + i);
    if (self->status[i] != SILW_OK)
        return;
    if (closure_is_given(&self->scheme->closure) && !weights.derivatives)
        add_data(&weights, self->scheme->closure.rows, out->offset);
    const setting exact = {NULL, silw_stencil_order(self->scheme->stencil), .offset = out->offset};
    setting closed = exact;
    closed.weights = &weights;
    out->step_left = solve(&closed) / STEP;
    out->smooth_ratio = wave_error(closed) / wave_error(exact);
    out->passes_step = out->step_left <= STEP_ALLOWED;
    out->passes_smooth = out->smooth_ratio <= WAVE_ALLOWED;
}

silw_status weno_trial_run(weno_trial *out, const resolved_scheme *scheme, double lo, double hi,
                           const silw_execution *execution, silw_error *error)
{
    SILW_TRY(weno_trial_check(scheme, error));
    *out = (weno_trial){.count = lo == hi, .at = {{.offset = lo}}};
    for (int i = 0; i < WENO_TRIAL_OFFSETS && lo < hi; i++) {
        const double offset = fmin(i / (WENO_TRIAL_OFFSETS - 1.0), SILW_LAST_OFFSET);
        if (offset >= lo && offset <= hi)
            out->at[out->count++].offset = offset;
    }
    trial_loop self = {{try_offset}, scheme, .out = out};
    SILW_TRY(parallel_run(&self.loop, out->count, execution, 0, 1, error));
    for (int i = 0; i < out->count; i++) {
        if (self.status[i] != SILW_OK)
            return SILW_FAIL(error, self.status[i], "%s", self.errors[i].message);
        out->failures += !weno_run_passes(out->at + i);
    }
    return SILW_OK;
}
