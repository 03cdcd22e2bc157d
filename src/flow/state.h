/* The equations at one node: conserved and primitive variables, and characteristic speeds. */
#ifndef SILW_FLOW_STATE_H
#define SILW_FLOW_STATE_H

#include <math.h>
#include <stddef.h>

#include <silw/problem.h>

/* Primitive variables, or a derivative of them. In the frame of a boundary, U is along the normal
 * into the domain, and V along the tangent a quarter turn anticlockwise from it. */
enum { RHO, U, V, P, VARIABLES };

typedef struct {
    double w[VARIABLES];
} state;

static inline bool is_euler(const silw_equation *equation)
{
    return equation->kind == SILW_EQUATION_EULER;
}

/* fmax and fmin are calls into libm, too slow for a loop over the boundary. */
static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline void scalar_flux(double f[3], const silw_equation *equation, int axis, double u)
{
    if (equation->flux) {
        equation->flux->at(equation->flux, axis, u, f);
        return;
    }
    f[2] = equation->quadratic[axis];
    f[1] = equation->linear[axis] + f[2] * u;
    f[0] = (equation->linear[axis] + 0.5 * f[2] * u) * u;
}

static inline double sound_speed(const silw_equation *equation, const state *s)
{
    return sqrt(equation->gamma * s->w[P] / s->w[RHO]);
}

static inline state state_of(const double w[VARIABLES])
{
    return (state){{w[RHO], w[U], w[V], w[P]}};
}

static inline state state_of_field(const silw_field *field, silw_point place, double t)
{
    state s = {{0}};
    field->at(field, place, t, s.w);
    return s;
}

/* `node` points into the first of the planes of conserved variables. */
static inline state state_read(const silw_equation *equation, const double *node, size_t plane)
{
    if (!is_euler(equation))
        return (state){{node[0]}};
    const double volume = 1 / node[0], u = node[plane] * volume, v = node[2 * plane] * volume;
    const double kinetic = 0.5 * (node[plane] * u + node[2 * plane] * v);
    return (state){{node[0], u, v, (equation->gamma - 1) * (node[3 * plane] - kinetic)}};
}

static inline void state_write(double *node, size_t plane, const silw_equation *equation,
                               const state *s)
{
    const double *w = s->w;
    node[0] = w[RHO];
    if (!is_euler(equation))
        return;
    node[plane] = w[RHO] * w[U];
    node[2 * plane] = w[RHO] * w[V];
    node[3 * plane] = w[P] / (equation->gamma - 1) + 0.5 * w[RHO] * (w[U] * w[U] + w[V] * w[V]);
}

static inline bool state_is_admissible(const silw_equation *equation, const state *s)
{
    if (!is_euler(equation))
        return isfinite(s->w[0]);
    return s->w[RHO] > 0 && s->w[P] > 0 && isfinite(s->w[RHO] + s->w[U] + s->w[V] + s->w[P]);
}

/* Into the frame whose first axis is the unit vector `normal`. */
static inline state state_rotate(state s, silw_point normal)
{
    return (state){{s.w[RHO], normal.x * s.w[U] + normal.y * s.w[V],
                    normal.x * s.w[V] - normal.y * s.w[U], s.w[P]}};
}

static inline state state_rotate_back(state s, silw_point normal)
{
    return state_rotate(s, (silw_point){normal.x, -normal.y});
}

/* The mirror image across the axes that are the bits of `reversed`. */
static inline state state_reverse(state s, unsigned reversed)
{
    s.w[U] = reversed & 1 ? -s.w[U] : s.w[U];
    s.w[V] = reversed & 2 ? -s.w[V] : s.w[V];
    return s;
}

static inline double state_size(const state *s)
{
    return fabs(s->w[RHO]) + fabs(s->w[U]) + fabs(s->w[V]) + fabs(s->w[P]);
}

/* a + factor b */
static inline state state_add(state a, double factor, state b)
{
    for (int c = 0; c < VARIABLES; c++)
        a.w[c] += factor * b.w[c];
    return a;
}

#endif
