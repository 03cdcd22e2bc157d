/* What an analysis of half-planes found, and what it rests on. */
#ifndef SILW_PLANE_ANALYSIS_FINDING_H
#define SILW_PLANE_ANALYSIS_FINDING_H

#include <silw/modes.h>

#include "plane/setting.h"

typedef struct {
    int cases;  /* normals, flow angles and offsets that were tried */
    int phases; /* half-line problems that were decided, over all the cases */
    /* Between its phases, a case is cleared by a bound on the determinant. In so many cases that
     * failed somewhere, as it must beside a marginal zero. There the phase was only sampled, at
     * most `widest_gap` apart. */
    int sampled_cases;
    double widest_gap;
} plane_record;

typedef struct {
    /* The worst of all cases. Unstable means a gain above 1 + tolerance. Marginal means that there
     * is no such mode, but a zero within about the tolerance of |z| = 1. */
    silw_outcome outcome;
    const char *reason; /* why it is undecided; static text */
    double tolerance;
    /* Where the gain is largest. Without a gain, the first place that has the outcome. */
    plane_place place;
    int unstable_modes; /* at that place */
    double gain;        /* max |z| of the boundary modes, or of an unstable interior; or NaN */
    silw_complex s;     /* of that mode, for cells of width 1 */
    plane_record record;
} plane_finding;

/* Stable, with nothing tried yet. */
plane_finding plane_finding_start(const plane_setting *setting);

/* Takes a verdict, and the leading one of its `modes` if that tells the gain. */
void plane_finding_take(plane_finding *self, const silw_verdict *verdict, const silw_modes *modes);

/* Keeps the worse of the two in `self`, the earlier one on a tie, and adds up the records. */
void plane_finding_merge(plane_finding *self, const plane_finding *other);

/* Whether a scan counts it as stable. A marginal outcome counts where the equation has neutral
 * waves, or the setting has a tolerance of its own. */
bool plane_finding_passes(const plane_finding *self, const plane_setting *setting);

static inline bool outcome_grows(silw_outcome outcome)
{
    return outcome == SILW_UNSTABLE || outcome == SILW_INTERIOR_UNSTABLE;
}

#endif
