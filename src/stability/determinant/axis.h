/* The half-line method with the imaginary axis for its edge, for closures that are known to be
 * stable at the solver's CFL number. They have no zero outside the region, so a half disc that is
 * wider than the region stands for the left half-plane. */
#ifndef SILW_STABILITY_DETERMINANT_AXIS_H
#define SILW_STABILITY_DETERMINANT_AXIS_H

#include "stability/method/solver.h"

/* From now on its verdicts are those of the semi-discrete scheme. */
void axis_adopt(solver *self);

/* After that: the zero with the largest real part, if it is on or beyond the axis. */
bool axis_find_zero(wide *s, const solver *self, const placement *at);

#endif
