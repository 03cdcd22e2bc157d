/* Growth per step, by the power method: the logarithm of the norm, averaged under a Hann window so
 * that the beating of a conjugate pair drops out. */
#include <silw/linear.h>

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "base/control.h"
#include "timestep/batch.h"
#include "timestep/stepper.h"

enum { FIRST_SIZE = 100, LAST_SIZE = 800, MOST_STEPS = 200000, LONGEST_CROSSINGS = 32 };

/* The gain has settled when it changes by less than this, or than a share of its distance below 1:
 * decay needs no more digits than it takes to tell that it is decay. */
#define SETTLED          1e-7
#define SETTLED_IN_DECAY 0.05

/* An implicit method slows short waves down, so a longer step does not shorten a crossing. */
#define FASTEST_CROSSING 4.0

/* A stepper on a ring, or on a half-line whose far half absorbs. */
typedef struct {
    stepper time;
    long double cfl;
    long double *kept; /* the share of each unknown that a step leaves */
    const silw_execution *execution;
} trial;

static void perturb(stepper *time)
{
    uint64_t state = 1;
    for (int i = 0; i < time->rule.steps; i++)
        for (int j = 0; j < time->q.size; j++) {
            state = state * 6364136223846793005U + 1442695040888963407U;
            time->levels[i][j] = (long double)(state >> 40) / (1 << 24) - 0.5L;
        }
}

/* The layer scales the solution itself after each step. A damping term in Q would not do: it makes
 * leapfrog unstable. */
static silw_status trial_init(trial *self, const grid *on, silw_error *error)
{
    self->cfl = on->interior->cfl;
    self->kept = NULL;
    SILW_TRY(stepper_init(&self->time, on, NULL, 0, error));
    self->kept = calloc((size_t)grid_size(on), sizeof *self->kept);
    if (!self->kept)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    for (int j = 0; j < grid_size(on); j++) {
        const long double depth = on->near ? fmaxl(0, 2.0L * j / grid_size(on) - 1) : 0;
        self->kept[j] = expl(-self->cfl * depth * depth);
    }
    perturb(&self->time);
    return SILW_OK;
}

/* Applies the layer, scales all levels back to norm 1, and returns the norm that they had. */
static long double absorb(const trial *self)
{
    const stepper *time = &self->time;
    long double squares = 0;
    for (int i = 0; i < time->rule.steps; i++)
        for (int j = 0; j < time->q.size; j++) {
            const long double u = time->levels[i][j] *= self->kept[j];
            squares += u * u;
        }
    const long double shrink = 1 / sqrtl(squares);
    /* The floor keeps the far nodes of a fast mode clear of slow subnormal arithmetic. */
    for (int i = 0; i < time->rule.steps && squares > 0; i++)
        for (long double *u = time->levels[i]; u < time->levels[i] + time->q.size; u++)
            *u = fabsl(*u) * shrink < sqrtl(LDBL_MIN) ? 0 : *u * shrink;
    return sqrtl(squares);
}

/* The mean gain over the next `steps` steps. */
static silw_status window(double *gain, trial *self, long steps, silw_error *error)
{
    long double weighted = 0, weights = 0;
    for (long i = 0; i < steps; i++) {
        SILW_TRY(control_check(self->execution, error));
        SILW_TRY(stepper_step(&self->time, self->cfl, error));
        const long double norm = absorb(self);
        *gain = norm == 0 ? 0 : INFINITY;
        if (norm == 0 || !isfinite(norm))
            return SILW_OK;
        const double hann = sin(M_PI * ((double)i + 0.5) / (double)steps);
        weighted += hann * hann * logl(norm);
        weights += hann * hann;
    }
    *gain = (double)expl(weighted / weights);
    return SILW_OK;
}

static bool has_settled(double gain, double change)
{
    return !(change > fmax(SETTLED * gain, SETTLED_IN_DECAY * (1 - gain)));
}

static silw_status settle(silw_growth_run *run, trial *self, int size, silw_error *error)
{
    /* The first window lets the perturbation cross the grid, and is thrown away. */
    const long crossing =
        lround(fmin(size / fmin(run->scheme.cfl, FASTEST_CROSSING), MOST_STEPS / 4.0));
    SILW_TRY(window(&run->gain, self, 2 * crossing, error));
    SILW_TRY(window(&run->gain, self, crossing, error));
    run->steps += 3 * crossing;
    run->uncertainty = INFINITY;
    for (long steps = 2 * crossing; !has_settled(run->gain, run->uncertainty) &&
                                    steps <= LONGEST_CROSSINGS * crossing && steps <= MOST_STEPS;
         steps *= 2) {
        const double before = run->gain;
        SILW_TRY(window(&run->gain, self, steps, error));
        run->uncertainty = before == run->gain ? 0 : fabs(before - run->gain);
        run->steps += steps;
    }
    run->n = size - 1;
    return SILW_OK;
}

static silw_status measure_on(silw_growth_run *run, const silw_halfline *problem, int size,
                              const silw_execution *execution, silw_error *error)
{
    const grid on = {&problem->interior, run->periodic ? NULL : &problem->boundary, NULL, size};
    trial self = {.execution = execution};
    silw_status status = trial_init(&self, &on, error);
    if (status == SILW_OK)
        status = settle(run, &self, size, error);
    stepper_clear(&self.time);
    free(self.kept);
    return status;
}

/* On a longer grid the waves that leave it decay more slowly, so decay never settles with N. Two
 * sizes that both decay end the search, unless the gain leaps towards 1 as a slow mode would. */
static silw_status lengthen(silw_growth_run *run, const silw_halfline *problem,
                            const silw_execution *execution, silw_error *error)
{
    SILW_TRY(measure_on(run, problem, FIRST_SIZE, execution, error));
    for (int size = 2 * FIRST_SIZE; size <= LAST_SIZE; size *= 2) {
        const double before = run->gain;
        SILW_TRY(measure_on(run, problem, size, execution, error));
        const double change = before == run->gain ? 0 : fabs(run->gain - before);
        if (run->gain + run->uncertainty < 1 && 1 - run->gain > (1 - before) / 8)
            break;
        run->uncertainty = fmax(run->uncertainty, change);
        if (has_settled(run->gain, change) || run->gain > 1 + 1e4 * run->uncertainty)
            break;
    }
    return SILW_OK;
}

typedef struct {
    batch base;
    silw_growth_run *runs;
} growth_batch;

static silw_status measure(batch *loop, int index, silw_error *error)
{
    silw_growth_run *run = ((growth_batch *)loop)->runs + index;
    silw_halfline *problem;
    SILW_TRY(silw_halfline_create(&problem, &run->scheme, run->offset, error));
    run->steps = 0;
    const silw_status status = run->periodic
                                   ? measure_on(run, problem, LAST_SIZE / 2, loop->execution, error)
                                   : lengthen(run, problem, loop->execution, error);
    silw_halfline_destroy(problem);
    return status;
}

silw_status silw_linear_growth(silw_growth_run *runs, int count, const silw_execution *execution,
                               silw_error *error)
{
    growth_batch loop = {.base.run = measure, .runs = runs};
    return batch_run(&loop.base, count, execution, error);
}
