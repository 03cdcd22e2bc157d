/* One closure at one offset, ready to have its determinant evaluated on any panel: by the kernel of
 * panel.h, the fast route, or else from its rows. */
#ifndef SILW_STABILITY_DETERMINANT_EVALUATOR_H
#define SILW_STABILITY_DETERMINANT_EVALUATOR_H

#include "stability/analyser/analyser.h"
#include "stability/contour/contour.h"
#include "stability/determinant/general.h"

/* In the order in which they are tried. Only the fast route has the middle two: doubles again, with
 * factors that were balanced in pairs of doubles; and pairs of doubles throughout. */
typedef enum { IN_MACHINE, IN_BALANCED, IN_TWOFOLD, IN_BALLS } arithmetic;

enum { OUTER_CONTOURS = 2, RING_PANELS = 8 };

/* The half-line method's part of an analyser. */
typedef struct halfline {
    const determinant_kernel *determinant, *twofold;
    const balance_kernel *balance;
    const clearance_kernel *clearance;
    arithmetic first; /* the machine's, unless the others are being tested */
    contour *edge;
    /* Given rows as polynomials in C_a, if the analyser spans the offsets; otherwise empty. Lowered
     * at each offset apart they could be scaled differently, and the determinant would jump. */
    halfline_boundary offset_rows;
    /* Made when first needed: curves well beyond the edge, and those of locate.c. */
    _Atomic(contour *) outer[OUTER_CONTOURS];
    _Atomic(panel *) rings[SILW_MAX_FIELDS][RING_PANELS];
} halfline;

typedef struct {
    long double weight; /* every route gives the determinant times this */
    panel_factors factors;
    halfline_boundary boundary; /* exact; made when first needed */
    const analyser *owner;
    placement at;
    panel_factors *twofold; /* made when first needed; `factors` are balanced from then on */
    rounded_rows *rows;     /* on the general route */
    int precision;          /* the most bits used so far */
    bool has_factors, is_lowered;
} probe;

void probe_init(probe *self, const analyser *owner, const placement *at);
void probe_clear(probe *self);

/* The next one after `tried`, which is not the last. */
arithmetic probe_finer(const probe *self, arithmetic tried);

/* At all points of a panel; and at one, with `scratch` for its tables. Balls need none. */
void probe_evaluate(panel_values *out, probe *self, const panel *points, arithmetic in);
wide probe_at(probe *self, const symbol_point *point, panel *scratch, arithmetic in, double *error);

/* In the first arithmetic whose errors are all below that share of the values, or the last. */
void probe_evaluate_to(panel_values *out, probe *self, const panel *points, double share);

#endif
