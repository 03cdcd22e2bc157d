/* The inner loops of the half-line method. Vector lanes run across the points of a panel. */
#ifndef SILW_STABILITY_FAST_KERNELS_H
#define SILW_STABILITY_FAST_KERNELS_H

#include "base/lanes.h"
#include "stability/contour/panel.h"

typedef struct {
    /* Fills the tables of a panel whose points are set. Its order is not 0. */
    void (*tabulate)(panel *points, const symbol *interior);
} table_kernel;

LANES_DECLARE(table_kernel, tables);

typedef struct {
    /* `closure` is resolved, and not explicit. */
    void (*factorise)(panel_factors *out, const silw_closure *closure, const panel_parameters *at);
    /* Returns false when memory runs out. */
    bool (*evaluate)(panel_values *out, const panel *points, const panel_factors *closure,
                     memory_watch *memory);
} determinant_kernel;

LANES_DECLARE(determinant_kernel, determinant);
LANES_DECLARE(determinant_kernel, determinant_twofold);

typedef struct {
    /* `from` is in pairs of doubles, and `out` is for the determinant in doubles. */
    void (*balance)(panel_factors *out, const panel_factors *from, int order, int r);
} balance_kernel;

LANES_DECLARE(balance_kernel, balance);

/* A panel's values at the centre of a box of parameters, and on 3 offsets and on 3 alphas where the
 * box has width: values[i][j] is at offset i and alpha j, and values[1][1] is the centre. */
typedef struct {
    bool spans_offset, spans_alpha;
    bool is_rough; /* as the panel is */
    double excess; /* as in envelope.h; 0 where the samples alone are trusted along the offset */
    panel_values values[3][3];
} box_values;

/* What can keep the determinant from being shown nonzero. */
typedef enum { DOUBT_PHI, DOUBT_OFFSET, DOUBT_ALPHA, DOUBT_ROUNDING, DOUBT_COUNT } doubt;

typedef struct {
    bool clear; /* no zero on the panel, anywhere in the box */
    double
        turn; /* of the centre's values about 0, in half turns; only sums round a curve are exact */
    double error_ratio; /* rounding over clearance */
    /* When it is not clear, on the worst segment: */
    int segment;
    double doubts[DOUBT_COUNT];
    double distance; /* of the centre's values from 0 */
    double reach;    /* how many segment lengths from the edge a zero can be, at the centre */
} clearance;

typedef struct {
    void (*judge)(clearance *out, const box_values *box);
} clearance_kernel;

LANES_DECLARE(clearance_kernel, clearance);

#endif
