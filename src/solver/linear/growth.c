/* Growth per step, by the power method: the logarithm of the norm, averaged under a Hann window so
 * that the beating of a conjugate pair drops out. */
#include <silw/linear.h>

#include <math.h>
#include <stdint.h>

#include "solver/linear/batch.h"
#include "solver/linear/stepper.h"

enum { FIRST_SIZE = 100, LAST_SIZE = 800, MOST_STEPS = 200000, LONGEST_CROSSINGS = 32 };

/* The gain has settled when it changes by less than this, or than a share of its distance below 1:
 * decay needs no more digits than it takes to tell that it is decay. */
#define SETTLED          1e-7
#define SETTLED_IN_DECAY 0.05

static void perturb(stepper *grid)
{
    uint64_t state = 1;
    for (int j = 0; j < grid->size; j++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        grid->u[j] = (long double)(state >> 40) / (1 << 24) - 0.5L;
    }
}

/* The mean gain over the next `steps` steps. u is scaled back to norm 1 after each. */
static double window(stepper *grid, double cfl, long steps)
{
    long double weighted = 0, weights = 0;
    for (long i = 0; i < steps; i++) {
        stepper_step(grid, cfl, NULL);
        long double squares = 0;
        for (int j = 0; j < grid->size; j++)
            squares += grid->u[j] * grid->u[j];
        if (squares == 0 || !isfinite(squares))
            return squares == 0 ? 0 : INFINITY;
        /* The floor keeps the far nodes of a fast mode clear of slow subnormal arithmetic. */
        const long double shrink = 1 / sqrtl(squares);
        for (int j = 0; j < grid->size; j++)
            grid->u[j] = fabsl(grid->u[j]) * shrink < 1e-2000L ? 0 : grid->u[j] * shrink;
        const double hann = sin(M_PI * ((double)i + 0.5) / (double)steps);
        weighted -= hann * hann * logl(shrink);
        weights += hann * hann;
    }
    return (double)expl(weighted / weights);
}

static bool has_settled(double gain, double change)
{
    return !(change > fmax(SETTLED * gain, SETTLED_IN_DECAY * (1 - gain)));
}

static silw_status measure_on(silw_growth_run *run, const silw_scheme *scheme, int size,
                              silw_error *error)
{
    stepper grid;
    SILW_TRY(stepper_init(&grid, scheme, run->periodic ? STEPPER_PERIODIC : STEPPER_ABSORBING, size,
                          run->offset, 0, error));
    perturb(&grid);
    /* The first window lets the perturbation cross the grid, and is thrown away. */
    const long crossing = lround(fmin(size / scheme->cfl, MOST_STEPS / 4.0));
    window(&grid, scheme->cfl, 2 * crossing);
    run->gain = window(&grid, scheme->cfl, crossing);
    run->steps += 3 * crossing;
    run->uncertainty = INFINITY;
    for (long steps = 2 * crossing; !has_settled(run->gain, run->uncertainty) &&
                                    steps <= LONGEST_CROSSINGS * crossing && steps <= MOST_STEPS;
         steps *= 2) {
        const double gain = window(&grid, scheme->cfl, steps);
        run->uncertainty = gain == run->gain ? 0 : fabs(gain - run->gain);
        run->gain = gain;
        run->steps += steps;
    }
    run->n = size - 1;
    stepper_clear(&grid);
    return SILW_OK;
}

/* On a longer grid the waves that leave it decay more slowly, so decay never settles with N. Two
 * sizes that both decay end the search, unless the gain leaps towards 1 as a slow mode would. */
static silw_status measure(silw_growth_run *run, silw_error *error)
{
    silw_scheme scheme;
    SILW_TRY(silw_scheme_resolve(&scheme, &run->scheme, error));
    SILW_TRY(closure_check_offset(run->offset, error));
    run->steps = 0;
    if (run->periodic)
        return measure_on(run, &scheme, LAST_SIZE / 2, error);
    SILW_TRY(measure_on(run, &scheme, FIRST_SIZE, error));
    for (int size = 2 * FIRST_SIZE; size <= LAST_SIZE; size *= 2) {
        const double before = run->gain;
        SILW_TRY(measure_on(run, &scheme, size, error));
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

static silw_status measure_one(batch *loop, int index, silw_error *error)
{
    return measure(((growth_batch *)loop)->runs + index, error);
}

silw_status silw_linear_growth(silw_growth_run *runs, int count, const silw_execution *execution,
                               silw_error *error)
{
    growth_batch loop = {.base.run = measure_one, .runs = runs};
    return batch_run(&loop.base, count, execution, error);
}
