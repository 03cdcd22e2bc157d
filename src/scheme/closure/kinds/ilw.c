/* The full inverse Lax-Wendroff procedure: as many data as the order allows. */
#include "scheme/closure/closure.h"

const closure_kind ilw_closure = {.name = "ilw",
                                  .offers = OFFERS_LOW_RANK | OFFERS_PURE_DATA | OFFERS_FLOWS,
                                  .has_order = true,
                                  .takes_data = true};
