/* The shapes of a problem, as a picture shows them. */
#include <math.h>
#include <stdlib.h>

#include "questions/flows/figure.h"

enum {
    CIRCLE_POINTS = 720,
    STEPS_ACROSS = 1500, /* a curve is followed in steps of this part of the window */
};

typedef struct {
    silw_point *points;
    int count, room;
} polygon;

/* Along the axes of the picture. Each cut can at most double the points, and cuts alternate between
 * two halves of the memory, which is NULL if there is none. */
static polygon polygon_of(const silw_shape *shape, const view *how)
{
    const silw_point a = shape->lower, b = shape->upper, box[] = {a, {b.x, a.y}, b, {a.x, b.y}};
    const int count = shape->kind == SILW_SHAPE_POLYGON ? shape->vertex_count
                      : shape->kind == SILW_SHAPE_DISK  ? CIRCLE_POINTS
                                                        : COUNT(box);
    const int room = 16 * count + 1;
    polygon out = {calloc(2 * (size_t)room, sizeof *out.points), 0, room};
    for (; out.points && out.count < count; out.count++) {
        const double angle = 2 * M_PI * out.count / count;
        const silw_point on_circle = {shape->centre.x + shape->radius * cos(angle),
                                      shape->centre.y + shape->radius * sin(angle)};
        out.points[out.count] =
            view_place(how, shape->kind == SILW_SHAPE_POLYGON ? shape->vertices[out.count]
                            : shape->kind == SILW_SHAPE_DISK  ? on_circle
                                                              : box[out.count]);
    }
    return out;
}

/* To the box left, right, bottom, top, one side at a time (Sutherland and Hodgman). gnuplot would
 * fill the wrong part of a polygon that leaves the picture. */
static void polygon_cut(polygon *self, const double box[4])
{
    for (int side = 0; side < 4; side++) {
        const polygon old = *self;
        const double sign = side % 2 ? -1 : 1;
        *self = (polygon){old.points + (side % 2 ? -old.room : old.room), 0, old.room};
        for (int k = 0; k < old.count; k++) {
            const silw_point a = old.points[k], b = old.points[(k + 1) % old.count];
            const double from = sign * ((side < 2 ? a.x : a.y) - box[side]);
            const double to = sign * ((side < 2 ? b.x : b.y) - box[side]);
            if (from >= 0)
                self->points[self->count++] = a;
            if (from * to < 0)
                self->points[self->count++] = (silw_point){(b.x * from - a.x * to) / (from - to),
                                                           (b.y * from - a.y * to) / (from - to)};
        }
    }
    self->points[self->count] = self->points[0];
}

/* A body; or the window with a hole in it, joined to a corner and running the other way round. */
static void add_cover(plot *figure, const polygon *edge, const double *w, bool body)
{
    double area = 0;
    for (int k = 0; k < edge->count; k++) {
        const silw_point a = edge->points[k], b = edge->points[k + 1];
        area += (a.x - b.x) * (a.y + b.y);
    }
    for (int k = 0; edge->count && k <= edge->count; k++)
        PLOT_ROW(figure, edge->points[k].x, edge->points[k].y);
    const silw_point corners[] = {{w[0], w[2]}, {w[1], w[2]}, {w[1], w[3]}, {w[0], w[3]}};
    for (int k = 0; !body && k <= 4; k++) {
        const silw_point p = corners[(area > 0 ? 4 - k : k) % 4];
        PLOT_ROW(figure, p.x, p.y);
    }
    if (edge->count || !body)
        plot_break(figure);
}

/* The parts of the edges that no other shape hides. */
static void add_boundary(plot *figure, const polygon *edge, const silw_problem *problem,
                         const view *how)
{
    const double *w = how->window, step = fmax(w[1] - w[0], w[3] - w[2]) / STEPS_ACROSS;
    const view back = {.axis = {how->axis.x, -how->axis.y}};
    bool down = false;
    for (int k = 0; k < edge->count; k++) {
        const silw_point a = edge->points[k], b = edge->points[k + 1];
        const int steps = 1 + (int)(hypot(b.x - a.x, b.y - a.y) / step);
        for (int m = 0; m <= steps; m++) {
            const silw_point p = {a.x + (b.x - a.x) * m / steps, a.y + (b.y - a.y) * m / steps};
            const bool seen = fabs(silw_problem_depth(problem, view_place(&back, p))) < step;
            if (seen && (m || !down))
                PLOT_ROW(figure, p.x, p.y);
            else if (down && !seen)
                plot_break(figure);
            down = seen;
        }
    }
    if (down)
        plot_break(figure);
}

void figure_add_outline(plot *figure, const silw_problem *problem, const view *how)
{
    plot_number(figure, "bottom", how->window[2]);
    plot_number(figure, "top", how->window[3]);
    for (int covers = 0; covers < 2; covers++) {
        plot_begin(figure, covers ? "outside" : "boundary");
        for (int s = 0; s < problem->shape_count; s++) {
            polygon edge = polygon_of(&problem->shapes[s], how);
            figure->definitions.failed |= !edge.points;
            if (!edge.points)
                return;
            polygon_cut(&edge, how->window);
            if (covers)
                add_cover(figure, &edge, how->window, problem->shapes[s].complement);
            else
                add_boundary(figure, &edge, problem, how);
            free(edge.points);
        }
        plot_end(figure);
    }
}
