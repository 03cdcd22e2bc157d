#include "timestep/batch.h"

#include <stddef.h>

static void run_job(parallel_loop *loop, int index)
{
    batch *self = (batch *)loop;
    int known = atomic_load(&self->first_failure);
    if (known < index || self->run(self, index, NULL) == SILW_OK)
        return;
    while (index < known && !atomic_compare_exchange_weak(&self->first_failure, &known, index))
        continue;
}

silw_status batch_run(batch *self, int count, const silw_execution *execution, silw_error *error)
{
    self->base.run = run_job;
    self->execution = execution;
    atomic_init(&self->first_failure, count);
    SILW_TRY(parallel_run(&self->base, count, execution, 0, 1, error));
    const int failed = atomic_load(&self->first_failure);
    return failed < count ? self->run(self, failed, error) : SILW_OK;
}
