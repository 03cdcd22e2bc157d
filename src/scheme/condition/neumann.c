/* u_x is given at the boundary. */
#include "scheme/equation/model.h"

static void datum(double out[DATUM_TERMS], const silw_model *model)
{
    (void)model;
    out[0] = 0;
    out[1] = 1;
}

const condition_kind neumann_condition = {
    .name = "neumann",
    .noun = "Neumann data",
    .offers = OFFERS_LOW_RANK,
    .datum = datum,
    .label = "Neumann",
    .data_at_rest = "dx^(2k+1) (d/dx)^(2k+1) u",
    .data_in_flow = "dx (dt/CFL)^k (d/dt)^k u_x",
};
