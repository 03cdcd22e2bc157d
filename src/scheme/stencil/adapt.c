/* A stencil together with its equation. */
#include <math.h>
#include <stdlib.h>

#include "scheme/parts.h"

static silw_status check_fit(const silw_stencil *stencil, const silw_stencil *second,
                             const silw_model *equation, silw_error *error)
{
    const silw_model_kind kind = silw_model_kind_of(equation);
    const char *name = silw_model_chosen(equation).name;
    if (stencil->is_second != (kind == SILW_MODEL_DIFFUSION))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the equation '%s' needs a stencil for %s, not for %s", name,
                         stencil->is_second ? "u_x" : "u_xx", stencil->is_second ? "u_xx" : "u_x");
    if (second && (kind != SILW_MODEL_CONVECTION_DIFFUSION || !second->is_second))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "only convection-diffusion takes two stencils: for u_x, and for u_xx");
    if (stencil->one_step && kind != SILW_MODEL_ADVECTION)
        return SILW_FAIL(error, SILW_EDOMAIN, "a one-step scheme is written for advection alone");
    if (kind == SILW_MODEL_CONVECTION_DIFFUSION &&
        (stencil->is_compact || (second && second->is_compact)))
        return SILW_FAIL(error, SILW_EDOMAIN, "convection-diffusion takes no compact stencil");
    if (equation && equation->is.splits && stencil->is_compact && !stencil_is_centred(stencil))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "Lax-Friedrichs splitting takes a compact stencil only if it is centred");
    return SILW_OK;
}

static void set_laws(silw_stencil *self)
{
    const equation_settings *is = &self->equation->is;
    const int order = silw_stencil_order(self);
    const bool is_neumann = is->condition == CONDITION_NEUMANN;
    const bool fades = self->second && !is_neumann && silw_stencil_order(self->second) > order;
    for (int side = 0; side < 2; side++)
        self->laws[side].law = (closure_law){.is_parabolic = true,
                                             .is_neumann = is_neumann,
                                             .speed = side == SILW_SIDE_INFLOW ? 1 : -1,
                                             .peclet = is->peclet,
                                             .faded_order = fades ? order + 1 : 0};
}

static silw_status add_members(silw_stencil *self, silw_error *error)
{
    for (int i = 0; i < SILW_PECLET_SAMPLES; i++) {
        const int rest = SILW_PECLET_SAMPLES - 1 - i;
        SILW_TRY(stencil_at_peclet(self->members + i, self,
                                   rest ? (double)(i * i) / (rest * rest) : INFINITY, error));
    }
    return SILW_OK;
}

static silw_status equip(silw_stencil *self, const silw_stencil *second, const silw_model *equation,
                         silw_error *error)
{
    const silw_model_kind kind = silw_model_kind_of(equation);
    if (kind == SILW_MODEL_ADVECTION)
        return SILW_OK;
    SILW_TRY(silw_model_create(&self->equation, equation, NULL, error));
    if (kind == SILW_MODEL_CONVECTION_DIFFUSION && second)
        SILW_TRY(stencil_copy_weights(&self->second, second, error));
    else if (kind == SILW_MODEL_CONVECTION_DIFFUSION)
        SILW_TRY(silw_stencil_create_second(&self->second, SILW_FAMILY_CENTRAL,
                                            (silw_stencil_order(self) + 1) / 2 * 2, error));
    if (equation_is_parabolic(equation))
        set_laws(self);
    return equation->is.peclet < 0 ? add_members(self, error) : SILW_OK;
}

silw_status silw_stencil_adapt(silw_stencil **out, const silw_stencil *stencil,
                               const silw_stencil *second, const silw_model *equation,
                               silw_error *error)
{
    if (!stencil)
        return SILW_FAIL(error, SILW_EDOMAIN, "the stencil is missing");
    second = second ? second : stencil->second;
    SILW_TRY(check_fit(stencil, second, equation, error));
    silw_stencil *self = NULL;
    SILW_TRY(stencil_copy_weights(&self, stencil, error));
    const silw_status status = equip(self, second, equation, error);
    if (status == SILW_OK)
        *out = self;
    else
        silw_stencil_destroy(self);
    return status;
}

silw_status stencil_at_peclet(silw_stencil **out, const silw_stencil *stencil, double peclet,
                              silw_error *error)
{
    silw_model *equation = NULL;
    SILW_TRY(silw_model_create(&equation, stencil->equation,
                               &(silw_model_choices){.peclet = &peclet}, error));
    const silw_status status = silw_stencil_adapt(out, stencil, NULL, equation, error);
    silw_model_destroy(equation);
    return status;
}

silw_status stencil_require_one_peclet(const silw_stencil *stencil, silw_error *error)
{
    if (!stencil || !stencil->members[0])
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN, "this needs one Peclet number, not all of them");
}

silw_status stencil_require_advection(const silw_stencil *stencil, const char *what,
                                      silw_error *error)
{
    if (!stencil || !stencil->equation)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN, "%s is for advection alone, not for %s", what,
                     silw_model_chosen(stencil->equation).name);
}

const silw_model *silw_stencil_model(const silw_stencil *stencil)
{
    return stencil->equation;
}

int silw_stencil_reach(const silw_stencil *stencil, silw_side side)
{
    const int upwind = -stencil->first, downwind = silw_stencil_last(stencil);
    const int own = side == SILW_SIDE_INFLOW ? upwind : downwind;
    const waves *system = equation_waves(stencil->equation);
    if (stencil->second)
        return FLINT_MAX(own, silw_stencil_reach(stencil->second, side));
    if (!system)
        return own;
    const int incoming = system->ends[side].incoming;
    if (stencil->equation->is.splits || (incoming > 0 && incoming < system->moving))
        return FLINT_MAX(upwind, downwind);
    return incoming ? upwind : downwind;
}
