/* The half-line method with the imaginary axis for its edge, for closures that are known to be
 * stable at the analyser's CFL number. They have no zero outside the region, so a half disc that is
 * wider than the region stands for the left half-plane. */
#ifndef SILW_STABILITY_DETERMINANT_AXIS_H
#define SILW_STABILITY_DETERMINANT_AXIS_H

#include "stability/analyser/analyser.h"

/* From now on the verdicts of the analyser, and of its members, are those of the semi-discrete
 * scheme. It can search, and is of the half-line method. */
void axis_adopt(analyser *self);

/* After that: the zero with the largest real part, if it is on or beyond the axis. */
bool axis_find_zero(wide *s, const analyser *self, const placement *at);

#endif
