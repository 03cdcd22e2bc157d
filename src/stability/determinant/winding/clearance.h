/* Whether the determinant keeps clear of 0 on one panel, throughout a box of parameters. */
#ifndef SILW_STABILITY_DETERMINANT_WINDING_CLEARANCE_H
#define SILW_STABILITY_DETERMINANT_WINDING_CLEARANCE_H

#include "base/lanes.h"
#include "stability/contour/panel.h"
#include "stability/method/findings.h"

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
    bool clear;  /* no zero on the panel, anywhere in the box */
    double turn; /* of the centre's values about 0, in half turns; exact only round a curve */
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
