/* p_t + u_x = 0, u_t + p_x = 0 */
#include "scheme/equation/model.h"

/* An outflow takes p, a wall u, and an inflow the incoming wave p + u. */
static silw_status pose(silw_model *self, silw_error *error)
{
    static const double matrix[] = {0, 1, 1, 0}, conditions[][2] = {{1, 0}, {0, 1}, {1, 1}};
    (void)error;
    exact_matrix_init(self->matrix, 2, 2, matrix);
    exact_matrix_init(self->conditions, 1, 2, conditions[1 + self->condition->flow]);
    return SILW_OK;
}

const equation_kind acoustics_equation = {
    .name = "acoustics",
    .noun = "systems",
    .family = SILW_MODEL_SYSTEM,
    .offers = OFFERS_LOW_RANK,
    .has_convection = true,
    .is_system = true,
    .usual_condition = "wall",
    .pose = pose,
};
