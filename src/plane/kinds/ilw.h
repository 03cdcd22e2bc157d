/* The inverse Lax-Wendroff procedure of a linear equation with zero data, to any order. */
#ifndef SILW_PLANE_KINDS_ILW_H
#define SILW_PLANE_KINDS_ILW_H

#include "plane/lattice.h"

typedef struct {
    double at[PLANE_MAX_SIZE][PLANE_MAX_SIZE];
} small_matrix;

/* The Jacobian of the equation along a unit vector. */
small_matrix jacobian_along(const plane_equation *equation, silw_point velocity,
                            silw_point direction);

/* The procedure changes the k-th normal derivative at the foot by the sum over b <= k of
 * changes[k][b] times the derivative of P of total order k that has the order b along the boundary.
 */
typedef struct {
    small_matrix changes[PLANE_MAX_ORDER][PLANE_MAX_ORDER];
} ilw_map;

/* Fails if the condition does not fix the waves that enter. */
silw_status ilw_map_init(ilw_map *out, const plane_setting *setting, const stream *flow,
                         silw_point normal, silw_error *error);

#endif
