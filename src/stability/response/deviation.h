/* The periodic solution of a half-line problem, less the waves of harmonic.h.
 *
 * Those waves solve the interior rows, and leave a residual in the boundary rows. The deviation is
 * the solution that this residual forces, made of the roots that decay or travel inward. */
#ifndef SILW_STABILITY_RESPONSE_DEVIATION_H
#define SILW_STABILITY_RESPONSE_DEVIATION_H

#include "stability/response/harmonic.h"

typedef enum { DEVIATION_KNOWN, DEVIATION_NEEDS_BITS, DEVIATION_SINGULAR } deviation_outcome;

typedef struct {
    double largest;              /* over the nodes and the fields */
    double far;                  /* the same, from node RESPONSE_FAR_CELLS on */
    wide first[SILW_MAX_FIELDS]; /* at node 0 */
    wide waves[SILW_MAX_FIELDS]; /* the waves themselves there */
} deviation;

/* The boundary was lowered with its data, which are those of the waves if `has_data`, or else 0. */
deviation_outcome deviation_find(deviation *out, const harmonic *waves,
                                 const halfline_boundary *boundary, bool has_data);

#endif
