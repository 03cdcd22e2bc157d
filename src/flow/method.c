#include <silw/boundary.h>

#include <math.h>

#include <silw/scheme.h>

#include "scheme/closure/closure.h"

silw_status silw_grid_interval(silw_grid *out, double left, double right, int n, double ca,
                               double cb, silw_error *error)
{
    if (n < 1 || !(left < right))
        return SILW_FAIL(error, SILW_EDOMAIN, "a grid needs n >= 1 and left < right");
    if (!(ca >= 0 && ca < 1 && cb >= 0 && cb < 1))
        return SILW_FAIL(error, SILW_EDOMAIN, "C_a and C_b must be in [0, 1), not %g and %g", ca,
                         cb);
    const double dx = (right - left) / (ca + cb + n);
    *out = (silw_grid){.origin = {left + ca * dx, 0}, .dx = dx, .dy = dx};
    return SILW_OK;
}

static silw_flow_method with_defaults(silw_flow_method m, int dimensions)
{
    if (!m.order)
        m.order = 5;
    if (!closure_kind_at(m.closure)->has_kd)
        m.kd = m.order;
    if (!m.kd)
        m.kd = !closure_has_alpha(m.closure) && m.order == 5 ? 3 : 2;
    if (m.alpha == 0)
        m.alpha = dimensions == 1 ? 1 : 1.25;
    if (m.cfl == 0)
        m.cfl = 0.6;
    if (m.step_power == 0)
        m.step_power = 1;
    return m;
}

silw_status silw_flow_method_resolve(silw_flow_method *out, const silw_flow_method *method,
                                     int dimensions, silw_error *error)
{
    const silw_flow_method m = with_defaults(*method, dimensions);
    if (m.order != 3 && m.order != 5)
        return SILW_FAIL(error, SILW_EDOMAIN, "the order of a flow must be 3 or 5, not %d",
                         m.order);
    if (!(closure_kind_at(m.closure)->offers & OFFERS_FLOWS))
        return SILW_FAIL(error, SILW_EDOMAIN, "the closure of a flow must be new, original or ilw");
    if (m.kd < 1 || m.kd > SILW_MAX_FLOW_KD)
        return SILW_FAIL(error, SILW_ELIMIT, "k_d must be 1 to %d for a flow, not %d",
                         SILW_MAX_FLOW_KD, m.kd);
    if (!(m.alpha >= SILW_MIN_ALPHA && m.alpha <= SILW_MAX_ALPHA))
        return SILW_FAIL(error, SILW_EDOMAIN, "alpha must be in [%g, %g], not %g", SILW_MIN_ALPHA,
                         SILW_MAX_ALPHA, m.alpha);
    if (!(m.cfl >= SILW_MIN_CFL && m.cfl <= SILW_MAX_CFL))
        return SILW_FAIL(error, SILW_EDOMAIN, "the CFL number must be in [%g, %g], not %g",
                         SILW_MIN_CFL, SILW_MAX_CFL, m.cfl);
    if (!(m.step_power >= 1 && m.step_power <= 2))
        return SILW_FAIL(error, SILW_EDOMAIN, "the power of h in the time step must be in [1, 2]");
    *out = m;
    return SILW_OK;
}
