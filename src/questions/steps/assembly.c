/* The CFL number and the closure of <silw/assembly.h>. */
#include <stdio.h>

#include <silw/defaults.h>
#include <silw/pieces.h>
#include <silw/rows.h>

#include "questions/steps/parts.h"
#include "scheme/closure/poles.h"
#include "scheme/scheme.h"

static silw_status choose_side(silw_scheme *scheme, const silw_side *side, silw_error *error)
{
    const equation_kind *kind = scheme->stencil->model->kind;
    if (side && (kind->is_system || !kind->has_convection))
        return SILW_FAIL(error, SILW_EDOMAIN, "there is no side to choose: %s",
                         kind->is_system
                             ? "a system's boundary is at x = 0, and its condition says what it is"
                             : "diffusion is the same at both ends");
    scheme->side = side ? *side : SILW_SIDE_INFLOW;
    return SILW_OK;
}

static void choose_cfl(silw_assembly *out, const stored_parts *parts,
                       const silw_scheme_choices *choices)
{
    const bool wants_limit = choices->cfl == SILW_CFL_AT_LIMIT;
    out->scheme.cfl = choices->cfl;
    if (choices->cfl != 0 && !wants_limit)
        return;
    const double limit = choices->cauchy_limit;
    const double designed_for = silw_ghost_rows_purpose(parts->view.file->rows).cfl;
    const bool is_free = silw_stencil_fixed_cfl(parts->stencil) == 0;
    out->lacks_limit = is_free && limit == 0;
    if (is_free && wants_limit && limit > 0)
        out->scheme.cfl = limit;
    else if (is_free && !wants_limit && designed_for > 0 && !parts->overrides_time)
        out->scheme.cfl = designed_for;
    else
        out->scheme.cfl = silw_default_cfl(parts->stencil, limit);
}

static silw_status choose_closure(silw_assembly *out, const stored_parts *parts,
                                  const silw_scheme_choices *choices, silw_error *error)
{
    const silw_scheme_file *file = parts->view.file;
    const silw_side side = out->scheme.side;
    silw_closure closure = file->closure;
    if (choices->closure)
        SILW_TRY(silw_closure_parse(&closure.kind, choices->closure, error));
    else if (!file->has_closure)
        closure.kind = parts->default_closures[side == SILW_SIDE_OUTFLOW].kind;
    if (side == SILW_SIDE_OUTFLOW && choices->closure)
        closure.rows = NULL; /* and with them, the file's [outflow] */
    else if (side == SILW_SIDE_OUTFLOW && silw_rows_outflow(file->rows))
        closure = *silw_rows_outflow(file->rows);
    if (!closure.order || (parts->order && file->stencil))
        closure.order = parts->order && (file->stencil || !silw_stencil_model(parts->stencil))
                            ? parts->order
                            : parts->default_closures[SILW_SIDE_INFLOW].order;
    closure.order = choices->closure_order ? choices->closure_order : closure.order;
    closure.kd = choices->kd ? choices->kd : closure.kd;
    closure.alpha = choices->alpha != 0 ? choices->alpha : closure.alpha;

    out->names_closure = choices->closure || file->has_closure || file->rows || closure.kd ||
                         closure.alpha != 0 || choices->side;
    out->has_kd = closure.kd || !closure_kind_of(&closure)->has_kd;
    out->has_alpha = closure.alpha != 0 || !closure_has_alpha(closure.kind);
    closure.kd = out->has_kd ? closure.kd : 1;
    closure.alpha = out->has_alpha ? closure.alpha : 1;
    out->scheme.closure = closure;
    return SILW_OK;
}

/* Rows that neither end can use are most often rows of another kind, such as those of a
 * summation-by-parts operator. */
static silw_status check_surplus(silw_assembly *out, const stored_parts *parts, int given, int used,
                                 silw_error *error)
{
    const int left = silw_stencil_reach(parts->stencil, SILW_SIDE_INFLOW);
    const int right = silw_stencil_reach(parts->stencil, SILW_SIDE_OUTFLOW);
    const int reach = left > right ? left : right, line = parts->view.file->rows_line;
    const int first = given > reach ? reach + 1 : used + 1;
    char rows[64];
    if (first == given)
        snprintf(rows, sizeof rows, "ghost%d is", given);
    else
        snprintf(rows, sizeof rows, "ghost%d %s ghost%d are", first,
                 first + 1 == given ? "and" : "to", given);
    if (given > reach)
        return SILW_FAIL(error, SILW_EFORMAT,
                         "%s:%d: %s surplus: the stencil reaches only %d node%s past a "
                         "boundary. A ghost row gives a value outside the grid, not u_x at a node",
                         parts->file_name, line, rows, reach, reach == 1 ? "" : "s");
    snprintf(out->unused_rows, sizeof out->unused_rows, "%s:%d: %s not used at this side",
             parts->file_name, line, rows);
    return SILW_OK;
}

/* The reader has checked the rows only against a stencil of the same file, at the inflow. */
static silw_status check_rows(silw_assembly *out, const stored_parts *parts, bool more_ghosts,
                              silw_error *error)
{
    silw_closure all = out->scheme.closure, used = all;
    if (!closure_is_given(&all))
        return SILW_OK;
    used.ghosts = silw_stencil_reach(parts->stencil, out->scheme.side);
    silw_error cause;
    if (silw_closure_resolve(&used, &used, &cause) != SILW_OK)
        return SILW_FAIL(error, SILW_EFORMAT, "%s:%d: %.200s", parts->file_name,
                         parts->view.file->rows_line, cause.message);
    SILW_TRY(silw_closure_resolve(&all, &all, error));
    if (closure_kind_of(&all)->gives_derivatives || all.ghosts <= used.ghosts || more_ghosts)
        return SILW_OK;
    return check_surplus(out, parts, all.ghosts, used.ghosts, error);
}

silw_status silw_assemble(silw_assembly *out, const silw_parts *parts,
                          const silw_scheme_choices *choices, silw_error *error)
{
    const stored_parts *stored = (const stored_parts *)parts;
    *out = (silw_assembly){.scheme = {.stencil = parts->stencil, .integrator = parts->integrator},
                           .has_offset = choices->offset || parts->file->has_offset,
                           .offset = choices->offset ? *choices->offset : parts->file->offset};
    if (!(out->offset >= 0 && out->offset < 1))
        return SILW_FAIL(error, SILW_EDOMAIN, "the offset must be in [0, 1), not %g", out->offset);
    SILW_TRY(choose_side(&out->scheme, choices->side, error));
    choose_cfl(out, stored, choices);
    SILW_TRY(choose_closure(out, stored, choices, error));
    SILW_TRY(check_rows(out, stored, choices->more_ghosts, error));
    silw_scheme resolved;
    SILW_TRY(silw_scheme_resolve(&resolved, &out->scheme, error));
    out->scheme = resolved;
    return out->has_offset ? poles_check(&resolved.closure, out->offset, error) : SILW_OK;
}
