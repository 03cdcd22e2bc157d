#include <silw/merit.h>

#include <math.h>

#include "scheme/closure/pieces.h"
#include "scheme/closure/poles.h"
#include "scheme/scheme.h"
#include "stability/merit/worst_offset.h"

static silw_status check_kind(silw_merit_kind kind, silw_error *error)
{
    if ((unsigned)kind <= SILW_KREISS_CONSTANT)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN, "there is no figure of merit %d", (int)kind);
}

/* Sets `out` and returns true if the verdict leaves nothing to measure. */
static bool is_unbounded(silw_merit *out, const silw_verdict *verdict)
{
    if (verdict->outcome != SILW_UNSTABLE && verdict->outcome != SILW_INTERIOR_UNSTABLE)
        return false;
    *out = (silw_merit){.value = INFINITY, .offset = verdict->offset, .settled = true};
    return true;
}

static silw_status over_pieces(silw_merit *out, worst_search *query)
{
    const silw_closure *closure = &query->scheme->closure;
    for (int i = 0; i < silw_closure_pieces(closure); i++) {
        silw_merit found;
        query->lo = silw_closure_piece_start(closure, i);
        query->hi = pieces_last_offset(silw_closure_piece_start(closure, i + 1));
        SILW_TRY(worst_find(&found, query));
        if (i == 0 || found.value > out->value)
            *out = found;
        query->of_interest = out->value;
    }
    return SILW_OK;
}

silw_status silw_merit_find(silw_merit *out, silw_merit_kind kind, const silw_scheme *scheme,
                            double offset, const silw_execution *execution, silw_error *error)
{
    resolved_scheme resolved;
    SILW_TRY(check_kind(kind, error));
    SILW_TRY(scheme_resolve(&resolved, scheme, error));
    if (offset != SILW_ALL_OFFSETS)
        SILW_TRY(closure_check_offset(offset, error));
    SILW_TRY(poles_check(&resolved.closure, offset, error));
    if (kind != SILW_ERROR_CONSTANT) {
        silw_verdict verdict;
        SILW_TRY(silw_stability_decide(&verdict, scheme, offset, SILW_METHOD_HALFLINE, execution,
                                       error));
        if (is_unbounded(out, &verdict))
            return SILW_OK;
    }
    if (offset == SILW_ALL_OFFSETS)
        offset = worst_only_offset(&resolved, kind);
    worst_search query = {kind, &resolved, offset, offset, 0, execution};
    return measure_explain(
        offset == SILW_ALL_OFFSETS ? over_pieces(out, &query) : worst_find(out, &query), error);
}

silw_status silw_merit_of_halfline(silw_merit *out, silw_merit_kind kind,
                                   const silw_halfline *problem, silw_error *error)
{
    SILW_TRY(check_kind(kind, error));
    if (kind == SILW_ERROR_CONSTANT)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the error constant needs boundary data: ask for it with the scheme");
    silw_verdict verdict;
    SILW_TRY(silw_halfline_decide(&verdict, problem, SILW_METHOD_HALFLINE, error));
    if (is_unbounded(out, &verdict))
        return SILW_OK;
    measure found;
    SILW_TRY(
        measure_explain(measure_section(&found, kind, problem, step_least_nodes(problem)), error));
    SILW_TRY(measure_explain(measure_settle(&found, kind, problem, 0), error));
    *out = found.merit;
    return SILW_OK;
}

silw_status silw_merit_powers(silw_powers *out, const silw_scheme *scheme, double offset, int nodes,
                              silw_error *error)
{
    silw_halfline *problem = NULL;
    SILW_TRY(silw_halfline_create(&problem, scheme, offset, error));
    const int least = step_least_nodes(problem), most = step_most_nodes(problem);
    step_matrix step = {0};
    measure found;
    silw_status status = SILW_OK;
    if (nodes != 0 && (nodes < least || nodes > most)) {
        status = SILW_FAIL(error, SILW_ELIMIT, "the section takes %d to %d nodes, not %d", least,
                           most, nodes);
    } else {
        status = step_matrix_init(&step, problem, nodes ? nodes : 2 * least);
        status =
            measure_explain(status == SILW_OK ? measure_growth(&found, out, &step) : status, error);
    }
    step_matrix_clear(&step);
    silw_halfline_destroy(problem);
    return status;
}
