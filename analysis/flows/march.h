/* Steps a flow, with checkpoints on the way and when the user interrupts. */
#ifndef SILW_FLOWS_MARCH_H
#define SILW_FLOWS_MARCH_H

#include "flows/simulation.h"

typedef struct {
    int steps;              /* the most to take */
    const char *checkpoint; /* written every `interval` seconds and at the end; or NULL */
    double interval;
    const char *resumed; /* the file that the run came from, or NULL */
} march_plan;

/* `seconds` gets the time spent on steps. On SIGINT or SIGTERM it ends the step, writes a
 * checkpoint, says where, and lets the signal take its course. */
silw_status march(double *seconds, result *notices, simulation *run, const march_plan *plan,
                  const silw_execution *execution, silw_error *error);

#endif
