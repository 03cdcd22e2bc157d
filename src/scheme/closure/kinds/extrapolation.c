/* The ghosts are the values of P, and no data are used. */
#include "scheme/closure/closure.h"

const closure_kind extrapolation_closure = {
    .name = "extrapolation", .offers = OFFERS_LOW_RANK | OFFERS_PURE_DATA, .has_order = true};
