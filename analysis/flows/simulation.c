#include "flows/simulation.h"

silw_status simulation_init(simulation *out, const flow_settings *settings,
                            const silw_execution *execution, silw_error *error)
{
    *out = (simulation){.settings = *settings};
    SILW_TRY(silw_case_create_with(&out->problem, settings->info, &settings->options,
                                   &settings->parameters, error));
    SILW_TRY(silw_flow_create(&out->flow, &out->problem->problem, &out->problem->grid,
                              &settings->method, execution, error));
    out->sampled = silw_flow_as_field(out->flow);
    return given_apply(out->flow, &settings->given, error);
}

void simulation_clear(simulation *self)
{
    silw_flow_destroy(self->flow);
    silw_case_destroy(self->problem);
    *self = (simulation){0};
}

flow_settings reference_settings(const flow_settings *settings, int n)
{
    flow_settings fine = *settings;
    fine.given.size = 0;
    silw_case_reference(&fine.options, &fine.method, fine.info, n);
    return fine;
}

double settings_cost(const flow_settings *settings)
{
    return silw_case_cost(settings->info, settings->options.n, &settings->method);
}
