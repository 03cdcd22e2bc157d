#include "flow/grid/corner.h"

#include <math.h>

/* In radians. A corner turns the normal by `corner_angle` more than the curvature explains. A curve
 * that turns by `sharp_bend` in one cell is a tip too. */
static const double corner_angle = 0.25, sharp_bend = 0.6;

/* A normal with a smaller product of components runs along the grid. */
static const double along_grid = 1e-10;

/* In cells. A closure feeds the misfit of P at a foot back to the nodes beside its ghosts. Past a
 * corner, P is extrapolated along the boundary too, and the feedback can take the wrong sign. Feet
 * any farther from the corner than this would leave it without a condition. */
static const double clearance = 1;

/* A foot is moved by at most so many cells, and not where the sine of the turn is smaller. */
static const double longest_move = 4, least_sine = 0.1;

static bool is_wall(const projection *at)
{
    return at->condition->kind == SILW_CONDITION_WALL;
}

/* The normal of the wall of `at`, or of its image in a fold, beside a probe that is nearest to that
 * mirror. False if the mirror is no fold. */
static bool unfolded_normal(silw_point *out, const layout *grid, const projection *at,
                            const projection *mirror, silw_point probe)
{
    const silw_point n = mirror->normal;
    const int direction = fabs(n.x) > fabs(n.y) ? (n.x < 0 ? EAST : WEST) : n.y < 0 ? NORTH : SOUTH;
    if (!grid->folds[direction] || fabs(n.x * n.y) > along_grid)
        return false;
    const double behind = mirror->depth < 0;
    const silw_point image = point_add(probe, -2 * behind * mirror->depth, n);
    const silw_point own = geometry_project_again(at, image, mesh_cell_size(&grid->mesh)).normal;
    *out = point_add(own, -2 * behind * point_dot(own, n), n);
    return true;
}

corner_kind corner_near(const silw_problem *problem, const layout *grid, const projection *at,
                        double cells)
{
    const silw_mesh *mesh = &grid->mesh;
    if (mesh->dimensions == 1)
        return CORNER_NONE;
    const double cell = mesh_cell_size(mesh), bend = fabs(at->curvature) * cell;
    if (bend > sharp_bend)
        return CORNER_TIP;
    const double least_cosine = cos(atan(cells * bend) + corner_angle);
    const bool oblique = fabs(at->normal.x * at->normal.y) > along_grid;
    corner_kind found = CORNER_NONE;
    for (int side = -1; side <= 1; side += 2) {
        const silw_point probe = point_add(at->point, side * cells * cell, point_turn(at->normal));
        const projection other = geometry_project(problem, probe, cell);
        const bool mirror = is_wall(at) && other.condition->kind == SILW_CONDITION_MIRROR;
        silw_point image;
        if (point_dot(other.normal, at->normal) >= least_cosine ||
            (mirror && unfolded_normal(&image, grid, at, &other, probe) &&
             point_dot(image, at->normal) >= least_cosine))
            continue;
        if (mirror || side * point_cross(at->normal, other.normal) > 0)
            return CORNER_TIP;
        if (is_wall(at) && is_wall(&other))
            found = CORNER_WALLS;
        else if (oblique && found == CORNER_NONE)
            found = CORNER_OPEN;
    }
    return found;
}

/* A quartic on the quarter of a disk lets noise grow. A cubic keeps fifth order in the mean, since
 * a corner has a fixed number of nodes. */
int corner_degree(corner_kind kind, int order)
{
    const int most = kind == CORNER_NONE ? order - 1 : kind == CORNER_TIP ? 2 : 3;
    return most < order - 1 ? most : order - 1;
}

projection corner_keep_off(const silw_problem *problem, const silw_mesh *mesh, projection at)
{
    const double cell = mesh_cell_size(mesh);
    const projection other = geometry_project_other(problem, &at, at.point, cell);
    const double sine = point_cross(at.normal, other.normal);
    if (fabs(sine) < least_sine || (is_wall(&at) && other.condition->kind == SILW_CONDITION_MIRROR))
        return at;
    const double lack = clearance * cell - other.depth / fabs(sine);
    if (lack <= 0 || lack > longest_move * cell)
        return at;
    const silw_point moved = point_add(at.point, copysign(lack, sine), point_turn(at.normal));
    return geometry_project_again(&at, moved, cell);
}
