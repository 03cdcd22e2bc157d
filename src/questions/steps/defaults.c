#include <silw/defaults.h>

#include <math.h>

#include "scheme/scheme.h"

#define ALPHA_END         10.0 /* the paper's */
#define PECLET_END        100.0
#define UNLIMITED_CFL_END 10.0 /* longer steps than this seldom resolve a wave */

enum {
    STEPS_PER_UNIT = 100, /* of alpha and of the CFL number, as in the paper */
    SAMPLE_DIGITS = 12,   /* few enough to drop the rounding of a sum, and more than are typed */
};

const char *silw_default_integrator(const silw_stencil *stencil)
{
    return silw_stencil_is_one_step(stencil) ? "euler" : "rk3";
}

double silw_default_cfl(const silw_stencil *stencil, double cauchy_limit)
{
    if (silw_stencil_fixed_cfl(stencil) > 0)
        return silw_stencil_fixed_cfl(stencil);
    if (cauchy_limit >= SILW_MAX_CFL)
        return 1;
    return cauchy_limit > 0 ? silw_cauchy_cut(cauchy_limit) : SILW_CFL_WITHOUT_LIMIT;
}

silw_closure silw_default_closure(const silw_stencil *stencil, silw_side side)
{
    int order = silw_stencil_order(stencil);
    if (stencil->second)
        order = FLINT_MAX(order, silw_stencil_order(stencil->second));
    order += stencil->data->order;
    const bool has_data =
        stencil->data->has_diffusion ||
        model_has_data(stencil->model, side == SILW_SIDE_OUTFLOW ? side : SILW_SIDE_INFLOW);
    return (silw_closure){.kind = has_data ? SILW_CLOSURE_NEW : SILW_CLOSURE_EXTRAPOLATION,
                          .order = FLINT_MIN(order, SILW_MAX_ORDER)};
}

silw_search silw_default_alpha_search(double offset)
{
    return (silw_search){
        .axis = SILW_AXIS_ALPHA, .hi = ALPHA_END, .step = 1.0 / STEPS_PER_UNIT, .offset = offset};
}

silw_search silw_default_cfl_search(const silw_stencil *stencil, double cauchy_limit, double offset)
{
    if (cauchy_limit >= SILW_MAX_CFL)
        return (silw_search){.axis = SILW_AXIS_CFL,
                             .hi = UNLIMITED_CFL_END,
                             .step = UNLIMITED_CFL_END / STEPS_PER_UNIT,
                             .offset = offset};
    /* A limit under two steps gets a finer grid, or none of its points would be stable. */
    double steps = STEPS_PER_UNIT;
    while (cauchy_limit > 0 && cauchy_limit * steps < 2 && steps * SILW_MIN_CFL < 1)
        steps *= 10;
    const double step = 1 / steps;
    const double last =
        silw_stencil_is_one_step(stencil) ? -silw_stencil_first(stencil) : cauchy_limit;
    return (silw_search){.axis = SILW_AXIS_CFL,
                         .hi = fmin((floor(last / step) + 1) / steps, SILW_MAX_CFL),
                         .step = step,
                         .offset = offset};
}

double silw_default_axis_end(silw_axis axis, double cauchy_limit)
{
    if (axis == SILW_AXIS_CFL && cauchy_limit >= SILW_MAX_CFL)
        return UNLIMITED_CFL_END;
    if (axis == SILW_AXIS_CFL && cauchy_limit > 0)
        return fmin(ceil(10.5 * cauchy_limit) / 10, SILW_MAX_CFL); /* up to a tenth */
    if (axis == SILW_AXIS_PECLET)
        return PECLET_END;
    return axis == SILW_AXIS_ALPHA ? ALPHA_END : 1;
}

void silw_default_samples(double *out, int count, silw_axis axis, double lo, double hi)
{
    const int skipped = lo == 0 && axis != SILW_AXIS_OFFSET;
    for (int i = 0; i < count; i++) {
        const double parts = fmax(count - 1 + skipped, 1);
        const double value = axis == SILW_AXIS_PECLET && lo > 0
                                 ? lo * pow(hi / lo, i / parts)
                                 : lo + (hi - lo) * (i + skipped) / parts;
        const double scale = value > 0 ? pow(10, SAMPLE_DIGITS - 1 - floor(log10(value))) : 1;
        out[i] = round(value * scale) / scale;
        if (axis == SILW_AXIS_OFFSET)
            out[i] = fmin(out[i], SILW_LAST_OFFSET);
    }
}
