#include "questions/flows/curves.h"

#include <math.h>
#include <string.h>

/* Marching squares. A cell is named by its lower left node. Its corners count anticlockwise from
 * there, and side k runs from corner k to the next. A contour keeps the higher values on its left,
 * so it enters by a side that runs from high to low, and leaves by one that runs from low to high.
 */
typedef struct {
    const silw_mesh *mesh;
    const double *values;
    double level;
    ptrdiff_t corners[4], beyond[4]; /* from a cell: its corners, and the cell past each side */
    unsigned char *entered;          /* by cell, a bit for each side */
} squares;

static bool is_whole(const squares *s, ptrdiff_t cell)
{
    const double *v = s->values + cell;
    return !isnan(v[0] + v[s->corners[1]] + v[s->corners[2]] + v[s->corners[3]]);
}

static bool is_high(const squares *s, ptrdiff_t cell, int corner)
{
    return s->values[cell + s->corners[corner % 4]] > s->level;
}

static silw_point crossing(const squares *s, ptrdiff_t cell, int side)
{
    const ptrdiff_t from = cell + s->corners[side], to = cell + s->corners[(side + 1) % 4];
    const silw_point a = silw_mesh_point(s->mesh, (size_t)from);
    const silw_point b = silw_mesh_point(s->mesh, (size_t)to);
    const double share = (s->level - s->values[from]) / (s->values[to] - s->values[from]);
    return (silw_point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static void follow(pen *out, const squares *s, ptrdiff_t cell, int side)
{
    out->move(out, crossing(s, cell, side));
    while (is_whole(s, cell) && !(s->entered[cell] & 1U << side)) {
        s->entered[cell] |= (unsigned char)(1U << side);
        do
            side = (side + 1) % 4;
        while (!is_high(s, cell, side + 1));
        out->move(out, crossing(s, cell, side));
        cell += s->beyond[side];
        side = (side + 2) % 4;
    }
    out->lift(out);
}

void trace_contours(pen *out, const silw_mesh *mesh, const double *values, double level,
                    unsigned char *scratch)
{
    const ptrdiff_t nx = mesh->nx;
    const squares s = {
        mesh, values, level, {0, 1, nx + 1, nx}, {-nx, 1, nx, -1}, memset(scratch, 0, mesh->plane)};
    /* First the lines that start at the edge of the domain. What is left is closed. */
    for (int closed = 0; closed < 2; closed++) {
        for (ptrdiff_t cell = nx; cell < nx * (mesh->ny - 2); cell++) {
            if (!is_whole(&s, cell))
                continue;
            for (int side = 0; side < 4; side++)
                if (is_high(&s, cell, side) && !is_high(&s, cell, side + 1) &&
                    !(s.entered[cell] & 1U << side) &&
                    (closed || !is_whole(&s, cell + s.beyond[side])))
                    follow(out, &s, cell, side);
        }
    }
}

/* `from`, moved by `length` in the direction of the flow at `place`. */
static bool drift(silw_point *to, const silw_flow *flow, silw_point from, silw_point place,
                  double length)
{
    double state[SILW_STATE_SIZE];
    if (!silw_flow_sample(state, flow, place))
        return false;
    const double u = state[SILW_VELOCITY_X], v = state[SILW_VELOCITY_Y], speed = hypot(u, v);
    if (speed == 0)
        return false;
    *to = (silw_point){from.x + length * u / speed, from.y + length * v / speed};
    return true;
}

/* The midpoint rule, in steps of half a cell. */
void trace_streamline(pen *out, const silw_flow *flow, silw_point seed)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    const double step = fmin(mesh->dx, mesh->dy) / 2;
    silw_point place = seed, middle;
    for (int k = 0; k < 8 * (mesh->nx + mesh->ny); k++) {
        if (!drift(&middle, flow, place, place, step / 2))
            break;
        out->move(out, place);
        if (!drift(&place, flow, place, middle, step))
            break;
    }
    out->lift(out);
}
