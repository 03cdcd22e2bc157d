/* Every ghost takes the boundary value. */
#include "scheme/closure/closure.h"

const closure_kind boundary_value_closure = {
    .name = "dirichlet", .offers = OFFERS_LOW_RANK | OFFERS_PURE_DATA, .takes_data = true};
