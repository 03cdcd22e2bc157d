/* Let A be the mean over a cell. The nodes hold the cell means of A^-1 u, and the numerical fluxes
 * are the face means of A^-1 f. With A^-1 = 1 + d_x^2 a_x + d_y^2 a_y, where
 *     a_x = -1/24 + 7/5760 d_x^2 + 1/1152 d_y^2,
 * the sum of the nodes exceeds the integral by the flux of (d_x a_x u, d_y a_y u) through the
 * staircase. What is left of A^-1 f - f is the curl of a_y d_y f_x - a_x d_x f_y. */
#include "flow/walls/skin.h"

#include <math.h>

/* An arc is a parabola once the dot product of the normals at its ends is above this: 6 degrees. */
static const double nearly_straight = 0.995;

/* In cells. A corner farther than this from both cuts of an element is cut off by their chord. */
static const double longest_detour = 8;

enum { GAUSS = 3, MOST_HALVINGS = 5, CORNER_STEPS = 4 };
static const double gauss_places[GAUSS] = {0.1127016653792583, 0.5, 0.8872983346207417};
static const double gauss_weights[GAUSS] = {5.0 / 18, 8.0 / 18, 5.0 / 18};

/* Adds `factor` times d_x^i d_y^j at a place. */
static void add_derivative(moments *out, double factor, int i, int j, silw_point place)
{
    double x[SKIN_DEGREE + 1], y[SKIN_DEGREE + 1]; /* the derivatives of each power */
    x[i] = factor * (i == 3 ? 6 : i == 2 ? 2 : 1);
    y[j] = j == 3 ? 6 : j == 2 ? 2 : 1;
    for (int a = i + 1; a <= SKIN_DEGREE; a++)
        x[a] = x[a - 1] * place.x * a / (a - i);
    for (int b = j + 1; b <= SKIN_DEGREE; b++)
        y[b] = y[b - 1] * place.y * b / (b - j);
    for (int b = j; b <= SKIN_DEGREE; b++)
        for (int a = i; a + b <= SKIN_DEGREE; a++)
            out->of[monomial_index(a, b)] += x[a] * y[b];
}

/* Adds `factor` times d_x a_x, or d_y a_y. */
static void add_end_correction(moments *out, double factor, int axis, silw_point place)
{
    add_derivative(out, -factor / 24, !axis, axis, place);
    add_derivative(out, 7 * factor / 5760, 3 * !axis, 3 * axis, place);
    add_derivative(out, factor / 1152, 1 + axis, 2 - axis, place);
}

/* Green's theorem round an element. */
typedef struct {
    moments *out;
    moments *push; /* NULL off the boundary */
    double share, cell;
    silw_point origin, spacing;
} outline;

static silw_point in_cells(const outline *o, silw_point place)
{
    return (silw_point){(place.x - o->origin.x) / o->spacing.x,
                        (place.y - o->origin.y) / o->spacing.y};
}

static silw_point between(silw_point a, silw_point b, double share)
{
    return point_add(a, share, point_add(b, -1, a));
}

/* The parabola through three points, in cells. */
static void add_parabola(const outline *o, silw_point from, silw_point middle, silw_point to)
{
    const silw_point bulge = point_add(middle, -1, between(from, to, 0.5));
    for (int g = 0; g < GAUSS; g++) {
        const double s = gauss_places[g];
        const silw_point p = point_add(between(from, to, s), 4 * s * (1 - s), bulge);
        const silw_point velocity = point_add(point_add(to, -1, from), 4 * (1 - 2 * s), bulge);
        double term = o->share * gauss_weights[g];
        for (int axis = 0; axis < 2 && o->push; axis++)
            add_derivative(&o->push[axis], term * (axis ? -velocity.x : velocity.y), 0, 0, p);
        term *= velocity.y;
        for (int b = 0; b <= SKIN_DEGREE; b++) {
            double power = term;
            for (int a = 0; a + b <= SKIN_DEGREE; a++) {
                power *= p.x;
                o->out->of[monomial_index(a, b)] += power / (a + 1);
            }
            term *= p.y;
        }
    }
}

static void add_segment(const outline *o, silw_point from, silw_point to)
{
    add_parabola(o, from, between(from, to, 0.5), to);
}

static void add_chord(const outline *o, silw_point from, silw_point to)
{
    add_segment(o, in_cells(o, from), in_cells(o, to));
}

/* Along one piece of boundary. */
static void add_arc(const outline *o, const projection *from, const projection *to)
{
    projection start = *from, ends[MOST_HALVINGS + 1] = {*to};
    for (int top = 0; top >= 0;) {
        const projection *end = &ends[top];
        const silw_point chord = point_add(end->point, -1, start.point);
        const double bend = point_dot(start.normal, end->normal);
        silw_point guess = point_add(start.point, 0.5, chord);
        if (bend < 0) /* the middle of the chord may be nearer to the rest of the piece */
            guess = point_add(guess, copysign(0.5, start.curvature), point_turn(chord));
        const projection middle = geometry_project_again(&start, guess, o->cell);
        if (bend < nearly_straight && top < MOST_HALVINGS &&
            hypot(chord.x, chord.y) > o->cell / (1 << MOST_HALVINGS)) {
            ends[++top] = middle;
            continue;
        }
        add_parabola(o, in_cells(o, start.point), in_cells(o, middle.point),
                     in_cells(o, end->point));
        start = ends[top--];
    }
}

static bool is_near(const outline *o, silw_point a, silw_point b)
{
    return hypot(a.x - b.x, a.y - b.y) < longest_detour * o->cell;
}

/* Through the vertices between two edges of a polygon. False if one of them is far away. */
static bool add_edges(const outline *o, const projection *from, const projection *to)
{
    const silw_point *vertices = from->shape->vertices;
    const int count = from->shape->vertex_count;
    const silw_point edge =
        point_add(vertices[(from->piece + 1) % count], -1, vertices[from->piece]);
    const bool forward = point_cross(edge, from->normal) > 0;
    const int step = forward ? 1 : count - 1;
    for (int k = from->piece; k != to->piece; k = (k + step) % count)
        if (!is_near(o, vertices[(k + forward) % count], from->point))
            return false;
    silw_point last = from->point;
    for (int k = from->piece; k != to->piece; k = (k + step) % count) {
        add_chord(o, last, vertices[(k + forward) % count]);
        last = vertices[(k + forward) % count];
    }
    add_chord(o, last, to->point);
    return true;
}

/* Through the point where two pieces meet, by Newton's method. False if it is not near. */
static bool add_corner(const outline *o, const projection *from, const projection *to)
{
    projection a = *from, b = *to;
    for (int k = 0; k < CORNER_STEPS; k++) {
        const double along =
            point_dot(point_add(b.point, -1, a.point), b.normal) / point_cross(a.normal, b.normal);
        const silw_point corner = point_add(a.point, along, point_turn(a.normal));
        if (!is_near(o, corner, from->point))
            return false;
        a = geometry_project_again(&a, corner, o->cell);
        b = geometry_project_again(&b, corner, o->cell);
    }
    add_arc(o, from, &a);
    add_chord(o, a.point, b.point);
    add_arc(o, &b, to);
    return true;
}

static void add_boundary(const outline *o, const projection *from, const projection *to)
{
    const bool one_shape = from->shape == to->shape;
    if (one_shape && from->piece == to->piece && from->shape->kind != SILW_SHAPE_POLYGON)
        add_arc(o, from, to);
    else if (!(one_shape && from->shape->kind == SILW_SHAPE_POLYGON ? add_edges(o, from, to)
                                                                    : add_corner(o, from, to)))
        add_chord(o, from->point, to->point);
}

static silw_point unit_step(int direction)
{
    return (silw_point){step_x(direction), step_y(direction)};
}

/* Half a face of the staircase, from its middle to a vertex: the end correction of the sum. */
static void add_half_face(const outline *o, int direction, silw_point middle, silw_point vertex)
{
    const double outward = step_x(direction) + step_y(direction);
    for (int g = 0; g < GAUSS; g++)
        add_end_correction(o->out, -0.5 * o->share * outward * gauss_weights[g], direction % 2,
                           between(middle, vertex, gauss_places[g]));
}

static void add_end_of_line(moments *out, const cut *at, double share)
{
    const double outward = step_x(at->direction);
    for (int g = 0; g < GAUSS; g++)
        add_derivative(out, share * gauss_weights[g] * (at->offset - 0.5), 0, 0,
                       (silw_point){outward * (0.5 + gauss_places[g] * (at->offset - 0.5)), 0});
    add_end_correction(out, -share * outward, 0, (silw_point){outward / 2, 0});
}

void skin_add_element(element_moments *out, const layout *grid, const cut *first, size_t origin,
                      double share)
{
    const silw_mesh *mesh = &grid->mesh;
    if (mesh->dimensions == 1) {
        add_end_of_line(&out->content, first, share);
        return;
    }
    outline o = {
        &out->content,       NULL, share, mesh_cell_size(mesh), silw_mesh_point(mesh, origin),
        {mesh->dx, mesh->dy}};
    const cut *ends[] = {first, &grid->cuts[first->next]};
    silw_point middles[2];
    for (int k = 0; k < 2; k++)
        middles[k] = point_add(in_cells(&o, silw_mesh_point(mesh, ends[k]->node)), 0.5,
                               unit_step(ends[k]->direction));
    const silw_point vertex = point_add(middles[0], 0.5, unit_step(turned(first->direction, 1)));
    add_segment(&o, middles[0], in_cells(&o, first->at.point));
    add_segment(&o, in_cells(&o, ends[1]->at.point), middles[1]);
    add_segment(&o, middles[1], vertex);
    add_segment(&o, vertex, middles[0]);
    for (int k = 0; k < 2; k++)
        add_half_face(&o, ends[k]->direction, middles[k], vertex);
    o.push = out->push;
    add_boundary(&o, &first->at, &ends[1]->at);
}

/* Three parts: the flux across the grid line, from the face to the boundary; the stream function of
 * the rest of A^-1 f; and what makes the two halves of the face's flux unequal. */
void skin_transfer(moments out[2], const cut *at)
{
    const int axis = at->direction % 2;
    const silw_point outward = unit_step(at->direction), along = point_turn(outward);
    const silw_point middle = {outward.x / 2, outward.y / 2};
    const double thickness = at->offset - 0.5;
    out[0] = out[1] = (moments){{0}};
    add_end_correction(&out[0], 1, 1, middle);
    add_end_correction(&out[1], -1, 0, middle);
    for (int g = 0; g < GAUSS; g++) {
        add_derivative(&out[!axis], gauss_weights[g] * thickness * (along.x + along.y), 0, 0,
                       point_add(middle, gauss_places[g] * thickness, outward));
        for (int side = -1; side <= 1; side += 2) {
            const silw_point place = point_add(middle, 0.5 * side * gauss_places[g], along);
            const double factor = 0.25 * side * gauss_weights[g] * (outward.x + outward.y);
            add_derivative(&out[axis], factor, 0, 0, place);
            add_derivative(&out[axis], -factor / 24, 2, 0, place);
            add_derivative(&out[axis], -factor / 24, 0, 2, place);
        }
    }
}
