#include "stability/proof/task.h"

#include <math.h>

#include <omp.h>

#include <arf.h>

proof_result proof_blank(void)
{
    return (proof_result){
        {.alpha = NAN, .offset = NAN, .s_real = NAN, .s_imag = NAN, .radius = NAN, .excess = NAN},
        NAN};
}

bool proof_task_is_over(const proof_task *task, int arc)
{
    int last;
#pragma omp atomic read
    last = task->last_arc;
    return arc > last || omp_get_wtime() > task->deadline ||
           silw_execution_cancelled(task->execution);
}

/* Half as many again, in whole limbs. */
slong proof_task_more_bits(const proof_task *task, slong bits)
{
    const slong more = (bits * 3 / 2 + 63) / 64 * 64;
    return bits >= task->max_bits ? 0 : FLINT_MIN(more, task->max_bits);
}

double complex proof_midpoint(const acb_t x)
{
    return arf_get_d(arb_midref(acb_realref(x)), ARF_RND_NEAR) +
           I * arf_get_d(arb_midref(acb_imagref(x)), ARF_RND_NEAR);
}
