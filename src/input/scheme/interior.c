/* [interior]: a family by name, the weights of u_x or u_xx, or those of one whole step. */
#include "input/scheme/sections.h"

#include <math.h>
#include <string.h>

#include "input/scheme/formula.h"
#include "input/scheme/second.h"
#include "input/scheme/weights.h"
#include "scheme/scheme.h"
#include "scheme/stencil/families.h"

#define NEARLY 1e-6

static silw_status read_family(silw_stencil **out, const interior_keys *keys, bool is_second,
                               fault *why)
{
    const char *typed = keys->family.line ? entry_name(&keys->family)
                        : is_second       ? "central"
                                          : "upwind";
    const named_family *named = NULL;
    SILW_TRY(fault_at(why, keys->family.line, family_find(&named, typed, &why->error)));
    int order = named->order, bias = named->bias;
    SILW_TRY(entry_integer(&order, &keys->order, 1, SILW_MAX_ORDER, why));
    SILW_TRY(entry_integer(&bias, &keys->bias, 0, SILW_MAX_ORDER, why));
    const int line = keys->bias.line    ? keys->bias.line
                     : keys->order.line ? keys->order.line
                                        : keys->family.line;
    if (!order)
        return REFUSE(why, line, "the %.40s family needs an 'order'", typed);
    if (named->order && (order != named->order || bias != named->bias))
        return REFUSE(why, line, "%.40s has order %d and bias %d; for others use lax-wendroff",
                      typed, named->order, named->bias);
    if (is_second && bias > 0)
        return REFUSE(why, line, "diffusion has no direction, so its stencil has no bias");
    return fault_at(why, line,
                    is_second ? silw_stencil_create_second(out, named->family, order, &why->error)
                              : silw_stencil_create(out, named->family, order, bias, &why->error));
}

/* The weights have been read. */
static silw_status read_compact(silw_reading *reading, formula *f, const interior_keys *keys,
                                fault *why)
{
    int order = 0;
    SILW_TRY(document_exclude(&keys->update, &keys->left, why));
    SILW_TRY(formula_read_centred(&f->left, reading, &keys->left, &(entry){0}, why));
    f->has_centre = true;
    SILW_TRY(formula_settle(&order, f, reading, &keys->derivative, "the weights and the left side",
                            why));
    SILW_TRY(formula_require_consistency(f, reading, &keys->derivative,
                                         "the stencil is inconsistent",
                                         "; list the weights of u_x from left to right", why));
    return fault_at(why, keys->left.line, formula_stencil(&reading->file.stencil, f, &why->error));
}

/* They give 0 for 1 and for x, and 2 for x^2. */
static bool is_second_derivative(const formula_side *weights)
{
    fmpq_t moment;
    fmpq_init(moment);
    bool is_so = true;
    for (int n = 0; n <= 2; n++) {
        formula_moment(moment, weights, n);
        is_so &= fabs(exact_to_double(moment) - (n == 2 ? 2 : 0)) < NEARLY;
    }
    fmpq_clear(moment);
    return is_so;
}

static silw_status read_weights(silw_reading *reading, formula *f, const interior_keys *keys,
                                fault *why)
{
    const entry *from = keys->update.line ? &keys->update : &keys->derivative;
    SILW_TRY(document_exclude(&keys->derivative, &keys->update, why));
    SILW_TRY(document_exclude(from, &keys->family, why));
    SILW_TRY(document_exclude(from, &keys->order, why));
    SILW_TRY(document_exclude(from, &keys->bias, why));
    if (!keys->first.line)
        return REFUSE(why, from->line, "'%s' needs 'first', the offset of its first weight",
                      from->key);
    number_list *list = &f->weights.list;
    int first = 0;
    SILW_TRY(entry_integer(&first, &keys->first, -SILW_MAX_REACH, SILW_MAX_REACH, why));
    SILW_TRY(entry_list(list, reading, from, why));
    const int last = first + list->typed.count - 1;
    if (last > SILW_MAX_REACH)
        return REFUSE_AS(SILW_ELIMIT, why, from->line,
                         "the stencil spans the offsets %d to %d; the limit is %d on each side",
                         first, last, SILW_MAX_REACH);
    f->weights.first = first;
    if (keys->derivative.line && is_second_derivative(&f->weights))
        return REFUSE(why, from->line,
                      "these are weights of u_xx, not of u_x; for diffusion, call them 'second'");
    if (keys->left.line)
        return read_compact(reading, f, keys, why);
    const typed_weights weights = {list->typed, first, from};
    return keys->update.line ? weights_as_update(reading, weights, why)
                             : weights_as_derivative(reading, weights, why);
}

static silw_status read_first(silw_reading *reading, const interior_keys *keys, fault *why)
{
    if (!keys->derivative.line && !keys->update.line) {
        if (keys->first.line)
            return REFUSE(why, keys->first.line, "'first' needs a 'derivative' or an 'update'");
        if (keys->left.line)
            return REFUSE(why, keys->left.line, "'left' needs a 'derivative'");
        const bool named = keys->family.line || keys->order.line || keys->bias.line;
        return named ? read_family(&reading->file.stencil, keys, false, why) : SILW_OK;
    }
    formula typed;
    formula_init(&typed, SILW_MAX_WIDTH);
    const silw_status status = read_weights(reading, &typed, keys, why);
    formula_clear(&typed);
    return status;
}

/* In a file for diffusion, 'derivative' is the one that the equation has. */
static silw_status read_diffusion(silw_reading *reading, const interior_keys *keys, fault *why)
{
    const entry *from = keys->second.line ? &keys->second : &keys->derivative;
    const entry *const others[] = {&keys->family, &keys->order, &keys->bias};
    bool is_named = false;
    if (keys->update.line)
        return REFUSE(why, keys->update.line, "a one-step scheme is written for advection alone");
    SILW_TRY(document_exclude(&keys->second, &keys->derivative, why));
    for (int i = 0; i < 3; i++) {
        SILW_TRY(document_exclude(from, others[i], why));
        is_named |= others[i]->line > 0;
    }
    if (from->line)
        return second_read(&reading->file.stencil, reading, from, &keys->first, &keys->left, why);
    if (keys->first.line || keys->left.line)
        return REFUSE(why, FLINT_MAX(keys->first.line, keys->left.line),
                      "'first' and 'left' need the weights of u_xx, as 'second'");
    return is_named ? read_family(&reading->file.stencil, keys, true, why) : SILW_OK;
}

int interior_first_line(const interior_keys *keys)
{
    const int weights = FLINT_MAX(keys->derivative.line, keys->update.line);
    return FLINT_MAX(weights, FLINT_MAX(keys->family.line, keys->order.line));
}

static silw_status adapt(silw_reading *reading, const interior_keys *keys,
                         const silw_stencil *second, fault *why)
{
    silw_stencil *plain = reading->file.stencil;
    const int line = FLINT_MAX(interior_first_line(keys), keys->second.line);
    if (!plain && second)
        return REFUSE(why, line, "this equation needs a stencil for u_x too");
    if (!plain || !reading->equation)
        return SILW_OK;
    SILW_TRY(fault_at(
        why, line,
        silw_stencil_adapt(&reading->file.stencil, plain, second, reading->equation, &why->error)));
    silw_stencil_destroy(plain);
    return SILW_OK;
}

silw_status section_interior(silw_reading *reading, const interior_keys *keys, fault *why)
{
    const bool is_diffusion = !model_or_advection(reading->equation)->kind->has_convection;
    SILW_TRY((is_diffusion ? read_diffusion : read_first)(reading, keys, why));
    silw_stencil *second = NULL;
    if (keys->second.line && !is_diffusion)
        SILW_TRY(second_read(&second, reading, &keys->second, &(entry){0}, &(entry){0}, why));
    const silw_status status = adapt(reading, keys, second, why);
    silw_stencil_destroy(second);
    return status;
}
