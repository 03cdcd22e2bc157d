/* Every closure, in the order of silw_closure_kind. */
#include "scheme/closure/closure.h"

extern const closure_kind new_closure, original_closure, ilw_closure, boundary_value_closure,
    extrapolation_closure, ghost_rows_closure, derivative_rows_closure;

static const closure_kind *const kinds[] = {
    [SILW_CLOSURE_NEW] = &new_closure,
    [SILW_CLOSURE_ORIGINAL] = &original_closure,
    [SILW_CLOSURE_ILW] = &ilw_closure,
    [SILW_CLOSURE_DIRICHLET] = &boundary_value_closure,
    [SILW_CLOSURE_EXTRAPOLATION] = &extrapolation_closure,
    [SILW_CLOSURE_EXPLICIT] = &ghost_rows_closure,
    [SILW_CLOSURE_ROWS] = &derivative_rows_closure,
};

const closure_kind *closure_kind_at(silw_closure_kind kind)
{
    static const closure_kind unknown = {0};
    return (size_t)kind < sizeof kinds / sizeof kinds[0] ? kinds[kind] : &unknown;
}
