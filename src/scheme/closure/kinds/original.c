/* Algorithm 1 of arXiv:2402.10152: the data replace k_d derivatives of P, and the others stay. */
#include "scheme/closure/closure.h"

const closure_kind original_closure = {.name = "original",
                                       .offers = OFFERS_LOW_RANK | OFFERS_PURE_DATA | OFFERS_FLOWS,
                                       .has_order = true,
                                       .has_kd = true,
                                       .takes_data = true};
