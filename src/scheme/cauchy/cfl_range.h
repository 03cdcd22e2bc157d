/* The interior's stability over a range of CFL numbers, decided exactly. */
#ifndef SILW_SCHEME_CAUCHY_CFL_RANGE_H
#define SILW_SCHEME_CAUCHY_CFL_RANGE_H

#include <silw/scheme.h>

/* The interior is stable at `lo` and at `hi`. Returns the CFL number up to which no Fourier mode
 * has |z| > 1, from `lo` on: `hi`, or else where |z| first passes or touches 1, to 1e-10 of its
 * size. */
double cfl_range_reach(const silw_stencil *stencil, const silw_integrator *integrator, double lo,
                       double hi);

#endif
