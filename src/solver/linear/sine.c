/* The paper's sine problem. */
#include <silw/linear.h>

#include <math.h>

#include "solver/linear/batch.h"
#include "solver/linear/stepper.h"

#define PI        3.141592653589793238462643383279502884L
#define MEAN      0.25L
#define AMPLITUDE 0.5L
#define BLOWN_UP  1e100L

typedef struct {
    stepper grid;
    long double dx;
    long double near;  /* the scheme's boundary: -1 or 1 */
    long double first; /* the position of node 0 */
} sine;

static long double exact_at(const sine *self, int node, long double t)
{
    return MEAN + AMPLITUDE * sinl(PI * (self->first - self->near * node * self->dx - t));
}

static boundary_data data_at(const sine *self, long double t)
{
    const long double per_cell = PI * self->dx;
    /* The two boundaries are one period apart. */
    const long double complex wave = AMPLITUDE * cexpl(I * PI * (self->near - t));
    return (boundary_data){.mean = MEAN,
                           .rate_imag = -per_cell,
                           .wave = {wave, wave},
                           .slope_imag = {-self->near * per_cell, self->near * per_cell}};
}

static void measure(silw_sine_run *run, const sine *self, long double t)
{
    long double largest = 0, sum = 0;
    for (int j = 0; j <= run->n; j++) {
        const long double error = fabsl(self->grid.u[j] - exact_at(self, j, t));
        largest = fmaxl(largest, error);
        sum += error;
    }
    run->error_linf = sum < BLOWN_UP ? (double)largest : INFINITY;
    run->error_l1 = sum < BLOWN_UP ? (double)(sum / (run->n + 1)) : INFINITY;
    run->time_reached = (double)t;
}

static void integrate(silw_sine_run *run, sine *self, long steps)
{
    const long double dt = run->scheme.cfl * self->dx;
    const bool can_shorten = !silw_stencil_is_one_step(run->scheme.stencil);
    for (int j = 0; j <= run->n; j++)
        self->grid.u[j] = exact_at(self, j, 0);
    run->history_count = 0;
    run->error_linf = 0;
    for (run->steps = 0; run->steps < steps && isfinite(run->error_linf);) {
        const long double t = run->steps++ * dt;
        const long double length = run->steps == steps && can_shorten ? run->time - t : dt;
        const boundary_data data = data_at(self, t);
        stepper_step(&self->grid, length / self->dx, &data);
        const bool is_sampled = run->steps * run->history_size / steps > run->history_count;
        if (is_sampled || run->steps == steps || !(fabsl(self->grid.u[0]) < BLOWN_UP))
            measure(run, self, t + length);
        if (is_sampled)
            run->history[run->history_count++] =
                (struct silw_sine_sample){run->time_reached, run->error_linf};
    }
}

static silw_status solve(silw_sine_run *run, silw_error *error)
{
    silw_scheme scheme;
    SILW_TRY(silw_scheme_resolve(&scheme, &run->scheme, error));
    SILW_TRY(closure_check_offset(run->offset, error));
    if (!(run->far_offset >= 0 && run->far_offset <= 1 && run->time > 0))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the far offset must lie in [0, 1], and the time be above 0");
    if (run->n < 1 || run->n > SILW_MAX_LINEAR_NODES)
        return SILW_FAIL(error, SILW_ELIMIT, "N is %d; it must be from 1 to %d", run->n,
                         SILW_MAX_LINEAR_NODES);
    sine self = {.dx = 2 / ((long double)run->n + run->offset + run->far_offset),
                 .near = scheme.side == SILW_SIDE_INFLOW ? -1 : 1};
    self.first = self.near * (1 - run->offset * self.dx);
    const long double steps = fmaxl(1, ceill(run->time / (scheme.cfl * self.dx) - 1e-9L));
    if (!(steps * run->n <= SILW_MAX_LINEAR_WORK))
        return SILW_FAIL(error, SILW_ELIMIT,
                         "%.3Lg steps on %d nodes is over the limit of %g for their product", steps,
                         run->n, SILW_MAX_LINEAR_WORK);
    SILW_TRY(stepper_init(&self.grid, &scheme, STEPPER_BOUNDED, run->n + 1, run->offset,
                          run->far_offset, error));
    integrate(run, &self, (long)steps);
    stepper_clear(&self.grid);
    return SILW_OK;
}

typedef struct {
    batch base;
    silw_sine_run *runs;
} sine_batch;

static silw_status solve_one(batch *loop, int index, silw_error *error)
{
    return solve(((sine_batch *)loop)->runs + index, error);
}

silw_status silw_linear_sine(silw_sine_run *runs, int count, const silw_execution *execution,
                             silw_error *error)
{
    sine_batch loop = {.base.run = solve_one, .runs = runs};
    return batch_run(&loop.base, count, execution, error);
}
