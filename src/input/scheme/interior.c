/* [interior]: a family by name, the weights of u_x or u_xx, or those of one whole step. */
#include "input/scheme/sections.h"

#include <math.h>

#include "input/scheme/formula.h"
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

/* One side of a stencil. With no key `first` it is centred on the node. */
static silw_status read_centred(formula_side *out, silw_reading *reader, const entry *from,
                                const entry *first, fault *why)
{
    SILW_TRY(entry_list(&out->list, reader, from, why));
    const int count = out->list.typed.count;
    if (count % 2 == 0 && !first->line)
        return REFUSE(why, from->line,
                      "'%s' is centred on the node, so it needs an odd number of weights, not "
                      "%d; add a 0 at one end",
                      from->key, count);
    out->first = -(count / 2);
    return entry_integer(&out->first, first, -SILW_MAX_REACH, SILW_MAX_REACH + 1 - count, why);
}

/* The numbers of a side on all the nodes from -SILW_MAX_REACH on. */
static fmpq *spread(silw_reading *reader, const formula_side *side)
{
    fmpq *all = reader_numbers(reader, SILW_MAX_WIDTH);
    for (int i = 0; i < side->list.typed.count; i++)
        fmpq_set(all + SILW_MAX_REACH + side->first + i, side->list.typed.values + i);
    return all;
}

/* A compact stencil for u_x, or any stencil for u_xx. Its weights have been read from `from`. */
static silw_status read_left_side(silw_stencil **out, silw_reading *reader, formula *f,
                                  const entry *from, const entry *left, fault *why)
{
    const bool is_second = f->is_second;
    int order = 0;
    f->has_centre = true;
    if (left->line)
        SILW_TRY(read_centred(&f->left, reader, left, &(entry){0}, why));
    else
        fmpq_one(f->left.list.typed.values + f->left.list.typed.count++);
    SILW_TRY(formula_settle(&order, f, reader, from,
                            is_second ? "the weights of u_xx" : "the weights and the left side",
                            why));
    SILW_TRY(formula_require_consistency(f, reader, from,
                                         is_second ? "the stencil for u_xx is inconsistent"
                                                   : "the stencil is inconsistent",
                                         is_second ? "; give the weights of u_xx, not of -u_xx"
                                                   : "; list the weights of u_x from left to right",
                                         why));
    return fault_at(why, is_second ? from->line : left->line,
                    (is_second ? stencil_from_second : stencil_from_compact)(
                        out, -SILW_MAX_REACH, SILW_MAX_WIDTH, spread(reader, &f->weights),
                        spread(reader, &f->left), &why->error));
}

static silw_status read_second(silw_stencil **out, silw_reading *reader, const entry *from,
                               const entry *first, const entry *left, fault *why)
{
    formula f = formula_create(reader, SILW_MAX_WIDTH);
    f.is_second = true;
    SILW_TRY(read_centred(&f.weights, reader, from, first, why));
    return read_left_side(out, reader, &f, from, left, why);
}

/* They give 0 for 1 and for x, and 2 for x^2. */
static bool is_second_derivative(silw_reading *reader, const formula_side *weights)
{
    bool is_so = true;
    for (int n = 0; n <= 2; n++)
        is_so &=
            fabs(exact_to_double(formula_moment(reader, weights, n)) - (n == 2 ? 2 : 0)) < NEARLY;
    return is_so;
}

static silw_status read_weights(silw_reading *reader, const interior_keys *keys, fault *why)
{
    const entry *from = keys->update.line ? &keys->update : &keys->derivative;
    SILW_TRY(document_exclude(&keys->derivative, &keys->update, why));
    SILW_TRY(document_exclude(from, &keys->family, why));
    SILW_TRY(document_exclude(from, &keys->order, why));
    SILW_TRY(document_exclude(from, &keys->bias, why));
    if (!keys->first.line)
        return REFUSE(why, from->line, "'%s' needs 'first', the offset of its first weight",
                      from->key);
    formula f = formula_create(reader, SILW_MAX_WIDTH);
    number_list *list = &f.weights.list;
    int first = 0;
    SILW_TRY(entry_integer(&first, &keys->first, -SILW_MAX_REACH, SILW_MAX_REACH, why));
    SILW_TRY(entry_list(list, reader, from, why));
    const int last = first + list->typed.count - 1;
    if (last > SILW_MAX_REACH)
        return REFUSE_AS(SILW_ELIMIT, why, from->line,
                         "the stencil spans the offsets %d to %d; the limit is %d on each side",
                         first, last, SILW_MAX_REACH);
    f.weights.first = first;
    if (keys->derivative.line && is_second_derivative(reader, &f.weights))
        return REFUSE(why, from->line,
                      "these are weights of u_xx, not of u_x; for diffusion, call them 'second'");
    SILW_TRY(document_exclude(&keys->update, &keys->left, why));
    return keys->left.line
               ? read_left_side(&reader->file.stencil, reader, &f, from, &keys->left, why)
               : stencil_settle(reader, &f.weights, keys->update.line, from, why);
}

static silw_status read_first(silw_reading *reader, const interior_keys *keys, fault *why)
{
    if (keys->derivative.line || keys->update.line)
        return read_weights(reader, keys, why);
    if (keys->first.line)
        return REFUSE(why, keys->first.line, "'first' needs a 'derivative' or an 'update'");
    if (keys->left.line)
        return REFUSE(why, keys->left.line, "'left' needs a 'derivative'");
    const bool named = keys->family.line || keys->order.line || keys->bias.line;
    return named ? read_family(&reader->file.stencil, keys, false, why) : SILW_OK;
}

/* In a file for diffusion, 'derivative' is the one that the equation has. */
static silw_status read_diffusion(silw_reading *reader, const interior_keys *keys, fault *why)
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
        return read_second(&reader->file.stencil, reader, from, &keys->first, &keys->left, why);
    if (keys->first.line || keys->left.line)
        return REFUSE(why, FLINT_MAX(keys->first.line, keys->left.line),
                      "'first' and 'left' need the weights of u_xx, as 'second'");
    return is_named ? read_family(&reader->file.stencil, keys, true, why) : SILW_OK;
}

int interior_first_line(const interior_keys *keys)
{
    const int weights = FLINT_MAX(keys->derivative.line, keys->update.line);
    return FLINT_MAX(weights, FLINT_MAX(keys->family.line, keys->order.line));
}

static silw_status adapt(silw_reading *reader, const interior_keys *keys,
                         const silw_stencil *second, fault *why)
{
    silw_stencil *plain = reader->file.stencil;
    const int line = FLINT_MAX(interior_first_line(keys), keys->second.line);
    if (!plain && second)
        return REFUSE(why, line, "this equation needs a stencil for u_x too");
    if (!plain || !reader->equation)
        return SILW_OK;
    SILW_TRY(fault_at(
        why, line,
        silw_stencil_adapt(&reader->file.stencil, plain, second, reader->equation, &why->error)));
    silw_stencil_destroy(plain);
    return SILW_OK;
}

silw_status section_interior(silw_reading *reader, const interior_keys *keys, fault *why)
{
    const bool is_diffusion = reader_is_diffusion(reader);
    SILW_TRY((is_diffusion ? read_diffusion : read_first)(reader, keys, why));
    silw_stencil *second = NULL;
    if (keys->second.line && !is_diffusion)
        SILW_TRY(read_second(&second, reader, &keys->second, &(entry){0}, &(entry){0}, why));
    const silw_status status = adapt(reader, keys, second, why);
    silw_stencil_destroy(second);
    return status;
}
