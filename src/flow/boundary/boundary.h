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
    layout grid;
    feet feet;
    damping damping;
    const sweep_kernel *kernel;
    const band_kernel *band;
    int threads; /* the work is cut into so many shares */
    team running;

    extremes extent;    /* at the start of the step, boundary data included */
    history *histories; /* by foot */
    double *trust;      /* by foot: the weight of its closure at this stage */
    given_end *given;   /* by foot; NULL unless rows were set */
    reading *readings;  /* by node of the band, at this stage */
};

/* silw_boundary_fill, shared out among the threads of the parallel region that calls it. */
void ghosts_fill(silw_boundary *self, double *values, silw_stage stage);

#endif
