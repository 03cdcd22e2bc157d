/* The zeros of the determinant themselves. */
#ifndef SILW_STABILITY_DETERMINANT_LOCATE_H
#define SILW_STABILITY_DETERMINANT_LOCATE_H

#include "stability/determinant/evaluator.h"

/* The find_modes of the half-line method. */
void locate_modes(silw_modes *out, const analyser *self, const placement *at, bool polish);

void locate_from(silw_modes *out, const analyser *self, const placement *at,
                 const silw_modes *nearby, bool with_new);

#endif
