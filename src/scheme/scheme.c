#include "halfline/halfline.h"
#include "scheme/parts.h"

silw_status scheme_check_cfl(double cfl, silw_error *error)
{
    if (cfl >= SILW_MIN_CFL && cfl <= SILW_MAX_CFL)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN, "the CFL number is %g; it must be from %g to %g", cfl,
                     SILW_MIN_CFL, SILW_MAX_CFL);
}

/* Rows that were written for the inflow serve the other end only if the stencil has no direction.
 */
static bool can_mirror(const silw_scheme *scheme)
{
    return scheme->closure.kind == SILW_CLOSURE_ROWS && !scheme->closure.rows->is_for_outflow &&
           stencil_is_centred(scheme->stencil);
}

static silw_status check_system(const silw_scheme *scheme, const waves *system, silw_error *error)
{
    const silw_stencil *stencil = scheme->stencil;
    const int reach = FLINT_MAX(-stencil->first, silw_stencil_last(stencil));
    const bool has_one_direction =
        system->ends[scheme->side].incoming == system->moving && !stencil->equation->is.splits;
    if (system->moving * reach > MAX_ROOTS)
        return SILW_FAIL(error, SILW_ELIMIT,
                         "%d waves reach %d nodes each; the product is at most %d", system->moving,
                         reach, MAX_ROOTS);
    if (scheme->closure.kind == SILW_CLOSURE_ROWS && !has_one_direction &&
        !stencil_is_centred(stencil))
        return SILW_FAIL(
            error, SILW_EDOMAIN,
            "boundary rows serve waves of both directions only with a centred stencil");
    return SILW_OK;
}

static silw_status check_equation(const silw_scheme *scheme, silw_error *error)
{
    const silw_model *equation = scheme->stencil->equation;
    const bool has_rows = scheme->closure.kind == SILW_CLOSURE_ROWS;
    if (equation_waves(equation))
        return check_system(scheme, &equation->waves, error);
    if (has_rows && scheme->stencil->second)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "convection-diffusion takes a closure by name or ghost rows, since "
                         "boundary rows give only one of u_x and u_xx");
    if (has_rows && equation->is.condition == CONDITION_NEUMANN &&
        scheme->closure.rows->penalty.rows)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "a penalty pulls u_0 to Dirichlet data; write a Neumann condition into "
                         "the rows themselves, as in row0 = -2 2");
    return SILW_OK;
}

silw_status silw_scheme_resolve(silw_scheme *out, const silw_scheme *scheme, silw_error *error)
{
    silw_scheme resolved = *scheme;
    const silw_stencil *stencil = scheme->stencil;
    if (!stencil || !scheme->integrator)
        return SILW_FAIL(error, SILW_EDOMAIN, "a scheme needs a stencil and a time integrator");
    if ((unsigned)scheme->side > SILW_SIDE_OUTFLOW)
        return SILW_FAIL(error, SILW_EDOMAIN, "there is no side %d", (int)scheme->side);
    SILW_TRY(scheme_check_cfl(scheme->cfl, error));
    if (stencil->fixed_cfl > 0 && scheme->cfl != stencil->fixed_cfl)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the one-step weights were written for the CFL number %.15g, not %.15g",
                         stencil->fixed_cfl, scheme->cfl);
    if (stencil->one_step && fmpq_poly_degree(scheme->integrator->polynomial) != 1)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "a one-step scheme is its own time integrator: it goes only with euler");
    const int reach = silw_stencil_reach(stencil, scheme->side);
    if (stencil->equation && silw_rows_outflow(scheme->closure.rows))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "only advection takes a closure of its own for the outflow");
    if (!closure_is_given(&scheme->closure) && equation_is_parabolic(stencil->equation))
        resolved.closure.rows = stencil->laws + scheme->side;
    else if (law_of(&scheme->closure)->is_parabolic)
        resolved.closure.rows = NULL;
    if (scheme->side == SILW_SIDE_OUTFLOW && silw_rows_outflow(scheme->closure.rows))
        resolved.closure = *silw_rows_outflow(scheme->closure.rows);
    resolved.closure.ghosts = reach > 0 ? reach : 1;
    SILW_TRY(silw_closure_resolve(&resolved.closure, &resolved.closure, error));
    if (stencil->equation)
        SILW_TRY(check_equation(&resolved, error));
    else if (scheme->side == SILW_SIDE_OUTFLOW && resolved.closure.kind == SILW_CLOSURE_ROWS &&
             resolved.closure.rows && !resolved.closure.rows->is_for_outflow &&
             !can_mirror(&resolved))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the stencil is not centred, so its boundary rows cannot be mirrored; "
                         "give the outflow its own, in an [outflow] section");
    *out = resolved;
    return SILW_OK;
}

/* Whether the far end is the near one in a mirror. */
static bool has_equal_ends(const silw_scheme *resolved)
{
    const silw_stencil *stencil = resolved->stencil;
    const waves *system = equation_waves(stencil->equation);
    if (resolved->closure.kind == SILW_CLOSURE_ROWS)
        return stencil_is_centred(stencil);
    return system ? system->ends[SILW_SIDE_OUTFLOW].is_own
                  : stencil->is_second && stencil_is_centred(stencil);
}

/* With the law of advection, ILW takes every derivative from the data. */
static silw_status close_with_data(silw_scheme *far, silw_error *error)
{
    const int spare = equation_is_parabolic(far->stencil->equation) ? 3 : 0;
    far->closure =
        (silw_closure){.kind = SILW_CLOSURE_ILW,
                       .order = FLINT_MIN(silw_stencil_order(far->stencil) + spare, SILW_MAX_ORDER),
                       .ghosts = FLINT_MAX(silw_stencil_reach(far->stencil, far->side), 1)};
    return silw_closure_resolve(&far->closure, &far->closure, error);
}

silw_status scheme_far_end(silw_scheme *out, const silw_scheme *resolved, silw_error *error)
{
    const bool is_inflow = resolved->side == SILW_SIDE_OUTFLOW;
    *out = *resolved;
    out->side = is_inflow ? SILW_SIDE_INFLOW : SILW_SIDE_OUTFLOW;
    if (resolved->stencil->equation)
        return has_equal_ends(resolved) ? silw_scheme_resolve(out, out, error)
                                        : close_with_data(out, error);
    if (!silw_rows_outflow(resolved->closure.rows) && !can_mirror(resolved))
        out->closure = (silw_closure){
            .kind = is_inflow ? SILW_CLOSURE_ILW : SILW_CLOSURE_EXTRAPOLATION,
            .order = FLINT_MIN(silw_stencil_order(resolved->stencil), SILW_MAX_ORDER)};
    return silw_scheme_resolve(out, out, error);
}

silw_status scheme_open_end(silw_scheme *out, const silw_scheme *resolved, silw_error *error)
{
    SILW_TRY(scheme_far_end(out, resolved, error));
    const bool has_ghosts = out->closure.kind != SILW_CLOSURE_ROWS;
    return equation_waves(out->stencil->equation) && has_ghosts ? close_with_data(out, error)
                                                                : SILW_OK;
}
