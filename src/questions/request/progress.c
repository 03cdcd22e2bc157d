#include "questions/request/progress.h"

#include <time.h>

double progress_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

progress_share progress_share_start(const silw_execution *whole, double total_cost)
{
    return (progress_share){.whole = *whole, .total = total_cost};
}

silw_execution progress_share_next(progress_share *self, double cost)
{
    self->done += self->current;
    self->current = cost;
    return control_part(&self->part, &self->whole, self->done / self->total, cost / self->total);
}

silw_execution progress_part_of(silw_control *part, const silw_execution *whole, int index,
                                int count)
{
    return control_part(part, whole, (double)index / count, 1.0 / count);
}
