/* The contour: the edge of the stability region, cut into arcs on which everything is analytic.
 *
 * An arc is one solution s(t) of z(cfl s) = exp(i pi (middle + half t)), for -1 <= t <= 1. Between
 * them the arcs hold each solution for each angle from 0 to pi once; the rest are conjugates.
 *
 * For the semi-discrete scheme the contour bounds a half disc: up the imaginary axis, and round
 * the rim. */
#ifndef SILW_STABILITY_PROOF_CONTOUR_ARCS_H
#define SILW_STABILITY_PROOF_CONTOUR_ARCS_H

#include "stability/proof/contour/inner_roots.h"

/* s(t) is analytic for complex t up to this modulus. That disc holds the Bernstein ellipse of
 * parameter 4, so each node of an interpolant gains two bits. */
#define PROOF_ARC_MARGIN 2.125

/* With x = middle + half t: z = exp(i pi x); s = i radius x; or s = radius exp(i pi x). */
typedef enum { PROOF_ON_EDGE, PROOF_ON_AXIS, PROOF_ON_RIM } proof_curve;

typedef struct {
    proof_curve curve;
    bool is_squared; /* it starts at a branch point, s = 0, and x = half (1 + t)^2 / 2 */
    double radius, middle, half; /* dyadic, so exact */
    acb_t centre;                /* s(0); or that branch point */
    mag_t reach; /* up to the margin, s(t) is the one solution this close to the centre */
    mag_struct circles[SILW_MAX_GHOSTS]; /* those of proof_separate_roots, for that disc */
} proof_arc;

typedef struct {
    proof_arc *arcs;
    int count;
} proof_contour;

/* Fails for a scheme that has no such arcs. Clear `out` whatever the status. */
silw_status proof_contour_trace(proof_contour *out, const proof_symbol *symbol, silw_error *error);
/* The same for a half disc that holds the symbol's curve and the whole of `region`. */
silw_status proof_contour_trace_axis(proof_contour *out, const proof_symbol *symbol,
                                     const proof_contour *region, silw_error *error);
void proof_contour_clear(proof_contour *contour);

/* s(t) for a real t in [-1, 1]. `roots` was made like symbol->step. */
bool proof_arc_point(acb_t out, proof_roots *roots, const proof_arc *arc,
                     const proof_symbol *symbol, const arb_t t, slong bits);

#endif
