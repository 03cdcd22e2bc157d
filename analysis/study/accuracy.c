#include "study/accuracy.h"

#include <silw/ghost_rows.h>

silw_status accuracy_report(result *out, const subject *about, silw_error *error)
{
    const silw_closure *closure = &about->scheme.closure;
    const int interior = silw_stencil_order(about->stencil);
    const int linear = silw_integrator_linear_order(about->integrator);
    const int general = silw_integrator_order(about->integrator);
    const bool one_step = silw_stencil_is_one_step(about->stencil);
    silw_ghost_accuracy rows = {.order = closure->order};
    if (closure->kind == SILW_CLOSURE_EXPLICIT)
        SILW_TRY(silw_ghost_rows_accuracy(
            &rows, closure->rows, about->has_offset ? about->offset : SILW_INFER_OFFSET, error));
    result_set(out, "accuracy",
               json_pack("{si si si so}", "interior", interior, "closure", rows.order, "time",
                         one_step ? interior : linear, "time_nonlinear",
                         general && !one_step ? json_integer(general) : json_null()));
    text_add(&out->notes, "Order of accuracy: interior %d, closure %d, time %d", interior,
             rows.order, one_step ? interior : linear);
    if (general && general != linear && !one_step)
        text_add(&out->notes, " (%d on nonlinear problems)", general);
    text_add(&out->notes, ".\n");
    if (closure->kind == SILW_CLOSURE_EXPLICIT)
        text_add(&out->notes, "%s\n", rows.summary);
    return SILW_OK;
}
