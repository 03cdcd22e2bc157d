#include <silw/execution.h>

#include <omp.h>

#include "base/lock.h"

int silw_execution_threads(const silw_execution *execution)
{
    const int threads =
        execution && execution->threads > 0 ? execution->threads : omp_get_max_threads();
    return threads < SILW_MAX_THREADS ? threads : SILW_MAX_THREADS;
}

static silw_isa widest_isa(void)
{
#ifdef LANES_X86
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return SILW_ISA_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return SILW_ISA_AVX2;
#endif
    return SILW_ISA_PORTABLE;
}

silw_isa silw_execution_isa(const silw_execution *execution)
{
    const silw_isa widest = widest_isa();
    const silw_isa wanted = execution ? execution->isa : SILW_ISA_AUTO;
    return wanted == SILW_ISA_AUTO || (unsigned)wanted > widest ? widest : wanted;
}

void silw_execution_report(const silw_execution *execution, double done)
{
    if (!execution || !execution->progress)
        return;
    lock_take(LOCK_PROGRESS);
    execution->progress->report(execution->progress, done);
    lock_release(LOCK_PROGRESS);
}
