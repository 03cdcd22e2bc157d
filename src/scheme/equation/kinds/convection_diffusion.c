/* u_t + a u_x = nu u_xx */
#include "scheme/equation/model.h"

static const kind_parameter peclet = {
    .name = "peclet",
    .placeholder = "X",
    .help = "cell Peclet number a dx / nu (default: 41 samples, 0 to infinity)",
    .noun = "Peclet number",
    .in_title = " at Pe = ",
    .advice = ", whichever way the flow goes",
    .hi = INFINITY,
    .usual = SILW_ALL_PECLETS,
    .can_be_sampled = true,
};

static silw_status pose(silw_model *self, silw_error *error)
{
    (void)error;
    self->peclet = model_number(self, &peclet);
    return SILW_OK;
}

const equation_kind convection_diffusion_equation = {
    .name = "convection-diffusion",
    .noun = "convection-diffusion",
    .family = SILW_MODEL_CONVECTION_DIFFUSION,
    .offers = OFFERS_LOW_RANK,
    .parameters = {&peclet},
    .has_convection = true,
    .has_diffusion = true,
    .last_table_order = 5,
    .usual_condition = "dirichlet",
    .pose = pose,
};
