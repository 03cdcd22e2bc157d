/* u_t + a u_x + b u_y = 0, with a^2 + b^2 = 1. */
#include "plane/equation.h"

static void waves(plane_wave out[PLANE_MAX_SIZE], silw_point direction)
{
    (void)direction;
    out[0] = (plane_wave){.right = {1}, .left = {1}};
}

const plane_equation plane_advection = {
    .name = "advection",
    .size = 1,
    .unknowns = {"u"},
    .stream = 1,
    .usual_condition = "state",
    .tolerance = 1e-8, /* well above the rounding of a fit's weights */
    .waves = waves,
    .law = {.kind = SILW_EQUATION_SCALAR},
    .primitive = {{1}},
    .dual = {{1}},
};
