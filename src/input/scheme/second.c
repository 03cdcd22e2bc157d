#include "input/scheme/second.h"

#include "input/scheme/formula.h"
#include "scheme/scheme.h"

static silw_status read_sides(formula *f, silw_reading *reading, const entry *from,
                              const entry *first, const entry *left, fault *why)
{
    SILW_TRY(formula_read_centred(&f->weights, reading, from, first, why));
    if (left->line)
        return formula_read_centred(&f->left, reading, left, &(entry){0}, why);
    f->left.list.typed.count = 1;
    fmpq_one(f->left.list.typed.values);
    return SILW_OK;
}

static silw_status settle(silw_stencil **out, formula *f, silw_reading *reading, const entry *from,
                          fault *why)
{
    int order = 0;
    SILW_TRY(formula_settle(&order, f, reading, from, "the weights of u_xx", why));
    SILW_TRY(formula_require_consistency(f, reading, from, "the stencil for u_xx is inconsistent",
                                         "; give the weights of u_xx, not of -u_xx", why));
    return fault_at(why, from->line, formula_stencil(out, f, &why->error));
}

silw_status second_read(silw_stencil **out, silw_reading *reading, const entry *from,
                        const entry *first, const entry *left, fault *why)
{
    formula typed;
    formula_init(&typed, SILW_MAX_WIDTH);
    typed.has_centre = typed.is_second = true;
    silw_status status = read_sides(&typed, reading, from, first, left, why);
    if (status == SILW_OK)
        status = settle(out, &typed, reading, from, why);
    formula_clear(&typed);
    return status;
}
