/* A stencil together with its equation. */

#include "scheme/stencil/stencil.h"

static bool takes_two_stencils(const equation_kind *kind)
{
    return kind->has_convection && kind->has_diffusion;
}

static silw_status check_fit(const silw_stencil *stencil, const silw_stencil *second,
                             const silw_model *equation, silw_error *error)
{
    const equation_kind *kind = equation->kind;
    if (stencil->is_second == kind->has_convection)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the equation '%s' needs a stencil for %s, not for %s", kind->name,
                         stencil->is_second ? "u_x" : "u_xx", stencil->is_second ? "u_xx" : "u_x");
    if (second && (!takes_two_stencils(kind) || !second->is_second))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "only convection-diffusion takes two stencils: for u_x, and for u_xx");
    if (stencil->one_step && !model_has_unit_speed(equation))
        return SILW_FAIL(error, SILW_EDOMAIN, "a one-step scheme is written for advection alone");
    if (takes_two_stencils(kind) && (stencil->is_compact || (second && second->is_compact)))
        return SILW_FAIL(error, SILW_EDOMAIN, "%s takes no compact stencil", kind->name);
    if (equation->splits && stencil->is_compact && !stencil_is_centred(stencil))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "Lax-Friedrichs splitting takes a compact stencil only if it is centred");
    return SILW_OK;
}

static void set_data(silw_stencil *self)
{
    const int order = self->second ? silw_stencil_order(self) : 0;
    const bool is_shorter = self->second && silw_stencil_order(self->second) > order;
    for (int side = 0; side < 2; side++) {
        boundary_data *data = self->data + side;
        *data = boundary_data_of(self->model, (silw_side)side);
        data->faded_order = is_shorter && data->order == 0 ? order + 1 : 0;
        self->handles[side].data = data;
    }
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
    SILW_TRY(silw_model_create(&self->own_model, equation, NULL, error));
    self->model = self->own_model;
    if (second) {
        SILW_TRY(stencil_copy_weights(&self->second, second, error));
    } else if (takes_two_stencils(equation->kind)) {
        const int order = (silw_stencil_order(self) + 1) / 2 * 2;
        SILW_TRY(silw_stencil_create_second(&self->second, SILW_FAMILY_CENTRAL, order, error));
    }
    set_data(self);
    return equation->peclet < 0 ? add_members(self, error) : SILW_OK;
}

silw_status silw_stencil_adapt(silw_stencil **out, const silw_stencil *stencil,
                               const silw_stencil *second, const silw_model *equation,
                               silw_error *error)
{
    if (!stencil)
        return SILW_FAIL(error, SILW_EDOMAIN, "the stencil is missing");
    second = second ? second : stencil->second;
    equation = model_or_advection(equation);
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
    SILW_TRY(silw_model_create(&equation, stencil->model, &(silw_model_choices){.peclet = &peclet},
                               error));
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

const silw_model *silw_stencil_model(const silw_stencil *stencil)
{
    return model_has_unit_speed(stencil->model) ? NULL : stencil->model;
}

int silw_stencil_reach(const silw_stencil *stencil, silw_side side)
{
    const int upwind = -stencil->first, downwind = silw_stencil_last(stencil);
    const int own = side == SILW_SIDE_INFLOW ? upwind : downwind;
    const wave_system *system = model_waves(stencil->model);
    if (stencil->second)
        return FLINT_MAX(own, silw_stencil_reach(stencil->second, side));
    if (!system)
        return own;
    const int incoming = system->ends[side].incoming;
    if (stencil->model->splits || (incoming > 0 && incoming < system->moving))
        return FLINT_MAX(upwind, downwind);
    return incoming ? upwind : downwind;
}

/* Takes over `plain`, whose weights are those of u_xx. */
static silw_status adapt_to_diffusion(silw_stencil **out, silw_stencil *plain, silw_error *error)
{
    silw_model *diffusion = NULL;
    plain->is_second = true;
    silw_status status =
        stencil_is_exact_on(plain, 0) && silw_stencil_order(plain) > 0
            ? silw_model_create(&diffusion, NULL, &(silw_model_choices){.name = "diffusion"}, error)
            : SILW_FAIL(error, SILW_EDOMAIN,
                        "the weights are inconsistent: they must give u_xx exactly for 1, x and "
                        "x^2");
    if (status == SILW_OK)
        status = silw_stencil_adapt(out, plain, NULL, diffusion, error);
    silw_stencil_destroy(plain);
    silw_model_destroy(diffusion);
    return status;
}

silw_status silw_stencil_create_second(silw_stencil **out, silw_family family, int order,
                                       silw_error *error)
{
    const int least = family == SILW_FAMILY_COMPACT ? 4 : 2;
    if (family != SILW_FAMILY_CENTRAL && family != SILW_FAMILY_COMPACT)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "diffusion has no direction: its stencil is central or compact");
    if (order < least || order >= SILW_MAX_ORDER || order % 2)
        return SILW_FAIL(error, order >= SILW_MAX_ORDER ? SILW_ELIMIT : SILW_EDOMAIN,
                         "the order is %d; a %s stencil for u_xx has an even order from %d to %d",
                         order, least == 2 ? "central" : "compact", least, SILW_MAX_ORDER - 1);
    silw_stencil *plain = NULL;
    SILW_TRY(stencil_create_centred(&plain, order, 2, family == SILW_FAMILY_COMPACT, error));
    return adapt_to_diffusion(out, plain, error);
}

silw_status stencil_from_second(silw_stencil **out, int first, int width, const fmpq *weights,
                                const fmpq *left, silw_error *error)
{
    silw_stencil *plain = NULL;
    SILW_TRY(left ? stencil_from_compact(&plain, first, width, weights, left, error)
                  : stencil_from_weights(&plain, first, width, weights, 0, error));
    return adapt_to_diffusion(out, plain, error);
}
