/* Seeded geometries in gas whose speed of sound is 1, for the test and the benchmark of growth. */
#ifndef SILW_TESTS_GEOMETRIES_H
#define SILW_TESTS_GEOMETRIES_H

#include <silw/flow_growth.h>

#include "flow/flows.h"

typedef enum { BOX, CHANNEL, SQUARE_BODY, DISK, DISK_BODY } geometry_kind;

static const char *const geometry_names[] = {"box", "channel", "square body", "disk", "disk body"};

typedef struct {
    geometry_kind kind;
    double angle, mach; /* degrees; the stream runs along a channel */
    silw_point shift;   /* of the nodes from the origin, in cells */
} geometry;

/* Of ten, three are boxes, three channels, two square bodies and two disks. One in seven runs along
 * the grid or its diagonal, and one channel in four is at rest. */
static inline geometry geometry_of(int number)
{
    static const geometry_kind kinds[] = {BOX,     CHANNEL, SQUARE_BODY, DISK,    BOX,
                                          CHANNEL, BOX,     SQUARE_BODY, CHANNEL, DISK_BODY};
    uint64_t seed = 1000 + (uint64_t)number;
    geometry g = {.kind = kinds[number % COUNT(kinds)], .angle = random_uniform(&seed, 0, 90)};
    g.shift = random_grid(&seed, 1).origin;
    if (number % 7 == 6)
        g.angle = 45 * (number / 7 % 2);
    if (g.kind == CHANNEL && random_integer(&seed, 0, 3))
        g.mach = 0.5 * pow(random_uniform(&seed, 0, 1), 2);
    return g;
}

FIELD(uniform_air)
{
    out[SILW_DENSITY] = 1.4;
    out[SILW_VELOCITY_X] = PARAMETER(0);
    out[SILW_VELOCITY_Y] = PARAMETER(1);
    out[SILW_PRESSURE] = 1;
}

/* Refers to itself, and so is not to be copied. */
typedef struct {
    setup flow;
    formula gas;
    silw_point corners[4];
} geometry_setup;

/* A box or a disk is 1 across, and a channel 1.5 by 0.5. A body is 0.4 across, in an open square.
 */
static inline void geometry_set_up(geometry_setup *out, geometry g, int order, int n)
{
    const double c = cos(g.angle * M_PI / 180), s = sin(g.angle * M_PI / 180);
    const bool body = g.kind == SQUARE_BODY || g.kind == DISK_BODY;
    const double x = g.kind == CHANNEL ? 0.75 : body ? 0.2 : 0.5, y = g.kind == CHANNEL ? 0.25 : x;
    for (int k = 0; k < 4; k++) {
        const silw_point p = {k % 3 ? x : -x, k < 2 ? -y : y};
        out->corners[k] = (silw_point){c * p.x - s * p.y, s * p.x + c * p.y};
    }
    out->gas = (formula){{uniform_air}, {g.mach * c, g.mach * s}};
    const silw_shape square = {SILW_SHAPE_RECTANGLE, .lower = {-0.5, -0.5}, .upper = {0.5, 0.5}};
    const silw_shape polygon = {SILW_SHAPE_POLYGON, .vertices = out->corners, .vertex_count = 4};
    const silw_shape walls = g.kind == DISK || g.kind == DISK_BODY ? disk_of(x) : polygon;
    setup *flow = &out->flow;
    setup_init(flow, air, body ? square : walls, &out->gas.field, 1e4);
    flow->shapes[0].condition_count = g.kind == CHANNEL ? 4 : 1;
    if (body)
        setup_add_body(flow, walls, SILW_CONDITION_WALL);
    else
        flow->conditions[0].kind = flow->conditions[2].kind = SILW_CONDITION_WALL;
    flow->grid = (silw_grid){{g.shift.x / n, g.shift.y / n}, 1.0 / n, 1.0 / n};
    flow->method.order = order;
}

static inline silw_flow_growth *setup_growth(const setup *s, const silw_growth_options *options)
{
    silw_flow *flow;
    silw_flow_growth *growth;
    assert_ok(silw_flow_create(&flow, &s->problem, &s->grid, &s->method, &one_thread, &error));
    assert_ok(silw_flow_growth_create(&growth, flow, options, &error));
    silw_flow_destroy(flow);
    return growth;
}

static inline silw_flow_growth *geometry_growth(geometry g, int order, int n,
                                                const silw_growth_options *options)
{
    geometry_setup s;
    geometry_set_up(&s, g, order, n);
    return setup_growth(&s.flow, options);
}

#endif
