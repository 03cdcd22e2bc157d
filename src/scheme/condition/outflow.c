/* The mean flow of a system leaves through the boundary. */
#include "scheme/equation/model.h"

const condition_kind outflow_condition = {
    .name = "outflow", .noun = "outflow", .offers = OFFERS_LOW_RANK, .flow = -1};
