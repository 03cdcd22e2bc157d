/* From a guess to one zero of the determinant, and how far off it can be. */
#ifndef SILW_STABILITY_DETERMINANT_REFINE_H
#define SILW_STABILITY_DETERMINANT_REFINE_H

#include "stability/determinant/evaluator.h"

typedef struct {
    probe closure;
    panel *scratch; /* for the tables at one point */
} refiner;

/* False when memory runs out. Clear it either way. */
bool refiner_init(refiner *self, const analyser *owner, const placement *at);
void refiner_clear(refiner *self);

/* Moves `point` to a zero whose solution does not grow with j, and returns the error of its s;
 * infinite when it finds none. `polish` is for a zero that was found before: every digit is found,
 * and the error is the radius of a circle round which the determinant was seen to wind. `precisely`
 * uses Arb from the start. */
double refine_zero(symbol_point *point, refiner *self, bool polish, bool precisely);

/* To a zero nearby, with the roots of `point` followed there, whether or not they decay. */
bool refine_any_zero(symbol_point *point, refiner *self);

#endif
