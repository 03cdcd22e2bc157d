/* u is given at the boundary. */
#include "scheme/equation/model.h"

static void datum(double out[DATUM_TERMS], const silw_model *model)
{
    (void)model;
    out[0] = 1;
    out[1] = 0;
}

const condition_kind dirichlet_condition = {
    .name = "dirichlet",
    .noun = "Dirichlet data",
    .offers = OFFERS_LOW_RANK | OFFERS_PURE_DATA | OFFERS_UNIT_SPEED,
    .datum = datum,
    .label = "Dirichlet",
    .data_at_rest = "dx^(2k) (d/dx)^(2k) u",
    .data_in_flow = "(dt/CFL)^k (d/dt)^k u",
};
