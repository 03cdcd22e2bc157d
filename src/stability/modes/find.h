/* The modes of a scheme at its worst offset and Peclet number. */
#ifndef SILW_STABILITY_MODES_FIND_H
#define SILW_STABILITY_MODES_FIND_H

#include <silw/modes.h>

/* silw_modes_find and silw_stability_weakest_peclet, from one set of verdicts. */
silw_status modes_find(silw_modes *out, double *peclet, const silw_scheme *scheme, double offset,
                       silw_method which, const silw_execution *execution, silw_error *error);

#endif
