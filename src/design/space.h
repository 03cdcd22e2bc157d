/* The closures of one piece of the offsets, in coordinates that suit an optimiser.
 *
 * The coefficients of scheme/closure/fitted.h are polynomials in C_a, and badly scaled: at order 13
 * some move Q a million times as much as others. Here they are replaced by coordinates x in which
 * the mean square change over the piece of Q, and of its truncation error, is about |x|^2. The
 * closure x = 0 has the smallest weights and truncation error in that sense. */
#ifndef SILW_DESIGN_SPACE_H
#define SILW_DESIGN_SPACE_H

#include <silw/design.h>

#include "scheme/closure/fitted.h"

enum { SPACE_MAX_COLUMNS = SILW_MAX_NODES * (SILW_MAX_DESIGN_DEGREE + 1) };

/* x and the coefficients C are ghosts x columns, by rows. Column l terms + f is for term f times
 * C_a^l, and x = ghost_scale (C - centre) term_scale^T. */
typedef struct {
    const fitted_basis *basis;
    double lo, hi;
    int ghosts, nodes, columns;
    double *centre;
    double *term_scale;                                    /* upper triangular, by rows */
    double ghost_scale[SILW_MAX_GHOSTS * SILW_MAX_GHOSTS]; /* likewise */
} space;

/* `reach_in` is ghosts x ghosts: the weight of ghost p + 1 in row i of Q, at [i][p]. */
bool space_init(space *out, const fitted_basis *basis, const double *reach_in, double lo, double hi,
                int degree);
void space_clear(space *self);

static inline int space_dimension(const space *self)
{
    return self->ghosts * self->columns;
}

/* The space at one offset: G = weights + (ghost_scale^-1 x) directions. */
typedef struct {
    double offset;
    double *weights;    /* ghosts x nodes */
    double *directions; /* columns x nodes */
} space_slice;

/* Point number `i` of parts + 1 Chebyshev points, from lo to hi. */
double space_offset(const space *self, int i, int parts);

/* At a node or a ghost: x^order / order!, less terms that every closure reproduces. */
double space_inexact(const space *self, double offset, int node);

bool space_slice_init(space_slice *out, const space *self, double offset);
void space_slice_clear(space_slice *slice);

/* G, ghosts x nodes. */
void space_weights(double *out, const space *self, const space_slice *slice, const double *x);

/* The gradient in x of a function whose gradient in G is `by_weights`, which is overwritten. */
void space_gradient(double *out, const space *self, const space_slice *slice, double *by_weights);

/* Initialises `out` with the coefficients, each as the shortest decimal that moves no coordinate
 * by more than `tolerance`, once the later coefficients have made up for the earlier ones. */
void space_round(poly_matrix *out, const space *self, const double *x, double tolerance);

#endif
