/* The determinants of a family with many alphas, at all nodes of an arc, as balls whose midpoints
 * are pairs of doubles. Arb still does all that is shared by the alphas. The rest, which is most of
 * a proof, runs in vector lanes. */
#ifndef SILW_STABILITY_PROOF_ENCLOSURE_ALPHA_BATCH_H
#define SILW_STABILITY_PROOF_ENCLOSURE_ALPHA_BATCH_H

#include <silw/execution.h>

#include "base/arena.h"
#include "stability/proof/enclosure/batch_kernel.h"
#include "stability/proof/enclosure/family.h"
#include "stability/proof/enclosure/series.h"

typedef struct {
    const proof_family *family;
    const batch_kernel *kernel;
    slong nodes, groups; /* a group is BATCH_WIDTH alphas at one offset */
    arena memory;
    batch_balls *factors;     /* [group] */
    batch_balls *corrections; /* [offset][group][k][ghost] */
    batch_balls *values;      /* [node][offset][group] */
    batch_balls *slab;        /* [offset][group]: room for the coefficients of one T_j */
    batch_ball *cosines;      /* room for 4 nodes cosines, and then for the weights of one T_j */
} proof_batch;

/* False for a family that it does not serve, and when memory runs out. Clear `memory` either way.
 */
bool proof_batch_init(proof_batch *self, const proof_family *family, slong nodes, silw_isa isa);

typedef enum {
    PROOF_BATCH_FILLED, /* with radii that sum to less than is allowed */
    PROOF_BATCH_NEEDS_BITS,
    PROOF_BATCH_TOO_COARSE, /* more bits in Arb would not help */
} proof_batch_outcome;

proof_batch_outcome proof_batch_fill(proof_batch *self, slong node, proof_roots *roots,
                                     const proof_symbol *symbol, const acb_t s, const mag_t allowed,
                                     slong bits);

/* Initialises `out`, as proof_series_fit would leave it after axis 0. */
void proof_batch_expand(proof_series *out, const proof_batch *self, const mag_t tolerance);

#endif
