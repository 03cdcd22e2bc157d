/* u_t + A u_x = 0 with C u given at x = 0, for matrices A and C of the user. */
#include "scheme/equation/model.h"

const equation_kind matrix_system = {
    .name = "system",
    .noun = "systems",
    .family = SILW_MODEL_SYSTEM,
    .offers = OFFERS_LOW_RANK,
    .has_convection = true,
    .is_system = true,
    .why_no_condition = "a system from a matrix has its own",
};
