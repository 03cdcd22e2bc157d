/* [boundary] and [outflow]: a closure by name and parameters, ghost rows, or boundary rows. */
#include "input/scheme/closures.h"

#include <string.h>

/* The kind that the key names; or else one past the last, whose descriptor is empty. */
static silw_closure_kind named_kind(const entry *closure)
{
    char name[NAME_SIZE];
    name_fold(name, closure->line ? entry_name(closure) : "");
    silw_closure_kind kind = 0;
    while (closure_kind_at(kind)->name && strcmp(name, closure_kind_at(kind)->name) != 0)
        kind++;
    return kind;
}

/* The last of the numbered keys that is present, or NULL. */
#define LAST_KEY(keys) (KEYS_GIVEN(keys) ? (keys) + KEYS_GIVEN(keys) - 1 : NULL)

/* The key of the last row of either kind, or NULL. Fails when keys of two forms are mixed. */
static silw_status find_rows(const entry **last, const boundary_keys *keys, fault *why)
{
    const entry *ghost = LAST_KEY(keys->ghost), *row = LAST_KEY(keys->row);
    const entry *fitted = fitted_last_key(keys);
    *last = row ? row : ghost ? ghost : fitted;
    const entry *const with_rows[] = {
        &keys->penalty,      &keys->norm, &keys->tau, &keys->nodes, LAST_KEY(keys->block_norm),
        LAST_KEY(keys->left)};
    for (size_t i = 0; i < sizeof with_rows / sizeof with_rows[0] && !row; i++)
        if (with_rows[i] && with_rows[i]->line)
            return REFUSE(why, with_rows[i]->line, "'%s' needs boundary rows: 'row0', 'row1', ...",
                          with_rows[i]->key);
    if (!*last)
        return SILW_OK;
    if (ghost && row)
        return document_exclude(ghost, row, why);
    if (fitted && fitted != *last)
        return document_exclude(fitted, *last, why);
    const closure_kind *named = closure_kind_at(named_kind(&keys->closure));
    if (row ? !named->gives_derivatives : !named->gives_ghosts)
        SILW_TRY(document_exclude(*last, &keys->closure, why));
    if (!fitted) {
        SILW_TRY(document_exclude(*last, &keys->order, why));
        SILW_TRY(document_exclude(*last, &keys->kd, why));
    }
    return document_exclude(*last, &keys->alpha, why);
}

static silw_status read_given(silw_closure *out, silw_ghost_rows **rows, silw_reading *reader,
                              const boundary_keys *keys, const entry *last, fault *why)
{
    const bool is_fitted = last == fitted_last_key(keys),
               are_ghosts = is_fitted || last == LAST_KEY(keys->ghost),
               is_outflow = reader->part == SILW_PART_OUTFLOW;
    SILW_TRY(is_fitted ? fitted_read(rows, reader, keys, why)
             : are_ghosts
                 ? ghosts_read(rows, reader, keys->ghost, (int)(last - keys->ghost) + 1, why)
                 : derivative_rows_read(rows, reader, keys, why));
    *out = (silw_closure){.kind = are_ghosts ? SILW_CLOSURE_EXPLICIT : SILW_CLOSURE_ROWS,
                          .rows = *rows};
    const silw_stencil *stencil = reader->file.stencil;
    const int count = (*rows)->weights.rows;
    const silw_side side = is_outflow ? SILW_SIDE_OUTFLOW : SILW_SIDE_INFLOW;
    const int reach = stencil ? silw_stencil_reach(stencil, side) : 0;
    if (count < reach)
        return REFUSE(
            why, last->line,
            "too few %s rows: the stencil reaches %d nodes to the %s, so '%s%d' is needed",
            are_ghosts ? "ghost" : "boundary", reach, is_outflow ? "right" : "left",
            is_fitted    ? "data"
            : are_ghosts ? "ghost"
                         : "row",
            count + (are_ghosts || !keys->row[0].line));
    if (is_outflow && are_ghosts && stencil && count > FLINT_MAX(reach, 1))
        return REFUSE(why, last->line,
                      "'%s' is surplus: the stencil reaches only %d nodes to the right", last->key,
                      reach);
    return SILW_OK;
}

static silw_status refuse_unused(const entry *key, bool used, silw_closure_kind kind, fault *why)
{
    if (used || !key->line)
        return SILW_OK;
    return REFUSE(why, key->line, "the %s closure has no '%s' to choose; leave it out",
                  silw_closure_name(kind), key->key);
}

static silw_status read_named(silw_scheme_file *file, const boundary_keys *keys, fault *why)
{
    silw_closure *closure = &file->closure;
    file->has_closure = keys->closure.line > 0;
    if (closure_kind_at(named_kind(&keys->closure))->gives_ghosts)
        return REFUSE(why, keys->closure.line, "an explicit closure needs 'ghost1', 'ghost2', ...");
    if (file->has_closure)
        SILW_TRY(
            fault_at(why, keys->closure.line,
                     silw_closure_parse(&closure->kind, entry_name(&keys->closure), &why->error)));
    const silw_closure_kind kind = closure->kind;
    const closure_kind *traits = closure_kind_of(closure);
    SILW_TRY(refuse_unused(&keys->order, traits->has_order, kind, why));
    SILW_TRY(refuse_unused(&keys->kd, traits->has_kd, kind, why));
    SILW_TRY(refuse_unused(&keys->alpha, traits->has_alpha, kind, why));

    int order = file->stencil ? FLINT_MIN(silw_stencil_order(file->stencil), SILW_MAX_ORDER)
                              : SILW_MAX_ORDER;
    SILW_TRY(entry_integer(&order, &keys->order, 1, SILW_MAX_ORDER, why));
    closure->order = keys->order.line ? order : 0;
    SILW_TRY(entry_integer(&closure->kd, &keys->kd, 1, order, why));
    SILW_TRY(entry_number(&closure->alpha, &file->rounded_line, &keys->alpha, why));
    if (keys->alpha.line && !(closure->alpha >= SILW_MIN_ALPHA && closure->alpha <= SILW_MAX_ALPHA))
        return REFUSE(why, keys->alpha.line, "'alpha' is %g; it must be from %g to %g",
                      closure->alpha, SILW_MIN_ALPHA, SILW_MAX_ALPHA);
    return SILW_OK;
}

silw_status section_boundary(silw_reading *reader, const boundary_keys *keys, fault *why)
{
    silw_scheme_file *file = &reader->file;
    file->has_offset = keys->ca.line > 0;
    SILW_TRY(entry_number(&file->offset, &file->rounded_line, &keys->ca, why));
    SILW_TRY(fault_at(why, keys->ca.line, closure_check_offset(file->offset, &why->error)));
    const entry *last = NULL;
    SILW_TRY(find_rows(&last, keys, why));
    if (!last)
        return read_named(file, keys, why);
    file->has_closure = true;
    file->rows_line = last->line;
    return read_given(&file->closure, &file->rows, reader, keys, last, why);
}

static silw_status read_extrapolation(silw_closure *out, const silw_stencil *stencil,
                                      const boundary_keys *keys, fault *why)
{
    *out = (silw_closure){
        .kind = keys->closure.line ? named_kind(&keys->closure) : SILW_CLOSURE_EXTRAPOLATION,
        .order = stencil ? FLINT_MIN(silw_stencil_order(stencil), SILW_MAX_ORDER) : 0};
    if (!closure_kind_of(out)->has_order || closure_kind_of(out)->takes_data)
        return REFUSE(why, keys->closure.line,
                      "an outflow has no data, so the only closure by name is extrapolation");
    if (!stencil && !keys->order.line)
        return REFUSE(why, keys->closure.line,
                      "with no [interior], extrapolation needs its 'order'");
    return entry_integer(&out->order, &keys->order, 1, SILW_MAX_ORDER, why);
}

silw_status section_outflow(silw_reading *reader, const boundary_keys *keys, fault *why)
{
    silw_scheme_file *file = &reader->file;
    const entry *last = NULL;
    SILW_TRY(find_rows(&last, keys, why));
    if (!last && !keys->closure.line && !keys->order.line)
        return SILW_OK;
    if (model_lacks(model_or_advection(reader->equation), OFFERS_UNIT_SPEED))
        return REFUSE(why, last ? last->line : FLINT_MAX(keys->closure.line, keys->order.line),
                      "only advection takes an [outflow]");
    if (!file->rows)
        file->closure.rows = file->rows = rows_allocate(false, 0, 0, 0);
    if (!file->rows)
        return REFUSE_NO_MEMORY(why);
    silw_closure closure;
    silw_ghost_rows *rows = NULL;
    silw_status status = last ? read_given(&closure, &rows, reader, keys, last, why)
                              : read_extrapolation(&closure, file->stencil, keys, why);
    if (status == SILW_OK)
        status = silw_rows_set_outflow(file->rows, &closure, &why->error);
    silw_ghost_rows_destroy(rows);
    return status;
}
