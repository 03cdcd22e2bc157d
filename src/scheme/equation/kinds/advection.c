/* u_t + u_x = 0 */
#include "scheme/equation/model.h"

const equation_kind advection_equation = {
    .name = "advection",
    .noun = "advection",
    .family = SILW_MODEL_ADVECTION,
    .offers = OFFERS_LOW_RANK | OFFERS_PURE_DATA | OFFERS_UNIT_SPEED,
    .has_convection = true,
    .usual_condition = "dirichlet",
    .why_no_condition = "advection takes u at its inflow",
};

const silw_model advection_model = {&advection_equation, &dirichlet_condition, .title = "advection",
                                    .peclet = INFINITY};
