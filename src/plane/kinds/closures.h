/* The closures of a half-plane. Each fills in `interior`, `rows`, `nodes` and `noise` of `count`
 * schemes that share a normal and an offset, and have their place, size and time step. It may give
 * rows to more levels than need them: the last of those must then be the interior's. */
#ifndef SILW_PLANE_KINDS_CLOSURES_H
#define SILW_PLANE_KINDS_CLOSURES_H

#include "plane/builder.h"

/* The paper's closure, for PLANE_FIT_PLAIN and PLANE_FIT_LINE. */
silw_status paper_closure_build(plane_scheme *schemes, int count, const plane_setting *setting,
                                silw_error *error);

/* Whatever the flow solver does. */
silw_status solver_closure_build(plane_scheme *schemes, int count, const plane_setting *setting,
                                 silw_error *error);

#define FAIL_PLANE_MEMORY(error) SILW_FAIL(error, SILW_ENOMEM, "out of memory for the half-plane")

#endif
