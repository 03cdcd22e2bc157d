#include "flows/march.h"

#include <math.h>
#include <signal.h>
#include <unistd.h>

#include "cli/interrupt.h"
#include "cli/progress.h"
#include "flows/checkpoint.h"

/* With no file named, one that does not exist yet. */
static silw_status save_interrupted(result *notices, const simulation *run, const march_plan *plan,
                                    silw_isa isa, silw_error *error)
{
    const char *named = plan->checkpoint ? plan->checkpoint : plan->resumed;
    text path = {0}, shown = {0};
    text_add(&path, "%s%s", named ? named : run->settings.info->name, named ? "" : ".checkpoint");
    for (int k = 2; !named && access(text_string(&path), F_OK) == 0; k++) {
        text_clear(&path);
        text_add(&path, "%s-%d.checkpoint", run->settings.info->name, k);
    }
    const silw_status status = checkpoint_write(text_string(&path), run, isa, error);
    text_add_escaped(&shown, ESCAPE_SHELL, text_string(&path));
    if (status == SILW_OK)
        result_warn(notices, "interrupted at t = %.6g; go on with: silw solve --resume %s",
                    silw_flow_clock(run->flow).time, text_string(&shown));
    text_clear(&path);
    text_clear(&shown);
    return status;
}

static silw_status take_steps(double *seconds, simulation *run, const march_plan *plan,
                              const silw_execution *execution, silw_error *error)
{
    const double from = silw_flow_clock(run->flow).time, to = run->settings.options.end_time;
    const silw_isa isa = silw_execution_isa(execution);
    double saved = progress_seconds();
    *seconds = 0;
    for (int k = 1; k <= plan->steps && !silw_flow_finished(run->flow) && !interrupt_caught();
         k++) {
        const double started = progress_seconds();
        SILW_TRY(silw_flow_step(run->flow, error));
        const double now = progress_seconds(), t = silw_flow_clock(run->flow).time;
        *seconds += now - started;
        silw_execution_report(execution, fmax((t - from) / (to - from), (double)k / plan->steps));
        if (plan->checkpoint && now - saved >= plan->interval) {
            SILW_TRY(checkpoint_write(plan->checkpoint, run, isa, error));
            saved = progress_seconds();
        }
    }
    return plan->checkpoint && !interrupt_caught()
               ? checkpoint_write(plan->checkpoint, run, isa, error)
               : SILW_OK;
}

silw_status march(double *seconds, result *notices, simulation *run, const march_plan *plan,
                  const silw_execution *execution, silw_error *error)
{
    interrupt_handlers before;
    interrupt_catch(&before, NULL);
    silw_status status = take_steps(seconds, run, plan, execution, error);
    if (status == SILW_OK && interrupt_caught())
        status = save_interrupted(notices, run, plan, silw_execution_isa(execution), error);
    interrupt_release(&before);
    if (status != SILW_OK || !interrupt_caught())
        return status;
    raise(interrupt_caught());
    return SILW_FAIL(error, SILW_EIO, "the run was interrupted");
}
