/* The eigenvalues of largest modulus of a linearised step, by either method. */
#ifndef SILW_FLOW_GROWTH_LEADING_H
#define SILW_FLOW_GROWTH_LEADING_H

#include <silw/flow_growth.h>

#include "flow/growth/noise.h"

typedef struct {
    silw_step_gain *gains; /* room for SILW_DENSE_UNKNOWNS; in any order */
    int count;
    double *mode; /* the leading one: its real part, and then its imaginary part */
    double gain, angle;
    double error; /* of `gain` */
    bool converged;
    double bound, sure_bound; /* `resolution` and `sure_resolution` of the result */
} leading;

silw_status leading_by_matrix(leading *out, tangent *map, silw_error *error);

/* Starts from noise that has run for a while. `options` has its defaults filled in. */
silw_status leading_by_arnoldi(leading *out, tangent *map, const noise *start,
                               const silw_growth_options *options, silw_error *error);

#endif
