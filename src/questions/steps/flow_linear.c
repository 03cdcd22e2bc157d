/* The linear scheme that a flow method reduces to on small smooth data, from <silw/flow_study.h>.
 */
#include <silw/flow_study.h>

#include <float.h>
#include <math.h>

#include <silw/assembly.h>
#include <silw/pieces.h>

#include "plane/flow_check.h"

static silw_status create_parts(silw_parts **out, int order, silw_error *error)
{
    const silw_part_choices choices = {.order = order, .family = "upwind", .time = "rk3"};
    return silw_parts_create(out, &choices, error);
}

silw_status silw_flow_method_of_file(silw_flow_method *method, const silw_scheme_file *file,
                                     const char *name, silw_error *error)
{
    const silw_rows_purpose declared = silw_ghost_rows_purpose(file->rows);
    if (file->stencil && silw_stencil_model(file->stencil))
        return SILW_FAIL(error, SILW_EDOMAIN, "%.200s: a flow takes a scheme for advection", name);
    if (declared.kd == 0)
        return SILW_FAIL(
            error, SILW_EDOMAIN,
            "%.200s: a flow needs ghost rows that hold for every C_a and take boundary "
            "data, as 'silw design' writes; for a closure by name give k_d and alpha",
            name);
    const int order = file->stencil ? silw_stencil_order(file->stencil) : declared.order;
    if ((order != 3 && order != 5) ||
        (file->stencil && silw_stencil_first(file->stencil) != -(order + 1) / 2))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "%.200s: a flow takes the closure of an upwind scheme of order 3 or 5",
                         name);
    method->order = order;
    method->kd = declared.kd;
    return SILW_OK;
}

silw_status silw_flow_cfl_limit(double *out, int order, silw_error *error)
{
    silw_parts *parts;
    SILW_TRY(create_parts(&parts, order, error));
    *out = silw_cauchy_limit(parts->stencil, parts->integrator);
    silw_parts_destroy(parts);
    return SILW_OK;
}

static silw_status decide_plane(silw_verdict *out, double *cfl, const silw_case *flow,
                                const silw_flow_method *method, silw_error *error)
{
    plane_flow_verdict found;
    SILW_TRY(plane_check_flow(&found, &flow->problem, &flow->grid, method, TANGENTIAL_USUAL,
                              &(silw_execution){.threads = 1}, error));
    *cfl = found.cfl;
    *out = (silw_verdict){.outcome = found.finding.outcome,
                          .unstable_modes = found.finding.unstable_modes,
                          .offset = found.finding.place.offset,
                          .precision = DBL_MANT_DIG,
                          .reason = found.finding.reason};
    return SILW_OK;
}

/* On a line, waves enter at the left end, and at the right one if it is a wall or has data of its
 * own. Given rows are tried at both; they are a closure of a line, and in the plane they get its
 * verdict at every offset. */
silw_status silw_flow_linear_verdict(silw_verdict *out, double *cfl, const silw_case *flow,
                                     const silw_case_options *options,
                                     const silw_flow_method *method, const silw_closure *rows,
                                     silw_error *error)
{
    const bool line = silw_problem_dimensions(&flow->problem) == 1;
    if (!line && !rows)
        return decide_plane(out, cfl, flow, method, error);
    const silw_shape *shape = flow->problem.shapes;
    const silw_condition_kind right = shape->conditions[shape->condition_count - 1].kind;
    const bool enters_right = right == SILW_CONDITION_WALL ||
                              (shape->condition_count > 1 && right != SILW_CONDITION_OUTFLOW);
    const double h[] = {flow->grid.dx, line ? flow->grid.dx : flow->grid.dy};
    const double offsets[] = {options->ca, options->cb};
    const int ends = line && !enters_right && !rows ? 1 : 2;
    silw_parts *parts;
    SILW_TRY(create_parts(&parts, method->order, error));
    silw_status status = SILW_OK;
    *out = (silw_verdict){.outcome = SILW_STABLE};
    for (int k = 0; k < ends && status == SILW_OK && out->outcome == SILW_STABLE; k++) {
        const silw_closure named = {.kind = method->closure,
                                    .order = method->order,
                                    .kd = method->kd,
                                    .alpha = method->alpha};
        *cfl = fmax(method->cfl * fmin(1, pow(h[k], method->step_power - 1)), SILW_MIN_CFL);
        const silw_scheme scheme = {.stencil = parts->stencil,
                                    .integrator = parts->integrator,
                                    .closure = rows ? *rows : named,
                                    .cfl = *cfl};
        status =
            silw_stability_decide(out, &scheme, line ? offsets[k] : SILW_ALL_OFFSETS,
                                  SILW_METHOD_HALFLINE, &(silw_execution){.threads = 1}, error);
    }
    silw_parts_destroy(parts);
    return status;
}
