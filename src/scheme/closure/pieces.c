#include "scheme/closure/pieces.h"

#include <math.h>

#include <silw/stability.h>

#include "base/local.h"
#include "scheme/closure/closure.h"

/* Ten times what a verdict leaves out. */
enum { OVERSHOOT_DIVISOR = 100000000 };

static const silw_ghost_rows *first_piece(const silw_closure *closure)
{
    return closure_kind_of(closure)->gives_ghosts ? closure->rows : NULL;
}

int silw_closure_pieces(const silw_closure *closure)
{
    int count = 1;
    for (const silw_ghost_rows *each = first_piece(closure); each && each->next; each = each->next)
        count++;
    return count;
}

const silw_ghost_rows *pieces_number(const silw_closure *closure, int index)
{
    const silw_ghost_rows *each = closure->rows;
    for (; index > 0 && each->next; index--)
        each = each->next;
    return each;
}

double silw_closure_piece_start(const silw_closure *closure, int index)
{
    if (index <= 0 || index >= silw_closure_pieces(closure))
        return index > 0;
    return pieces_number(closure, index - 1)->until;
}

silw_rows_purpose silw_ghost_rows_purpose(const silw_ghost_rows *rows)
{
    return rows ? rows->design : (silw_rows_purpose){0};
}

const silw_ghost_rows *pieces_at(const silw_ghost_rows *rows, const fmpq_t offset)
{
    LOCAL(fmpq, until);
    for (; rows->next; rows = rows->next) {
        exact_from_double(until, rows->until);
        if (fmpq_cmp(offset, until) < 0)
            break;
    }
    return rows;
}

double pieces_last_offset(double end)
{
    return end * SILW_LAST_OFFSET;
}

void pieces_map(fmpq_poly_t out, double lo, double hi, pieces_reach reach)
{
    LOCAL(fmpq, start);
    LOCAL(fmpq, length);
    LOCAL(fmpq, stretch);
    exact_from_double(start, lo);
    exact_from_double(length, hi);
    fmpq_sub(length, length, start);
    fmpq_set_si(stretch, OVERSHOOT_DIVISOR + 1, OVERSHOOT_DIVISOR);
    if (reach == PIECES_PAST_END && hi < 1)
        fmpq_mul(length, length, stretch);
    fmpq_poly_init(out);
    fmpq_poly_set_coeff_fmpq(out, 0, start);
    fmpq_poly_set_coeff_fmpq(out, 1, length);
}

silw_ghost_rows *pieces_stretch(const silw_ghost_rows *rows, double lo, double hi,
                                pieces_reach reach)
{
    silw_ghost_rows *out = rows_allocate(false, 0, 0, 0);
    if (!out)
        return NULL;
    fmpq_poly_t map;
    pieces_map(map, lo, hi, reach);
    poly_matrix_init_at(&out->weights, &rows->weights, map);
    poly_matrix_init_at(&out->denominators, &rows->denominators, map);
    fmpq_poly_compose(out->divisor, rows->divisor, map);
    out->minor_degree = rows->minor_degree;
    fmpq_poly_clear(map);
    return out;
}

double pieces_unstretch(double share, double lo, double hi)
{
    return fmax(lo, fmin(lo + share * (hi - lo), pieces_last_offset(hi)));
}
