/* All that the ghost values need and that depends on geometry alone. */
#ifndef SILW_SOLVER_FEET_H
#define SILW_SOLVER_FEET_H

#include "solver/characteristic.h"
#include "solver/geometry.h"
#include "solver/mesh.h"

enum {
    ROW_GROUP = 4, /* linear forms of a stencil that are summed in one pass over it */
    MAX_ROWS = 12, /* holds JET_SIZE + MAX_REACH, in whole groups */
    WINDOW = 4,    /* nodes on a grid line that give a third difference */
};

/* An interior node that some foot reads. */
typedef struct {
    size_t index;
    size_t window[2]; /* along each axis, the first of WINDOW interior nodes about it; or 0 */
} band_node;

typedef struct {
    size_t index;
    double correction[SILW_MAX_FLOW_KD]; /* h_k of the closure, at this ghost */
    /* Its mirror image in the boundary, as a mean of interior nodes. */
    size_t image[4];
    double image_weights[4];
    int image_count;
    double image_ratio; /* the depth of the ghost over that of the mean, from -1 to 0 */
} ghost;

/* A point on the boundary, and the ghosts on its normal. Its rows are linear forms on its
 * stencil: the first `jet_rows` entries of the jet of P, and then P at each ghost. */
typedef struct {
    projection at;
    bool reflects; /* its ghosts are mirror images, and no closure is used */
    int ghost_count, node_count;
    ghost *ghosts;
    int *nodes;      /* positions in the band, the nearest first */
    double *weights; /* [group of rows][node][row in the group] */
} foot;

typedef struct {
    double unit; /* of length in jets and closures: dx, or the diagonal of a cell */
    int jet_rows;
    foot *list;
    int count;
    ghost *ghosts;
    band_node *band;
    int band_count;
} feet;

/* Clear `out` whatever the status. */
silw_status feet_init(feet *out, const layout *grid, const silw_problem *problem,
                      const silw_flow_method *method, silw_error *error);
void feet_clear(feet *self);

static inline int foot_groups(const feet *all, const foot *one)
{
    return (all->jet_rows + one->ghost_count + ROW_GROUP - 1) / ROW_GROUP;
}

#endif
