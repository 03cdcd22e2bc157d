#include "flows/linear.h"

static silw_status warn(result *out, const flow_settings *settings, const silw_verdict *verdict,
                        double cfl, silw_error *error)
{
    const char *outcome = silw_outcome_name(verdict->outcome);
    if (settings->given.size) {
        result_warn(out,
                    "for advection at the offset %.6g and CFL %.3g, this closure's verdict is: %s",
                    verdict->offset, cfl, outcome);
    } else if (verdict->outcome == SILW_INTERIOR_UNSTABLE) {
        double limit;
        SILW_TRY(silw_flow_cfl_limit(&limit, settings->method.order, error));
        result_warn(out, "these settings are linearly unstable: the CFL limit is %.4f, not %g",
                    limit, cfl);
    } else if (verdict->outcome == SILW_UNSTABLE) {
        result_warn(out,
                    "these settings are linearly unstable: at the offset %.6g and CFL %.3g a "
                    "boundary mode grows ('silw scan' shows the stable alpha)",
                    verdict->offset, cfl);
    } else {
        result_warn(out, "the linear stability of these settings is %s", outcome);
    }
    return SILW_OK;
}

silw_status linear_check(result *out, const silw_case *flow, const flow_settings *settings,
                         silw_error *error)
{
    const bool has_rows = settings->given.size > 0;
    silw_scheme_file file = {0};
    silw_verdict verdict;
    double cfl;
    if (has_rows)
        SILW_TRY(given_parse(&file, &settings->given, error));
    const silw_status status =
        silw_flow_linear_verdict(&verdict, &cfl, flow, &settings->options, &settings->method,
                                 has_rows ? &file.closure : NULL, error);
    silw_scheme_file_clear(&file);
    SILW_TRY(status);
    if (verdict.outcome != SILW_STABLE)
        SILW_TRY(warn(out, settings, &verdict, cfl, error));
    const bool decided = verdict.outcome != SILW_UNDECIDED && verdict.outcome != SILW_MARGINAL;
    result_set(out, "linearly_stable",
               decided ? json_boolean(verdict.outcome == SILW_STABLE) : json_null());
    if (!has_rows)
        text_add(&out->notes,
                 "The scalar verdict (linearly_stable), for advection on a line with this closure: "
                 "%s. 'silw growth' analyses the flow itself.\n",
                 silw_outcome_name(verdict.outcome));
    return SILW_OK;
}
