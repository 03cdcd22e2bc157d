/* A smooth stand-in for the error of the closures of one piece, with its gradient.
 *
 * The error is that on some probes: the waves of a band, or with no band the power of x that gives
 * the error constant. The ghosts miss a probe u by G u - u_ghosts. That forces the errors e = M g
 * at the nodes, where M holds the solutions that decay or travel inward, and (I - G M) g = G u -
 * u_ghosts. The stand-in is a high norm of e, over the nodes, the probes and the offsets. */
#ifndef SILW_DESIGN_ACCURACY_H
#define SILW_DESIGN_ACCURACY_H

#include <complex.h>

#include "design/band.h"
#include "design/space.h"

enum { ACCURACY_OFFSETS = 33 };

typedef struct {
    const space *space;
    int offsets, probes;
    space_slice slices[ACCURACY_OFFSETS];
    double complex *modes;   /* M of each probe */
    double complex *inexact; /* u at the ghosts and the nodes, for each offset and probe */
    double floor;            /* a smaller error is not worth more growth */
} accuracy;

/* `symbol` is the interior row of Q. Clear `out` whatever the result. */
bool accuracy_init(accuracy *out, const space *closures, const resolved_scheme *scheme,
                   const wave_band *band, const double *symbol);
void accuracy_clear(accuracy *self);

/* log (error + floor). Unless it is NULL, `gradient` starts as zeros. */
double accuracy_evaluate(const accuracy *self, const double *x, double *gradient);

/* The logarithm of the 2-norm of g, over the probes and the offsets. `gradient` starts as zeros. */
double accuracy_of_ghosts(const accuracy *self, const double *x, double *gradient);

#endif
