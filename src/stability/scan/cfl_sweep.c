#include "stability/scan/cfl_sweep.h"

#include <math.h>

#include "scheme/cauchy/rays.h"

enum { RAY_STEPS = 16 };

/* The weights of a one-step scheme change with the CFL number, and its modes with them. */
static bool has_fixed_modes(const solver *model)
{
    return !silw_stencil_is_one_step(model->problem.scheme.stencil);
}

bool cfl_sweep_is_convex(const solver *model)
{
    return has_fixed_modes(model) && !rays_obstacle(&model->problem.exact.time, RAYS_ALL);
}

/* While the CFL number is multiplied by anything from 1 to `ratio`. */
static bool keeps_growing(const symbol *interior, const silw_mode *mode, double ratio)
{
    double gains[RAY_STEPS + 1], least = INFINITY, stray = 0;
    for (int i = 0; i <= RAY_STEPS; i++) {
        const double scale = 1 + (ratio - 1) * i / RAY_STEPS;
        double slope;
        gains[i] = symbol_gain(interior, scale * wide_of(mode->s), &slope);
        least =
            fmin(least, gains[i] > FAR_GAIN ? FAR_GAIN : gains[i] - scale * slope * mode->error);
        gains[i] = fmin(gains[i], FAR_GAIN);
        if (i > 1)
            stray = fmax(stray, CURVATURE_STRAY * fabs(gains[i] - 2 * gains[i - 1] + gains[i - 2]));
    }
    return least - stray > symbol_level(interior);
}

static bool has_lasting_mode(const solver *model, const placement *at, double from, double to)
{
    solver local;
    silw_modes found;
    solver_init_varied(&local, model, model->problem.scheme.stencil, from);
    solver_modes(&found, &local, at, false);
    bool lasts = false;
    for (int i = 0; i < found.count && !lasts; i++)
        lasts = keeps_growing(&local.problem.interior, found.modes + i, to / from);
    solver_clear(&local);
    return lasts;
}

static bool keeps_clear(const solver *model, const placement *at, double from, double to,
                        const silw_verdict *known)
{
    solver *three = memory_take(model->problem.memory, 3 * sizeof *three);
    bool holds = three != NULL;
    int made = 0;
    for (; made < 3 && holds; made++) {
        solver_init_varied(three + made, model, model->problem.scheme.stencil,
                           from + (to - from) * made / 2);
        holds = solver_can_search(three + made);
    }
    holds = holds && model->method->holds_between(
                         (const solver *const[]){three, three + 1, three + 2}, at, known);
    while (made > 0)
        solver_clear(three + --made);
    free(three);
    return holds;
}

bool cfl_sweep_holds(const solver *model, const placement *at, double from, double to,
                     const silw_verdict *known)
{
    if (known->outcome == SILW_UNSTABLE && has_fixed_modes(model))
        return has_lasting_mode(model, &(placement){at->closure, known->offset}, from, to);
    return keeps_clear(model, at, from, to, known);
}
