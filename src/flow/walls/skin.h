/* The skin: the signed strip between the staircase of cell faces and the true boundary.
 *
 * The scheme keeps the sum of its nodes, but for the fluxes through the staircase. The integral
 * over the domain is that sum plus the content of the skin, in which the end corrections of the
 * midpoint rule are counted. The cuts divide the skin into elements. For a smooth solution of the
 * equations, the element from a cut to the next one loses through the boundary
 *
 *     (F + F') / 2 + T - T' - d/dt content,
 *
 * where F and F' are the numerical fluxes out through the two faces, and T and T' are the transfers
 * along the skin at the two cuts. Content and transfer are linear in the solution and in its flux,
 * and are given here for each monomial. Lengths are in cells, from the node of a cut. */
#ifndef SILW_FLOW_WALLS_SKIN_H
#define SILW_FLOW_WALLS_SKIN_H

#include "flow/grid/cuts.h"

enum { SKIN_DEGREE = 4, SKIN_TERMS = 15 };

/* The value of a linear form at each monomial x^a y^b. */
typedef struct {
    double of[SKIN_TERMS];
} moments;

/* By total degree, and then by b. */
static inline int monomial_index(int a, int b)
{
    return (a + b) * (a + b + 1) / 2 + b;
}

typedef struct {
    moments content;
    moments push[2]; /* the integral along the boundary, times each part of its outward normal */
} element_moments;

/* Adds `share` of the element that starts at `first`, about the node `origin`. On a line an element
 * is all the skin at one end, and has no push. */
void skin_add_element(element_moments *out, const layout *grid, const cut *first, size_t origin,
                      double share);

/* The transfer at a cut, from the flux along x and from that along y. */
void skin_transfer(moments out[2], const cut *at);

#endif
