/* What the solver sees of a boundary, beyond <silw/boundary.h>. */
#ifndef SILW_FLOW_BOUNDARY_BOUNDARY_H
#define SILW_FLOW_BOUNDARY_BOUNDARY_H

#include "base/team.h"
#include "flow/boundary/damping/damping.h"
#include "flow/boundary/time_data.h"
#include "flow/boundary/user_rows.h"
#include "flow/weno/sweep.h"

enum { STILL_STEPS = 4 }; /* a run takes at least this many, even if nothing moves at first */

struct silw_boundary {
    silw_problem problem;
    silw_flow_method method;
    arena memory; /* holds the arrays of all that follows */
    layout grid;
    feet feet;
    damping damping;
    const sweep_kernel *kernel;
    const band_kernel *band;
    int threads; /* the work is cut into so many shares */
    team team;

    extremes extent;         /* at the start of the step, boundary data included */
    time_data *data_in_time; /* by foot */
    double *trust;           /* by foot: the weight of its closure at this stage */
    user_rows *user_rows;    /* by foot; NULL unless rows were set */
    band_node *band_nodes;   /* by node of the band, at this stage */
};

/* A guard for cells that are not square.
 * The auxiliary points are alpha times the diagonal of a cell apart. Measured in dx and in dy, that
 * must be stable for advection on a line (arXiv:2402.10152, section 3.2). Fails with the range of
 * alpha that is, unless there is none even for square cells. */
silw_status alpha_check(const silw_flow_method *method, const silw_mesh *mesh, silw_error *error);

/* silw_boundary_fill, shared out among the threads of the parallel region that calls it. */
void ghosts_fill(silw_boundary *self, double *values, silw_stage stage);

#endif
