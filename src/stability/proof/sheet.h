/* The determinants of a family with many alphas, at all nodes of an arc, as balls whose midpoints
 * are pairs of doubles. Arb still does all that is shared by the alphas. The rest, which is most of
 * a proof, runs in vector lanes. */
#ifndef SILW_PROOF_SHEET_H
#define SILW_PROOF_SHEET_H

#include <silw/execution.h>

#include "base/arena.h"
#include "stability/proof/family.h"
#include "stability/proof/series.h"
#include "stability/proof/sheet_kernel.h"

typedef struct {
    const proof_family *family;
    const sheet_kernel *kernel;
    slong nodes, groups; /* a group is SHEET_WIDTH alphas at one offset */
    arena memory;
    sheet_balls *factors;     /* [group] */
    sheet_balls *corrections; /* [offset][group][k][ghost] */
    sheet_balls *values;      /* [node][offset][group] */
    sheet_balls *slab;        /* [offset][group]: room for the coefficients of one T_j */
    sheet_ball *cosines;      /* room for 4 nodes cosines, and then for the weights of one T_j */
} proof_sheet;

/* False for a family that it does not serve, and when memory runs out. Clear `memory` either way.
 */
bool proof_sheet_init(proof_sheet *self, const proof_family *family, slong nodes, silw_isa isa);

typedef enum {
    PROOF_SHEET_FILLED, /* with radii that sum to less than is allowed */
    PROOF_SHEET_NEEDS_BITS,
    PROOF_SHEET_TOO_COARSE, /* more bits in Arb would not help */
} proof_sheet_outcome;

proof_sheet_outcome proof_sheet_fill(proof_sheet *self, slong node, proof_roots *roots,
                                     const proof_symbol *symbol, const acb_t s, const mag_t allowed,
                                     slong bits);

/* Initialises `out`, as proof_series_fit would leave it after axis 0. */
void proof_sheet_expand(proof_series *out, const proof_sheet *self, const mag_t tolerance);

#endif
