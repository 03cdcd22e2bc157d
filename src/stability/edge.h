/* The edge of the stability region, as the solutions s of z(cfl s) = level exp(i phi).
 *
 * Each of its closed curves, islands included, is a chain of arcs on which phi grows by pi. They
 * run counterclockwise round the region. The arcs in the upper half-plane are as many as the degree
 * of z, and the rest are their mirror images. */
#ifndef SILW_STABILITY_EDGE_H
#define SILW_STABILITY_EDGE_H

#include "stability/symbol.h"

#define EDGE_PI 3.141592653589793238462643383279502884L

typedef struct {
    wide s;
    long double phi;
} edge_point;

typedef struct {
    double level;
    int count;
    edge_point arcs[SILW_MAX_STAGES]; /* where each begins */
    bool starts_curve[SILW_MAX_STAGES];
} edge;

/* Both return false where the edge crosses itself, so that it cannot be followed. */
bool edge_trace(edge *self, const symbol *interior, double level);
bool edge_advance(edge_point *point, const edge *self, const symbol *interior, long double phi);

/* The direction in which |z| grows. */
wide edge_outward(const symbol *interior, wide s);

#endif
