/* [boundary]: a closure by name and parameters, or explicit ghost rows. */
#include "scheme/file/sections.h"

#include <stdlib.h>
#include <string.h>

#include "scheme/file/value.h"
#include "scheme/meant.h"

static silw_status read_row(number_list *row, int p, const entry *from, fault *why)
{
    SILW_TRY(entry_list(row, from, why));
    if (!row->has_decimal)
        return SILW_OK;
    /* A row that is meant to keep constants has a mode at s = 0, which rounding must not hide. */
    fmpq_t ghost;
    fmpq_init(ghost);
    fmpq_set_si(ghost, -p, 1);
    meant_weights((node_weights){row->values, 0, row->count}, ghost);
    fmpq_clear(ghost);
    return SILW_OK;
}

/* Short rows end in the zeros of `room`. */
static silw_status read_rows(silw_ghost_rows **out, const fmpq_mat_t room,
                             const boundary_keys *keys, fault *why)
{
    const int ghosts = (int)fmpq_mat_nrows(room);
    int nodes = 0;
    for (int p = 1; p <= ghosts; p++) {
        if (!keys->ghost[p - 1].line)
            return REFUSE(why, keys->ghost[ghosts - 1].line,
                          "there is a 'ghost%d' but no 'ghost%d'", ghosts, p);
        number_list row = {.values = fmpq_mat_entry(room, p - 1, 0),
                           .capacity = SILW_MAX_NODES,
                           .may_be_single = true};
        SILW_TRY(read_row(&row, p, &keys->ghost[p - 1], why));
        nodes = FLINT_MAX(nodes, row.count);
    }
    silw_ghost_rows *rows = *out = malloc(sizeof *rows);
    if (!rows)
        return REFUSE_AS(SILW_ENOMEM, why, 0, "out of memory");
    fmpq_mat_init(rows->interior, ghosts, nodes);
    for (int p = 0; p < ghosts; p++)
        for (int j = 0; j < nodes; j++)
            fmpq_set(fmpq_mat_entry(rows->interior, p, j), fmpq_mat_entry(room, p, j));
    return SILW_OK;
}

static bool names_explicit(const entry *closure)
{
    char name[NAME_SIZE];
    document_fold(name, closure->line ? entry_name(closure) : "");
    return strcmp(name, silw_closure_name(SILW_CLOSURE_EXPLICIT)) == 0;
}

static silw_status read_explicit(silw_scheme_file *file, const boundary_keys *keys, int ghosts,
                                 fault *why)
{
    const entry *last = &keys->ghost[ghosts - 1];
    if (!names_explicit(&keys->closure))
        SILW_TRY(document_exclude(last, &keys->closure, why));
    SILW_TRY(document_exclude(last, &keys->order, why));
    SILW_TRY(document_exclude(last, &keys->kd, why));
    SILW_TRY(document_exclude(last, &keys->alpha, why));
    fmpq_mat_t room;
    fmpq_mat_init(room, ghosts, SILW_MAX_NODES);
    const silw_status status = read_rows(&file->rows, room, keys, why);
    fmpq_mat_clear(room);
    SILW_TRY(status);
    const int reach = file->stencil ? -silw_stencil_first(file->stencil) : 0;
    if (ghosts < reach)
        return REFUSE(why, last->line,
                      "too few ghost rows: the stencil reaches %d nodes to the left, so 'ghost%d' "
                      "is needed",
                      reach, ghosts + 1);
    file->has_closure = true;
    file->closure = (silw_closure){.kind = SILW_CLOSURE_EXPLICIT, .rows = file->rows};
    file->rows_line = last->line;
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
    if (names_explicit(&keys->closure))
        return REFUSE(why, keys->closure.line, "an explicit closure needs 'ghost1', 'ghost2', ...");
    if (file->has_closure)
        SILW_TRY(
            fault_at(why, keys->closure.line,
                     silw_closure_parse(&closure->kind, entry_name(&keys->closure), &why->error)));
    const silw_closure_kind kind = closure->kind;
    const bool is_new = kind == SILW_CLOSURE_NEW;
    SILW_TRY(refuse_unused(&keys->order, kind != SILW_CLOSURE_DIRICHLET, kind, why));
    SILW_TRY(refuse_unused(&keys->kd, is_new || kind == SILW_CLOSURE_ORIGINAL, kind, why));
    SILW_TRY(refuse_unused(&keys->alpha, is_new, kind, why));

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

silw_status section_boundary(silw_scheme_file *file, const boundary_keys *keys, fault *why)
{
    file->has_offset = keys->ca.line > 0;
    SILW_TRY(entry_number(&file->offset, &file->rounded_line, &keys->ca, why));
    SILW_TRY(fault_at(why, keys->ca.line, closure_check_offset(file->offset, &why->error)));
    int ghosts = SILW_MAX_GHOSTS;
    while (ghosts > 0 && !keys->ghost[ghosts - 1].line)
        ghosts--;
    return ghosts ? read_explicit(file, keys, ghosts, why) : read_named(file, keys, why);
}
