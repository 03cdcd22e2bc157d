/* The Euler equations, linearised about a gas of density 1 and sound speed 1. The unknowns are the
 * pressure, the velocity along each axis, and the entropy rho - p. Acoustics is the gas at rest,
 * without the entropy. */
#include "plane/equation.h"

/* It drops out of the linear equations. */
#define GAMMA 1.4

/* Shear and entropy can stand still, so s = 0 is a multiple zero, which an error e in the weights
 * moves by a root of e. This is above that, and is what `growth` resolves by default. */
#define TOLERANCE 1e-4

static void waves(plane_wave out[PLANE_MAX_SIZE], silw_point n)
{
    out[0] = (plane_wave){1, {1, n.x, n.y}, {0.5, 0.5 * n.x, 0.5 * n.y}};
    out[1] = (plane_wave){-1, {1, -n.x, -n.y}, {0.5, -0.5 * n.x, -0.5 * n.y}};
    out[2] = (plane_wave){0, {0, -n.y, n.x}, {0, -n.y, n.x}};
    out[3] = (plane_wave){0, {0, 0, 0, 1}, {0, 0, 0, 1}};
}

#define GAS                                                                                        \
    .unknowns = {"pressure", "velocity_x", "velocity_y", "entropy"}, .sound = 1,                   \
    .tolerance = TOLERANCE, .has_neutral_waves = true, .waves = waves,                             \
    .law = {.kind = SILW_EQUATION_EULER, .gamma = GAMMA}, .rest = {1, 0, 0, 1 / GAMMA},            \
    .primitive = {{1, 0, 0, 1}, {0, 1, 0, 0}, {0, 0, 1, 0}, {1, 0, 0, 0}},                         \
    .dual = {{0, 0, 0, 1}, {0, 1, 0, 0}, {0, 0, 1, 0}, {1, 0, 0, -1}}

const plane_equation plane_acoustics = {
    .name = "acoustics", .size = 3, .usual_condition = "wall", GAS};

const plane_equation plane_euler = {
    .name = "euler", .size = 4, .has_mach = true, .usual_condition = "inflow", GAS};
