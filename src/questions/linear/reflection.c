#include "questions/linear/reflection.h"

#include "base/control.h"
#include "questions/request/query.h"
#include "stability/response/response.h"

/* Any scheme of second order or more resolves a wave of this many points. Of that wave, linear
 * extrapolation reflects 4% with the central stencil, and copying the last node 20%. */
#define RESOLVED_POINTS   16.0
#define STRONG_REFLECTION 0.1

silw_status reflection_report(result *out, const subject *about, bool is_stable,
                              const silw_execution *execution, silw_error *error)
{
    result_set(out, "strong_reflection", json_null());
    if (!is_stable || about->all_peclets)
        return SILW_OK;
    resolved_scheme scheme;
    SILW_TRY(scheme_resolve(&scheme, &about->scheme, error));
    if (!response_has_reflection(&scheme))
        return SILW_OK;
    silw_control part;
    const silw_execution silent = control_silent(&part, execution);
    response wave = {.points = RESOLVED_POINTS};
    /* A scheme that has no response still has its verdict. */
    const silw_status status = response_find(
        &wave, 1, &(response_query){&scheme, query_offset(about), true, &silent}, NULL);
    const double amplitude = wave.value[RESPONSE_SPURIOUS];
    if (status != SILW_OK || !(amplitude > STRONG_REFLECTION))
        return control_check(execution, error);
    result_set(out, "strong_reflection",
               json_pack("{sf so}", "points", wave.points, "amplitude", value_number(amplitude)));
    text_add(&out->summary,
             "It reflects strongly: %.0f%% of a wave of %g points comes back%s. 'silw response' "
             "shows other wavelengths.\n",
             100 * amplitude, wave.points,
             wave.exact_reflection > 0 ? ", beyond what the equation reflects" : "");
    return SILW_OK;
}
