#include <silw/ends.h>

#include <float.h>
#include <math.h>

#include "scheme/time/integrator.h"

/* Points per unit; past it the refined edges themselves are given. */
#define FINEST_GRID 1e12

/* Finer than any step, and so makes 61 steps of 0.01 the double 0.61. */
#define NEIGHBOUR_GRID 1e9

/* A mode further inside |z| = 1 is not the one that crossed it. */
#define NEAR_UNIT_GAIN 1e-3

void silw_interval_ends(double out[2], const silw_interval *interval, double step)
{
    const double lo = interval->lo.at, hi = interval->hi.at;
    out[0] = interval->lo.grid;
    out[1] = interval->hi.grid;
    for (int finer = 1; !(out[0] <= out[1]); finer++) {
        const double per_unit = pow(10, ceil(-log10(step)) + finer);
        if (!(per_unit >= DBL_MIN && per_unit <= FINEST_GRID)) {
            out[0] = lo;
            out[1] = hi;
            return;
        }
        out[0] = ceil(lo * per_unit) / per_unit;
        out[1] = floor(hi * per_unit) / per_unit;
    }
}

double silw_interval_neighbour(const silw_interval *interval, silw_end end, double step)
{
    const bool is_upper = end == SILW_END_UPPER;
    const silw_edge *edge = is_upper ? &interval->hi : &interval->lo;
    double index = round(edge->grid / step) + (is_upper ? 1 : -1);
    if (isnan(edge->grid))
        index = is_upper ? ceil(edge->at / step) : floor(edge->at / step);
    const double neighbour = round(index * step * NEIGHBOUR_GRID) / NEIGHBOUR_GRID;
    return edge->is_open || neighbour <= 0 ? NAN : neighbour;
}

const char *silw_edge_cause(const silw_edge *edge)
{
    if (edge->is_open)
        return "end of the search";
    if (edge->verdict.outcome == SILW_INTERIOR_UNSTABLE)
        return "Cauchy limit";
    return edge->verdict.outcome == SILW_UNDECIDED ? "no verdict beyond" : "boundary mode";
}

silw_status silw_edge_mode(silw_mode *out, const silw_edge *edge, const silw_scheme *scheme,
                           const silw_search *search, const silw_execution *execution,
                           silw_error *error)
{
    *out = (silw_mode){{NAN, NAN}, NAN, NAN, NAN};
    if (edge->is_open || edge->verdict.outcome == SILW_INTERIOR_UNSTABLE)
        return SILW_OK;
    silw_scheme outside = *scheme;
    if (search->axis == SILW_AXIS_ALPHA)
        outside.closure.alpha = edge->beyond;
    else
        outside.cfl = edge->beyond;
    silw_modes found;
    SILW_TRY(
        silw_modes_find(&found, &outside, edge->verdict.offset, search->method, execution, error));
    if (found.count &&
        found.modes[0].gain >= 1 - NEAR_UNIT_GAIN - 2 * scheme->integrator->rule.tolerance)
        *out = found.modes[0];
    return SILW_OK;
}
