/* The polynomial P of one ghost, by plain least squares. Its variables run along the normal and the
 * tangent from the ghost's foot, in cell diagonals. */
#ifndef SILW_PLANE_KINDS_PLAIN_FIT_H
#define SILW_PLANE_KINDS_PLAIN_FIT_H

#include "base/arena.h"
#include "plane/lattice.h"

enum { PLAIN_MAX_NODES = 2 * (PLANE_MAX_FIT_RADIUS + 1) * (PLANE_MAX_FIT_RADIUS + 1) };

typedef struct {
    double x;                                             /* of the ghost: negative */
    int count;                                            /* of the nodes */
    int levels[PLAIN_MAX_NODES], shifts[PLAIN_MAX_NODES]; /* their places, less the ghost's */
    int terms;
    double *weights; /* [term][node]: the weight of a node in a derivative of P at the foot */
} plain_fit;

/* The term of the derivative with these orders. The terms of one total order are adjacent. */
static inline int fit_term(int normal_order, int tangential_order)
{
    const int total = normal_order + tangential_order;
    return total * (total + 1) / 2 + tangential_order;
}

/* For the ghosts of a negative level. Fails if the nodes within the radius do not fix P. */
silw_status plain_fit_init(plain_fit *out, arena *memory, const lattice *grid, int level,
                           const plane_setting *setting, silw_error *error);

#endif
