/* The determinant straight from its definition, det(I - G M(s)), with the exact G, in Arb's balls.
 * It takes over where doubles are not enough, and shares nothing with the tables of panel.h. */
#ifndef SILW_STABILITY_HALFLINE_PRECISE_H
#define SILW_STABILITY_HALFLINE_PRECISE_H

#include "stability/analyser.h"

typedef struct {
    wide value;
    long double error;
    int precision; /* bits */
} precise_value;

/* At the precision that makes it good to a double's last bits, if one up to the limit does. */
precise_value precise_determinant(const analyser *self, const fmpq_mat_t g,
                                  const symbol_point *point);

/* u_0 ... u_{count-1} of the solution that comes nearest to meeting the closure at the point.
 * Returns false when there is none. */
bool precise_shape(wide *out, int count, const analyser *self, const fmpq_mat_t g,
                   const symbol_point *point);

#endif
