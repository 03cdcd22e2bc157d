/* No ghosts, but given formulas for the derivative at the first nodes: see <silw/rows.h>. */
#include "scheme/closure/closure.h"

const closure_kind derivative_rows_closure = {
    .name = "rows", .offers = OFFERS_PURE_DATA, .gives_derivatives = true, .rows_name = "boundary"};
