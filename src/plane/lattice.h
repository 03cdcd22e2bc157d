/* The grid and the stream as a tilted boundary sees them. setting.h defines levels and places. */
#ifndef SILW_PLANE_LATTICE_H
#define SILW_PLANE_LATTICE_H

#include <stdlib.h>

#include "plane/setting.h"

typedef struct {
    int i, j;
} lattice_node;

typedef struct {
    plane_normal normal;
    double offset, aspect;
    silw_point inward; /* the unit normal */
    double rise;       /* the depth from one level to the next */
} lattice;

lattice lattice_of(plane_normal normal, double offset, double aspect);

static inline int lattice_level(const lattice *self, lattice_node n)
{
    return self->normal.p * n.i + self->normal.q * n.j;
}

static inline int lattice_place(const lattice *self, lattice_node n)
{
    return self->normal.p * n.j - self->normal.q * n.i;
}

static inline silw_point lattice_point(const lattice *self, lattice_node n)
{
    return (silw_point){n.i, n.j * self->aspect};
}

/* Negative behind the boundary. */
static inline double lattice_depth(const lattice *self, int level)
{
    return (level + self->offset) * self->rise;
}

/* The node of a level whose place is nearest to 0. */
lattice_node lattice_node_at(const lattice *self, int level);

/* L^2: the places of a level are this far apart. */
static inline int normal_period(plane_normal n)
{
    return n.p * n.p + n.q * n.q;
}

/* The levels in a depth of so many cells. */
static inline int levels_in(double cells, plane_normal normal)
{
    return (int)ceil(cells * sqrt(normal_period(normal)));
}

static inline int normal_size(plane_normal n)
{
    return abs(n.p) > abs(n.q) ? abs(n.p) : abs(n.q);
}

/* The greatest common divisor of the components. */
int normal_divisor(plane_normal n);

typedef struct {
    silw_point velocity;
    double inward;        /* its component along the normal */
    double fastest[2];    /* wave along each axis */
    double dt;            /* of the setting's CFL number */
    silw_condition given; /* what the setting's condition gives there, without data */
} stream;

double stream_speed(const plane_setting *setting);
stream stream_at(const plane_setting *setting, plane_normal normal, double flow_angle);

#endif
