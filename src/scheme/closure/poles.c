#include "scheme/closure/poles.h"

#include <math.h>
#include <stdio.h>

#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>

#include <silw/stability.h>

#include "base/local.h"
#include "base/rational/sign.h"
#include "scheme/closure/closure.h"
#include "scheme/closure/pieces.h"

/* A pole is located to this relative width, for a message that shows 8 digits. */
#define POLE_WIDTH 1e-10

void denominator_join(fmpq_poly_t common, const fmpq_poly_t other)
{
    LOCAL(fmpz, height);
    fmpq_poly_lcm(common, common, other);
    _fmpz_vec_height(height, common->coeffs, common->length);
    const fmpz *lowest = common->coeffs;
    while (fmpz_is_zero(lowest))
        lowest++;
    fmpz_mul_si(height, height, fmpz_sgn(lowest));
    fmpz_swap(common->den, height);
    fmpq_poly_canonicalise(common);
}

void denominator_change(fmpq_poly_struct *numerators, int count, const fmpq_poly_t from,
                        const fmpq_poly_t to)
{
    LOCAL(fmpq_poly, factor);
    fmpq_poly_div(factor, to, from);
    for (int i = 0; i < count; i++)
        fmpq_poly_mul(numerators + i, numerators + i, factor);
}

static bool vanishes_at(const fmpq_poly_t p, const fmpq_t offset)
{
    LOCAL(fmpq, value);
    fmpq_poly_evaluate_fmpq(value, p, offset);
    return fmpq_is_zero(value);
}

/* On [lo, hi], which may be one point. */
static bool vanishes_in(const fmpq_poly_t p, double lo, double hi)
{
    fmpq_poly_t map;
    LOCAL(fmpq_poly, half);
    pieces_map(map, lo, hi, PIECES_TO_END);
    fmpq_poly_set_coeff_si(half, 0, 1);
    fmpq_poly_set_coeff_si(half, 1, 1);
    fmpq_poly_scalar_div_si(half, half, 2);
    fmpq_poly_compose(map, map, half);
    fmpq_poly_compose(map, p, map);
    if (map->length && fmpz_sgn(map->coeffs) < 0)
        fmpq_poly_neg(map, map);
    const bool vanishes = !map->length || (map->length > 1 && !sign_is_positive(map));
    fmpq_poly_clear(map);
    return vanishes;
}

double poles_first_root(const fmpq_poly_t p, double lo, double hi)
{
    if (!vanishes_in(p, lo, hi))
        return NAN;
    if (vanishes_in(p, lo, lo))
        return lo;
    for (double middle; hi - lo > POLE_WIDTH * hi && (middle = (lo + hi) / 2) > lo;)
        *(vanishes_in(p, lo, middle) ? &hi : &lo) = middle;
    return hi;
}

/* Number i is that of row i. After the last comes the divisor, which adds the penalty's. */
static const fmpq_poly_struct *denominator(const silw_ghost_rows *rows, int i)
{
    return i < rows->denominators.rows ? rows->denominators.entries + i : rows->divisor;
}

static silw_status refuse(const silw_ghost_rows *rows, int i, double pole, const char *consequence,
                          silw_error *error)
{
    char name[48] = "the penalty";
    if (!rows->are_derivatives)
        snprintf(name, sizeof name, "ghost%d", i + 1);
    else if (i < rows->denominators.rows)
        snprintf(name, sizeof name, "the boundary row of node %d", i);
    return SILW_FAIL(error, SILW_EDOMAIN, "%s%s has a pole at C_a = %.8g%s", name,
                     rows->is_for_outflow ? " of the outflow" : "", pole, consequence);
}

static silw_status check_piece(const silw_ghost_rows *rows, double lo, double hi, silw_error *error)
{
    for (int i = 0; i <= rows->denominators.rows; i++) {
        if (fmpq_poly_degree(denominator(rows, i)) < 1)
            continue;
        const double pole = poles_first_root(denominator(rows, i), lo, hi);
        if (!isnan(pole))
            return refuse(rows, i, pole,
                          ", so no answer holds for every offset; give one offset that is not a "
                          "pole",
                          error);
    }
    return SILW_OK;
}

static silw_status check_all(const silw_closure *closure, silw_error *error)
{
    double start = 0;
    for (const silw_ghost_rows *each = closure_is_given(closure) ? closure->rows : NULL; each;
         start = each->until, each = each->next)
        SILW_TRY(check_piece(each, start, each->next ? each->until : 1, error));
    return SILW_OK;
}

silw_status poles_check_exact(const silw_closure *closure, const fmpq_t offset, silw_error *error)
{
    if (!closure_is_given(closure) || !closure->rows)
        return SILW_OK;
    const silw_ghost_rows *rows = pieces_at(closure->rows, offset);
    for (int i = 0; i <= rows->denominators.rows; i++)
        if (vanishes_at(denominator(rows, i), offset))
            return refuse(rows, i, exact_to_double(offset), "; give another offset", error);
    return SILW_OK;
}

silw_status poles_check(const silw_closure *closure, double offset, silw_error *error)
{
    if (offset == SILW_ALL_OFFSETS || !closure_is_given(closure))
        return check_all(closure, error);
    LOCAL(fmpq, exact);
    exact_from_double(exact, offset);
    return poles_check_exact(closure, exact, error);
}

double poles_typical_offset(const silw_ghost_rows *rows)
{
    const silw_closure closure = {.kind = SILW_CLOSURE_EXPLICIT, .rows = rows};
    double offset = ROWS_TYPICAL_OFFSET;
    while (poles_check(&closure, offset, NULL) != SILW_OK)
        offset += 1e-4; /* there are too few poles for it to reach 1 */
    return offset;
}
