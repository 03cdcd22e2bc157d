/* Along a contour, for a box or one point of the parameters, halving panels until they are clear.
 */
#ifndef SILW_STABILITY_DETERMINANT_WINDING_WALK_H
#define SILW_STABILITY_DETERMINANT_WINDING_WALK_H

#include "stability/determinant/pool.h"
#include "stability/determinant/winding/envelope.h"

/* The panels on which a box is not yet clear. */
typedef struct {
    int count;
    panel *panels[CONTOUR_MAX_PANELS];
    double doubts[DOUBT_COUNT];
    bool shows_crossing; /* some zero lies on different sides of the edge at two of the samples */
    bool is_loose;       /* a new envelope would pay */
} backlog;

typedef struct {
    const solver *owner;
    const contour *path;
    pooled *evaluators[3][3]; /* as in box_values; NULL where the box has no width */
    const envelope *bound;    /* focused on the box; or NULL */
    box_values box;
    double turn;
    silw_verdict verdict; /* stable until the walk has to stop */
    /* Where it stopped, if marginal; or else a point beside a zero in the path's band, or NULL. */
    const symbol_point *touch;
    backlog *left;
} walk;

void walk_init(walk *self, const solver *owner, const contour *path, double offset);
void walk_along(walk *self, panel *const *panels, int count);

#endif
