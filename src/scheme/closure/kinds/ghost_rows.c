/* Ghost values as given weights on the nodes: see <silw/ghost_rows.h>. */
#include "scheme/closure/closure.h"

const closure_kind ghost_rows_closure = {
    .name = "explicit", .offers = OFFERS_PURE_DATA, .gives_ghosts = true, .rows_name = "ghost"};
