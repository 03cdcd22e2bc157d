/* Contours, streamlines or the nodes, over the outline of the domain. */
#include <math.h>
#include <string.h>

#include "questions/flows/balance.h"
#include "questions/flows/figure.h"

/* Draws what lies in the window or just beyond it, into the open data block and the rows. */
typedef struct {
    result *out;
    const view *how;
    double slack;
    double level; /* NaN on a streamline */
    int curves;
    bool down;
} tracer;

static bool in_window(const view *how, silw_point p, double slack)
{
    const double *w = how->window;
    return p.x >= w[0] - slack && p.x <= w[1] + slack && p.y >= w[2] - slack && p.y <= w[3] + slack;
}

static void lift(tracer *self)
{
    if (self->down)
        plot_break(&self->out->figure);
    self->down = false;
}

static void move(tracer *self, silw_point to)
{
    const silw_point p = view_place(self->how, to);
    if (!in_window(self->how, p, self->slack)) {
        lift(self);
        return;
    }
    self->curves += !self->down;
    self->down = true;
    PLOT_ROW(&self->out->figure, p.x, p.y, isnan(self->level) ? 0 : self->level);
    result_add_row(self->out, json_pack("{si so sf sf}", "curve", self->curves, "level",
                                        value_number(self->level), "x", p.x, "y", p.y));
}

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

static void follow(tracer *out, const squares *s, ptrdiff_t cell, int side)
{
    move(out, crossing(s, cell, side));
    while (is_whole(s, cell) && !(s->entered[cell] & 1U << side)) {
        s->entered[cell] |= (unsigned char)(1U << side);
        do
            side = (side + 1) % 4;
        while (!is_high(s, cell, side + 1));
        move(out, crossing(s, cell, side));
        cell += s->beyond[side];
        side = (side + 2) % 4;
    }
    lift(out);
}

/* The lines on which `values`, given by index and NaN outside the domain, cross `level`.
 * `scratch` has a byte for each index. */
static void trace_contours(tracer *out, const silw_mesh *mesh, const double *values, double level,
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

/* Downstream from `seed`, until it leaves the domain, stops, or has gone round it a few times. It
 * takes steps of half a cell, by the midpoint rule. */
static void trace_streamline(tracer *out, const silw_flow *flow, silw_point seed)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    const double step = fmin(mesh->dx, mesh->dy) / 2;
    silw_point place = seed, middle;
    for (int k = 0; k < 8 * (mesh->nx + mesh->ny); k++) {
        if (!drift(&middle, flow, place, place, step / 2))
            break;
        move(out, place);
        if (!drift(&place, flow, place, middle, step))
            break;
    }
    lift(out);
}

static void add_contours(tracer *t, const readings *of)
{
    const silw_mesh *mesh = of->mesh;
    const view *how = t->how;
    double *values = result_allocate(t->out, (int)mesh->plane, sizeof *values);
    unsigned char *scratch = result_allocate(t->out, (int)mesh->plane, 1);
    if (!values || !scratch)
        return;
    double lo = INFINITY, hi = -INFINITY;
    for (size_t index = 0; index < mesh->plane; index++) {
        const bool seen = mesh->kinds[index] == SILW_NODE_INTERIOR &&
                          in_window(how, view_place(how, silw_mesh_point(mesh, index)), t->slack);
        values[index] = seen ? reading_at(of, how->shown, index) : NAN;
        lo = fmin(lo, values[index]);
        hi = fmax(hi, values[index]);
    }
    if (!(hi > lo)) { /* nothing to draw, but the colours need a range */
        lo = isfinite(lo) ? lo - 1 : 0;
        hi = lo + 2;
    }
    /* A contour at an extreme would trace the round-off in a uniform state. */
    const double inset = (hi - lo) / (2 * how->contours);
    lo = isnan(how->levels[0]) ? lo + inset : how->levels[0];
    hi = isnan(how->levels[1]) ? hi - inset : how->levels[1];

    plot *figure = &t->out->figure;
    plot_number(figure, "lowest", lo);
    plot_number(figure, "highest", hi);
    plot_number(figure, "levels", how->contours);
    plot_begin(figure, "contours");
    for (int k = 0; k < how->contours; k++) {
        t->level = lo + (hi - lo) * k / (how->contours - 1);
        trace_contours(t, mesh, values, t->level, scratch);
    }
    plot_end(figure);
}

static void add_curves(result *out, const readings *of, const view *how)
{
    static const column columns[] = {
        {.key = "curve"}, {.key = "level"}, {.key = "x"}, {.key = "y"}};
    result_add_columns(out, columns, COUNT(columns));
    tracer t = {.out = out, .how = how, .slack = 2 * hypot(of->mesh->dx, of->mesh->dy)};
    add_contours(&t, of);

    silw_point lower, upper;
    silw_problem_box(&lower, &upper, &of->run->problem->problem);
    t.level = NAN;
    plot_begin(&out->figure, "streamlines");
    for (int k = 0; k < how->streamlines; k++) {
        const double y = lower.y + (upper.y - lower.y) * (k + 0.5) / how->streamlines;
        trace_streamline(&t, of->run->flow, (silw_point){lower.x, y});
    }
    plot_end(&out->figure);
}

static void add_nodes(result *out, const silw_mesh *mesh, const view *how)
{
    static const column columns[] = {{.key = "x"}, {.key = "y"}, {.key = "node"}};
    static const char *const kinds[] = {[SILW_NODE_UNUSED] = "unused",
                                        [SILW_NODE_GHOST] = "ghost",
                                        [SILW_NODE_INTERIOR] = "interior"};
    result_add_columns(out, columns, COUNT(columns));
    plot_number(&out->figure, "cell", fmin(mesh->dx, mesh->dy));
    plot_begin(&out->figure, "nodes");
    for (size_t index = 0; index < (size_t)mesh->nx * (size_t)mesh->ny; index++) {
        const silw_point p = view_place(how, silw_mesh_point(mesh, index));
        if (mesh->kinds[index] == SILW_NODE_UNUSED || !in_window(how, p, 0))
            continue;
        PLOT_ROW(&out->figure, p.x, p.y, mesh->kinds[index] == SILW_NODE_INTERIOR);
        result_add_row(
            out, json_pack("{sf sf ss}", "x", p.x, "y", p.y, "node", kinds[mesh->kinds[index]]));
    }
    plot_end(&out->figure);
}

void figure_of_plane(result *out, const readings *of, const view *how)
{
    /* Inches: the longer side of the window, and the room for labels beside it and about it. */
    static const double longer = 5, beside = 1.7, about = 1;
    const double *w = how->window, shape = (w[3] - w[2]) / (w[1] - w[0]);
    plot *figure = &out->figure;
    figure->script = how->mesh ? "mesh" : "contours";
    figure->width = beside + longer * fmax(fmin(1, 1 / shape), 0.5);
    figure->height = about + longer * fmax(fmin(1, shape), 0.25);
    figure_begin(figure, of, how);
    figure_add_outline(figure, &of->run->problem->problem, how);
    if (!how->mesh)
        fallback_draw(figure, of->run, how);
    if (how->mesh)
        add_nodes(out, of->mesh, how);
    else
        add_curves(out, of, how);
}
