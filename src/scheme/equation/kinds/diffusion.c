/* u_t = nu u_xx */
#include "scheme/equation/model.h"

const equation_kind diffusion_equation = {
    .name = "diffusion",
    .noun = "diffusion",
    .family = SILW_MODEL_DIFFUSION,
    .offers = OFFERS_LOW_RANK | OFFERS_PURE_DATA,
    .has_diffusion = true,
    .usual_condition = "dirichlet",
};
