/* The mean flow of a system enters through the boundary. */
#include "scheme/equation/model.h"

const condition_kind inflow_condition = {
    .name = "inflow", .noun = "inflow", .offers = OFFERS_LOW_RANK, .flow = 1};
