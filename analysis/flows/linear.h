/* The verdict on the linear scheme that a flow method reduces to, as words and JSON. */
#ifndef SILW_FLOWS_LINEAR_H
#define SILW_FLOWS_LINEAR_H

#include "flows/settings.h"

/* Sets `linearly_stable` in `out`, and warns unless it is true. */
silw_status linear_check(result *out, const silw_case *flow, const flow_settings *settings,
                         silw_error *error);

#endif
