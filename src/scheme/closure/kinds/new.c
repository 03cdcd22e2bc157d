/* Algorithm 2 of arXiv:2402.10152: the ghosts take the data, and agree with P at alpha, 2 alpha...
 */
#include "scheme/closure/closure.h"

#include "base/local.h"

/* prod_j (1 - x / (j alpha)), over j = 1 ... order - kd */
static void auxiliary_product(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha,
                              const fmpq_t fade)
{
    LOCAL(fmpq_poly, factor);
    LOCAL(fmpq, slope);
    fmpq_poly_one(out);
    fmpq_poly_one(factor);
    for (int j = 1, count = closure->order - closure->kd; j <= count; j++) {
        fmpq_mul_si(slope, alpha, -j);
        fmpq_div(slope, j == count ? fade : &(fmpq){1, 1}, slope);
        fmpq_poly_set_coeff_fmpq(factor, 1, slope);
        fmpq_poly_mul(out, out, factor);
    }
}

const closure_kind new_closure = {
    .name = "new",
    .offers = OFFERS_LOW_RANK | OFFERS_PURE_DATA | OFFERS_FLOWS,
    .has_order = true,
    .has_kd = true,
    .has_alpha = true,
    .takes_data = true,
    .common_factor = auxiliary_product,
};
