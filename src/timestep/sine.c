/* The paper's sine problem, and its like for the other equations. */
#include <silw/linear.h>

#include <math.h>

#include "base/control.h"
#include "scheme/closure/poles.h"
#include "timestep/batch.h"
#include "timestep/stepper.h"

#define BLOWN_UP  1e100L
#define PI        3.141592653589793238462643383279502884L
#define MEAN      0.25L
#define AMPLITUDE 0.5L

/* In an equation with u_xx the data are near their largest at both ends. So is the leading term of
 * the closure's error, which the next term would otherwise hide on a coarse grid. */
#define VALUE_PHASE 1.5L /* where u is given */
#define SLOPE_PHASE 0.1L /* where u_x is */

/* The exact solutions of <silw/linear.h>, as the waves of evolution.h. */
typedef struct {
    int count;
    wave waves[MAX_WAVES];
    long double time_unit; /* the time in which s is counted */
} exact_solution;

/* Adds Im(amplitude exp(i k x + rate t)) to one field, with x from the scheme's boundary. */
static void add_wave(exact_solution *out, int field, wide amplitude, long double k, wide rate,
                     long double cells)
{
    wave *added = out->waves + out->count++;
    const wide slope = I * k * 2 / cells;
    added->rate = rate * out->time_unit;
    added->ends[0].value[field] = amplitude;
    added->ends[0].slope = slope;
    added->ends[1].value[field] = amplitude * cexpl(slope * cells);
    added->ends[1].slope = -slope;
}

/* On an interval of length 2, which has that many cells. */
static void exact_solution_init(exact_solution *out, const resolved_scheme *scheme,
                                long double cells)
{
    const wave_system *system = model_waves(scheme->equation);
    const long double dx = 2 / cells, direction = scheme->side == SILW_SIDE_INFLOW ? 1 : -1;
    *out = (exact_solution){.time_unit = dx};
    if (scheme->data->has_diffusion) {
        const long double nu = dx * dx / (1 + scheme->equation->peclet), a = dx - nu / dx;
        out->time_unit = a + nu;
        const long double phase = scheme->data->order ? SLOPE_PHASE : VALUE_PHASE;
        add_wave(out, 0, -cexpl(I * phase), PI,
                 -PI * (I * direction * a + nu * PI) / out->time_unit, cells);
    } else if (system) {
        for (int f = 0; f < system->moving; f++) {
            const long double speed = exact_to_long_double(fmpq_mat_entry(system->speeds, 0, f));
            add_wave(out, f, -AMPLITUDE * cexpl(I * (f + 1.0L)), PI, -I * PI * direction * speed,
                     cells);
        }
    } else {
        add_wave(out, 0, I * MEAN, 0, 0, cells);
        add_wave(out, 0, -AMPLITUDE, direction * PI, -I * PI, cells);
    }
}

/* At that many cells from the scheme's boundary, and time units from 0. */
static long double exact_solution_at(const exact_solution *self, int field, long double x,
                                     long double t)
{
    long double sum = 0;
    for (const wave *each = self->waves; each < self->waves + self->count; each++)
        if (each->ends->value[field] != 0)
            sum += cimagl(each->ends->value[field] * cexpl(each->ends->slope * x + each->rate * t));
    return sum;
}

typedef struct {
    silw_halfline ends[2];
    grid on;
    stepper time;
    exact_solution exact;
    long double dt;
    bool can_shorten; /* its last step */
    const silw_execution *execution;
} sine;

/* Of unknown `field` of that node. */
static long double exact_at(const sine *self, int node, int field, long double t)
{
    const halfline_boundary *near = self->on.near, *far = self->on.far;
    const bool is_end = node == 0 || node == self->on.nodes - 1;
    const halfline_boundary *end = node == 0 ? near : far;
    const int from_far = self->on.nodes - 1 - node;
    const long double moved = (node < SILW_MAX_ROW_LENGTH ? near->shifts[node] : 0) -
                              (from_far < SILW_MAX_ROW_LENGTH ? far->shifts[from_far] : 0);
    long double sum = 0;
    for (int f = 0; f < self->on.interior->fields; f++) {
        const long double share = (f == field) + (is_end ? end->mixing[field][f] : 0);
        if (share != 0)
            sum += share * exact_solution_at(&self->exact, f, node + moved - near->boundary_at,
                                             t / self->exact.time_unit);
    }
    return sum;
}

static silw_status start_waves(sine *self, silw_error *error)
{
    const int m = self->on.interior->fields;
    SILW_TRY(stepper_init(&self->time, &self->on, self->exact.waves, self->exact.count, error));
    /* A multistep method starts from the exact solution, at t = 0 and before. */
    for (int i = 0; i < self->time.rule.steps; i++) {
        const long double t = (i + 1 - self->time.rule.steps) * self->dt;
        for (int j = 0; j < self->on.nodes * m; j++) {
            const int unknown = grid_unknown(&self->on, j / m, j % m);
            if (unknown >= 0)
                self->time.levels[i][unknown] = exact_at(self, j / m, j % m, t);
        }
        evolution_set_time(self->time.levels[i], &self->time.q, t / self->exact.time_unit);
    }
    return SILW_OK;
}

static void measure(silw_sine_run *run, const sine *self, long double t)
{
    const int m = self->on.interior->fields;
    long double largest = 0, sum = 0;
    for (int j = 0; j < self->on.nodes * m; j++) {
        const int i = grid_unknown(&self->on, j / m, j % m);
        const long double error =
            i < 0 ? 0 : fabsl(stepper_newest(&self->time)[i] - exact_at(self, j / m, j % m, t));
        largest = fmaxl(largest, error);
        sum += error / m;
    }
    run->error_linf = sum < BLOWN_UP ? (double)largest : INFINITY;
    run->error_l1 = sum < BLOWN_UP ? (double)(sum / (run->n + 1)) : INFINITY;
    run->time_reached = (double)t;
}

static silw_status integrate(silw_sine_run *run, sine *self, silw_error *error)
{
    const long double count = fmaxl(1, ceill(run->time / self->dt - 1e-9L));
    if (!(count * run->n <= SILW_MAX_LINEAR_WORK))
        return SILW_FAIL(error, SILW_ELIMIT,
                         "%.3Lg steps on %d nodes is over the limit of %g for their product", count,
                         run->n, SILW_MAX_LINEAR_WORK);
    /* On fewer nodes the rows of the two ends would overlap. */
    const int m = self->on.interior->fields;
    const int least =
        halfline_boundary_width(self->on.near, m) + halfline_boundary_width(self->on.far, m) - 2;
    if (run->n < least)
        return SILW_FAIL(error, SILW_EDOMAIN, "N is %d; this scheme needs %d at least", run->n,
                         least);
    SILW_TRY(start_waves(self, error));
    const long steps = (long)count;
    run->history_count = 0;
    run->error_linf = 0;
    for (run->steps = 0; run->steps < steps && isfinite(run->error_linf);) {
        SILW_TRY(control_check(self->execution, error));
        const long double t = run->steps++ * self->dt;
        const bool is_short = run->steps == steps && self->can_shorten;
        const long double length = is_short ? run->time - t : self->dt;
        SILW_TRY(stepper_step(&self->time,
                              is_short ? length / self->exact.time_unit : run->scheme.cfl, error));
        evolution_set_time(stepper_newest(&self->time), &self->time.q,
                           (t + length) / self->exact.time_unit);
        const bool is_sampled = run->steps * run->history_size / steps > run->history_count;
        if (is_sampled || run->steps == steps || !(fabsl(*stepper_newest(&self->time)) < BLOWN_UP))
            measure(run, self, t + length);
        if (is_sampled)
            run->history[run->history_count++] =
                (struct silw_sine_sample){run->time_reached, run->error_linf};
    }
    return SILW_OK;
}

typedef struct {
    batch base;
    silw_sine_run *runs;
} sine_batch;

static silw_status solve(batch *loop, int index, silw_error *error)
{
    silw_sine_run *run = ((sine_batch *)loop)->runs + index;
    resolved_scheme scheme, far;
    SILW_TRY(scheme_resolve(&scheme, &run->scheme, error));
    SILW_TRY(stencil_require_one_peclet(scheme.stencil, error));
    SILW_TRY(scheme_open_end(&far, &scheme, error));
    SILW_TRY(closure_check_offset(run->offset, error));
    if (!(run->far_offset >= 0 && run->far_offset <= 1 && run->time > 0))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the far offset must lie in [0, 1], and the time be above 0");
    SILW_TRY(poles_check(&scheme.closure, run->offset, error));
    SILW_TRY(poles_check(&far.closure, run->far_offset, error));
    if (run->n < 1 || run->n > SILW_MAX_LINEAR_NODES)
        return SILW_FAIL(error, SILW_ELIMIT, "N is %d; it must be from 1 to %d", run->n,
                         SILW_MAX_LINEAR_NODES);
    sine self = {.can_shorten = !scheme.stencil->one_step && scheme.integrator->rule.steps == 1,
                 .execution = loop->execution};
    halfline_init(self.ends, &scheme, run->offset, HALFLINE_WITH_DATA);
    halfline_init(self.ends + 1, &far, run->far_offset, HALFLINE_OPEN_WITH_DATA);
    self.on =
        (grid){&self.ends->interior, &self.ends[0].boundary, &self.ends[1].boundary, run->n + 1};
    exact_solution_init(&self.exact, &scheme,
                        (long double)run->n - self.on.near->boundary_at - self.on.far->boundary_at);
    self.dt = scheme.cfl * self.exact.time_unit;
    const silw_status status = integrate(run, &self, error);
    stepper_clear(&self.time);
    halfline_clear(self.ends);
    halfline_clear(self.ends + 1);
    return status;
}

silw_status silw_linear_sine(silw_sine_run *runs, int count, const silw_execution *execution,
                             silw_error *error)
{
    sine_batch loop = {.base.run = solve, .runs = runs};
    return batch_run(&loop.base, count, execution, error);
}
