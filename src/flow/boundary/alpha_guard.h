/* The guard on alpha for cells that are not square. */
#ifndef SILW_FLOW_BOUNDARY_ALPHA_GUARD_H
#define SILW_FLOW_BOUNDARY_ALPHA_GUARD_H

#include <silw/boundary.h>

/* The auxiliary points are alpha times the diagonal of a cell apart. Measured in dx and in dy, that
 * must be stable for advection on a line (arXiv:2402.10152, section 3.2). Fails with the range of
 * alpha that is, unless there is none even for square cells. */
silw_status alpha_check(const silw_flow_method *method, const silw_mesh *mesh, silw_error *error);

#endif
