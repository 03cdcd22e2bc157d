/* The edge of the stability region, as the s at which some root z is level exp(i phi).
 *
 * Each of its closed curves, islands included, is a chain of arcs on which phi grows by pi, with
 * |z| > level on their right. Half of the arcs are kept, as many as the time method's degree in mu,
 * and the rest are their mirror images. An arc may end at infinity, for which a large s stands.
 *
 * For a multistep method the one arc is s = rho(z) / (cfl sigma(z)). It may cross itself, or go
 * back the way it came, as leapfrog's does. No matter: the determinant is analytic in z for |z| >
 * 1, and its winding counts the zeros there. */
#ifndef SILW_STABILITY_CONTOUR_EDGE_H
#define SILW_STABILITY_CONTOUR_EDGE_H

#include <float.h>

#include "halfline/symbol.h"

#define EDGE_PI 3.141592653589793238462643383279502884L

/* An island of a smaller radius, relative to |s|, is a speck: rounding s would move |z| on its edge
 * by more than 10^-12. A circle of the second radius holds all of it. */
#define EDGE_SPECK       (1e12L * LDBL_EPSILON)
#define EDGE_SPECK_REACH (4 * EDGE_SPECK)

typedef struct {
    wide s;
    long double phi;
} edge_point;

typedef enum {
    EDGE_OF_REGION,
    /* The imaginary axis, moved right by level - 1: the edge of the semi-discrete scheme. It either
     * goes on to infinity, or is closed on the left by a half circle. */
    EDGE_OF_HALF_PLANE,
    EDGE_OF_HALF_DISC,
} edge_kind;

typedef struct {
    edge_kind kind;
    double level;  /* of the region: |z| over 1 + the time method's tolerance */
    double radius; /* of a half disc */
} edge_shape;

typedef struct {
    edge_shape shape;
    const time_factor *time;
    long double modulus; /* of z on the region's edge */
    double shift;        /* Re s there, for z = exp(mu) with a tolerance */
    int count, speck_count, critical_count;
    bool starts_curve[SILW_MAX_STAGES]; /* of each arc */
    edge_point arcs[SILW_MAX_STAGES];   /* where each begins */
    /* The specks get no arcs, so they count as outside the region. Mirror images are listed. */
    wide specks[SILW_MAX_STAGES];
    /* The s where z' = 0, so that s(phi) would not be smooth there, and their z. */
    wide critical_points[SILW_MAX_WIDTH], critical_values[SILW_MAX_WIDTH];
} edge;

/* Returns NULL, or why the edge of a Runge-Kutta method cannot be followed. The region of
 * z = exp(mu) is the half-plane. */
const char *edge_trace(edge *self, const time_factor *time, edge_shape shape);

/* Returns false where the edge cannot be followed, and edge_obstacle then says why. */
bool edge_advance(edge_point *point, const edge *self, long double phi);
const char *edge_obstacle(const edge *self) __attribute__((returns_nonnull));

/* The direction out of the region, at a point of its edge. */
wide edge_outward(const edge *self, edge_point at);

/* Whether the edge goes nearly straight from one phi to the other. A Runge-Kutta method's turns
 * sharply near a zero of z'. At a small CFL number a multistep method's can sweep through all the
 * interior's waves in a very short step. */
bool edge_is_direct(const edge *self, long double from, long double to);

#endif
