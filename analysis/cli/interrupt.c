#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>

static const int signals[] = {SIGINT, SIGTERM};

/* Any thread may take the signal. */
static atomic_int caught;
static silw_control *_Atomic to_cancel;

static void take_note(int number)
{
    silw_control *control = to_cancel;
    caught = number;
    if (control)
        silw_control_cancel(control);
}

silw_status interrupt_ask(result *out, const request *in, silw_error *error)
{
    if (!in->which->keeps_work)
        return question_ask(out, in, error);
    silw_control *control;
    SILW_TRY(silw_control_create(&control, in->execution.progress, error));
    request watched = *in;
    watched.execution.progress = silw_control_progress(control);
    watched.is_interactive = true;

    const struct sigaction noting = {.sa_handler = take_note,
                                     .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    struct sigaction before[COUNT(signals)];
    caught = 0;
    to_cancel = control;
    for (int k = 0; k < COUNT(signals); k++) {
        sigaction(signals[k], NULL, before + k);
        if (before[k].sa_handler != SIG_IGN)
            sigaction(signals[k], &noting, NULL);
    }
    const silw_status status = question_ask(out, &watched, error);
    for (int k = 0; k < COUNT(signals); k++)
        sigaction(signals[k], before + k, NULL);
    to_cancel = NULL;
    silw_control_destroy(control);
    if (caught && status == SILW_ECANCELLED)
        raise(caught);
    return status;
}
