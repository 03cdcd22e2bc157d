/* The fast route, for an explicit stencil with a closure by name.
 *
 * The Kreiss-Lopatinskii determinant, det(I - G M(s)), is split into what depends on s alone and
 * what depends on the closure alone.
 *
 * A closure of order m is plain extrapolation plus a combination of g_k(x) = x^k omega(x), k < kd,
 * that cancels the first kd Taylor coefficients of the interpolant at the boundary. So the
 * determinant is, up to a factor, that of the (kd + 1) x (kd + 1) matrix
 *
 *     | T + B W g    B a |     W[n][p]: the n-th difference at node 0 of the decaying solution
 *     |   -u g     eta^m |              whose m-th difference from ghost r - p is 1
 *
 * B[l][n] turns differences into Taylor coefficients. Column k of g holds the m-th differences of
 * g_k at the ghosts, with zeros at the nodes, and T its Taylor coefficients. The response has a
 * pole of order m at s = 0, where a root kappa = 1 + eta reaches 1. The border keeps that pole, a u
 * / eta^m, apart, so that nothing cancels.
 *
 * In an equation with u_xx, B and T hold the b_k in place of Taylor coefficients. In a system the
 * outgoing waves do not depend on the incoming ones, so the determinant is a product: one such
 * block for each incoming wave, and F(1)^m for each that is extrapolated. */
#ifndef SILW_STABILITY_CONTOUR_PANEL_H
#define SILW_STABILITY_CONTOUR_PANEL_H

#include <stdatomic.h>

#include "stability/contour/edge.h"
#include "base/memory.h"

enum { PANEL_POINTS = 8, PANEL_SEGMENTS = PANEL_POINTS - 1 };

/* One table entry at every point of a panel. Its error is a few units of rounding times `size`. */
typedef struct {
    _Alignas(64) double re[PANEL_POINTS];
    double im[PANEL_POINTS];
    double size[PANEL_POINTS];
} panel_entry;

/* What it leaves out, for pairs of doubles. */
typedef struct {
    _Alignas(64) double re[PANEL_POINTS];
    double im[PANEL_POINTS];
} panel_rest;

/* Points s, with the part that depends on s alone. */
typedef struct panel {
    int order, r, blocks;
    int count; /* of the points in use; on the edge, all */
    symbol_point points[PANEL_POINTS];
    int number;           /* on the edge: of the contour's panel that it is, or is a part of */
    long double from, to; /* on the edge: the points are evenly spaced in phi */
    bool is_rough; /* a branch point is near, so curvature says little of what lies between */
    _Atomic(struct panel *) halves[2]; /* made when first needed */
    struct panel *twins[2];            /* see contour_twin */
    double epsilon[PANEL_POINTS];      /* the unit of rounding, in pairs of doubles */
    panel_rest *rests;
    /* Rows W a, and then -u eta^m: (order + 1) x (r + 1) in each block. The factor is last. */
    panel_entry table[];
} panel;

/* The number of blocks; and the r of their fields, or 0 if they differ in it. */
int panel_blocks(const symbol *interior);
int panel_r(const symbol *interior);

/* The part of the determinant that is in no block. */
wide panel_outside(const symbol *interior, const symbol_point *point, int order);

/* With order 0 a panel holds its points only. NULL when out of memory. */
panel *panel_create(int order, const symbol *interior, memory_watch *memory);
void panel_destroy(panel *self);

/* Its error is a few units of rounding times `size`. */
typedef struct {
    split value;
    double size;
} panel_factor;

/* The part that depends on the closure alone. */
typedef struct {
    int rank;         /* the number of the g_k */
    bool is_balanced; /* until then, row l of B starts at column l */
    long double size; /* det T */
    panel_factor own[SILW_MAX_ORDER][SILW_MAX_ORDER];     /* T */
    panel_factor ghosts[SILW_MAX_ORDER][SILW_MAX_GHOSTS]; /* g, transposed */
    panel_factor taylor[SILW_MAX_ORDER][SILW_MAX_ORDER];  /* B */
} panel_factors;

/* The fractions that the doubles of the closure and its data stand for, and the panels' r. */
typedef struct {
    split offset, alpha, peclet, datum[DATUM_TERMS];
    const boundary_data *data;
    int r;
} panel_parameters;

/* The determinant times size^blocks at a panel's points, and bounds on its rounding error. The last
 * place is padding, for loads that are shifted by one. */
typedef struct {
    _Alignas(64) double re[PANEL_POINTS + 1];
    _Alignas(64) double im[PANEL_POINTS + 1];
    _Alignas(64) double error[PANEL_POINTS + 1];
} panel_values;

#endif
