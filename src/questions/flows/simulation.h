/* A case with its flow, and a fine-grid run that stands in for an exact solution. */
#ifndef SILW_QUESTIONS_FLOWS_SIMULATION_H
#define SILW_QUESTIONS_FLOWS_SIMULATION_H

#include <silw/flow.h>

#include "questions/flows/settings.h"

typedef struct {
    silw_flow_field sampled;
    flow_settings settings;
    silw_case *problem;
    silw_flow *flow;
    double first_mass, first_energy;
} simulation;

/* The flow at t = 0. Clear `out` whatever the status. */
silw_status simulation_init(simulation *out, const flow_settings *settings,
                            const silw_execution *execution, silw_error *error);
void simulation_clear(simulation *self);

/* Relative to the mass at t = 0; NaN if that was 0. */
double simulation_mass_change(const simulation *self);

/* The same problem at `n`, with the default fifth-order method, and mirror walls if it has any. */
flow_settings reference_settings(const flow_settings *settings, int n);

/* About how long a run takes, in a unit of its own. */
double settings_cost(const flow_settings *settings);

/* The verdict on advection with the method's closure, on a line or on half-planes: sets
 * `linearly_stable` in `out`, and warns unless it is true. */
silw_status linear_check(result *out, const silw_case *flow, const flow_settings *settings,
                         const silw_execution *execution, silw_error *error);

#endif
