/* The fixed eigenvalues of Q that are no modes of the half-line: see <silw/modes.h>. */
#ifndef SILW_STABILITY_DENSE_NONDECAYING_H
#define SILW_STABILITY_DENSE_NONDECAYING_H

#include "stability/method/solver.h"

/* Sets the count and the modes alone. */
void nondecaying_find(silw_modes *out, const solver *owner, double offset);

#endif
