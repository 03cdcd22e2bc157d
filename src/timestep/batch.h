/* A parallel loop whose jobs can fail. The first to fail is run again, to get its error. */
#ifndef SILW_TIMESTEP_BATCH_H
#define SILW_TIMESTEP_BATCH_H

#include <stdatomic.h>

#include <silw/status.h>

#include "base/parallel.h"

/* To carry the loop's data, make this the first member of a struct. */
typedef struct batch {
    parallel_loop base;
    silw_status (*run)(struct batch *self, int index, silw_error *error);
    const silw_execution *execution; /* for a long job to ask whether it is cancelled */
    atomic_int first_failure;
} batch;

silw_status batch_run(batch *self, int count, const silw_execution *execution, silw_error *error);

#endif
