#include "stability/proof/state.h"

#include <math.h>

#include <omp.h>

#include <arf.h>

proof_result proof_blank(void)
{
    return (proof_result){
        {.alpha = NAN, .offset = NAN, .s_real = NAN, .s_imag = NAN, .radius = NAN, .excess = NAN},
        NAN};
}

bool proof_state_is_over(const proof_state *state, int arc)
{
    int last;
#pragma omp atomic read
    last = state->last_arc;
    return arc > last || omp_get_wtime() > state->deadline ||
           silw_execution_cancelled(state->execution);
}

/* Half as many again, in whole limbs. */
slong proof_state_more_bits(const proof_state *state, slong bits)
{
    const slong more = (bits * 3 / 2 + 63) / 64 * 64;
    return bits >= state->max_bits ? 0 : FLINT_MIN(more, state->max_bits);
}

double complex proof_midpoint(const acb_t x)
{
    return arf_get_d(arb_midref(acb_realref(x)), ARF_RND_NEAR) +
           I * arf_get_d(arb_midref(acb_imagref(x)), ARF_RND_NEAR);
}
