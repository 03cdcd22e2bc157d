/* No mean flow crosses the boundary of a system. */
#include "scheme/equation/model.h"

const condition_kind wall_condition = {
    .name = "wall", .noun = "wall", .offers = OFFERS_LOW_RANK, .flow = 0};
