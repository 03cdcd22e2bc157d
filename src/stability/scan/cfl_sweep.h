/* What lies between two CFL numbers, for the half-line method. False means only that it was not
 * shown. */
#ifndef SILW_STABILITY_SCAN_CFL_SWEEP_H
#define SILW_STABILITY_SCAN_CFL_SWEEP_H

#include "stability/method/solver.h"

/* Whether, for this scheme, what is stable at two CFL numbers is always stable between them. */
bool cfl_sweep_is_convex(const solver *model);

/* Whether `known`, the verdict at `from`, holds for every CFL number from there to `to`. It is
 * stable or unstable. */
bool cfl_sweep_holds(const solver *model, const placement *at, double from, double to,
                     const silw_verdict *known);

#endif
