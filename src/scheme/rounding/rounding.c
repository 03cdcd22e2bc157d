/* Which conditions are within reach is found in long floating point, since exact Gram-Schmidt on
 * 33 nodes takes seconds. Then they are met in exact arithmetic. */
#include "scheme/rounding/rounding.h"

#include <float.h>
#include <math.h>

#include <arb.h>
#include <arf.h>

#include "base/local.h"

enum {
    BITS = 768,
    /* A condition that keeps less of its length than this follows from the earlier ones. Powers of
     * 33 nodes and allowances 55 digits apart together cost about 300 bits. */
    DEPENDENT_BITS = 450,
    /* Moves are first cut to this many digits, which keeps the fractions short. */
    FEWEST_MOVE_DIGITS = 2,
    MOST_MOVE_DIGITS = 128,
};

/* Cutting the moves short may lengthen them by this factor. */
#define SHORTENING_COST 1.05

/* The least move that meets some conditions, in allowances: sum_r steps[r] directions[r]. Only the
 * midpoints of the balls are used. */
typedef struct {
    uncertain_list list;
    const fmpq_mat_struct *conditions;
    arb_ptr directions, steps; /* `rank` orthonormal rows, and room for one more */
    int *rows;                 /* the condition behind each */
    bool *involved;            /* a number that can move, and is in a condition so far */
    int rank;
    double squares; /* of the steps */
} projection;

static void find_defect(fmpq_t out, const fmpq *condition, const fmpq *values, int count)
{
    _fmpq_vec_dot(out, condition, values, count);
    fmpq_sub(out, condition + count, out);
}

static void find_length(arb_t out, arb_srcptr vector, int count)
{
    arb_approx_dot(out, NULL, 0, vector, 1, vector, 1, count, BITS);
    arf_sqrt(arb_midref(out), arb_midref(out), BITS, ARF_RND_NEAR);
}

/* Takes from the next direction, and from its step, their parts along the earlier ones. */
static void orthogonalise(const projection *p, arb_ptr direction, arb_t step)
{
    const int count = p->list.count;
    LOCAL(arb, share);
    for (int r = 0; r < p->rank; r++) {
        arb_srcptr earlier = p->directions + r * count;
        arb_approx_dot(share, NULL, 0, direction, 1, earlier, 1, count, BITS);
        for (int i = 0; i < count; i++)
            arf_submul(arb_midref(direction + i), arb_midref(share), arb_midref(earlier + i), BITS,
                       ARF_RND_NEAR);
        arf_submul(arb_midref(step), arb_midref(share), arb_midref(p->steps + r), BITS,
                   ARF_RND_NEAR);
    }
}

/* Adds the next direction, unless its step is too long. */
static bool take_step(projection *p, int row, const arf_t length)
{
    const int count = p->list.count;
    const fmpq *condition = fmpq_mat_entry(p->conditions, row, 0);
    arf_ptr step = arb_midref(p->steps + p->rank);
    arf_div(step, step, length, BITS, ARF_RND_NEAR);
    const double squares = p->squares + pow(arf_get_d(step, ARF_RND_NEAR), 2);
    int involved = 0;
    for (int i = 0; i < count; i++)
        involved += p->involved[i] || (p->list.allowances[i] > 0 && !fmpq_is_zero(condition + i));
    if (!(squares <= involved))
        return false;
    for (int i = 0; i < count; i++) {
        arf_ptr part = arb_midref(p->directions + p->rank * count + i);
        arf_div(part, part, length, BITS, ARF_RND_NEAR);
        p->involved[i] |= p->list.allowances[i] > 0 && !fmpq_is_zero(condition + i);
    }
    p->squares = squares;
    p->rows[p->rank++] = row;
    return true;
}

static bool reach_condition(projection *p, int row)
{
    const int count = p->list.count;
    const fmpq *condition = fmpq_mat_entry(p->conditions, row, 0);
    arb_ptr direction = p->directions + p->rank * count, step = p->steps + p->rank;
    LOCAL(fmpq, defect);
    LOCAL(arb, negligible);
    LOCAL(arb, length);
    find_defect(defect, condition, p->list.values, count);
    arb_set_fmpq(step, defect, BITS);
    for (int i = 0; i < count; i++) {
        arb_set_d(length, p->list.allowances[i]);
        arb_set_fmpq(direction + i, condition + i, BITS);
        arb_mul(direction + i, direction + i, length, BITS);
    }
    find_length(negligible, direction, count);
    arb_mul_2exp_si(negligible, negligible, -DEPENDENT_BITS);
    orthogonalise(p, direction, step);
    find_length(length, direction, count);
    return p->rank < count && arf_cmp(arb_midref(length), arb_midref(negligible)) > 0
               ? take_step(p, row, arb_midref(length))
               : arf_cmpabs(arb_midref(step), arb_midref(negligible)) <= 0;
}

/* The values after the least move, with `digits` digits of it kept. */
static void move_roughly(fmpq *out, const projection *p, int digits)
{
    const int count = p->list.count;
    const double length = fmax(sqrt(p->squares), DBL_MIN);
    LOCAL(arb, move);
    LOCAL(arb, allowance);
    for (int i = 0; i < count; i++) {
        fmpq_zero(out + i);
        if (p->involved[i]) {
            arb_approx_dot(move, NULL, 0, p->steps, 1, p->directions + i, count, p->rank, BITS);
            arb_set_d(allowance, p->list.allowances[i]);
            arb_mul(move, move, allowance, BITS);
            arf_get_fmpq(out + i, arb_midref(move));
            exact_round(out + i, (int)floor(log10(p->list.allowances[i]) + log10(length)) - digits);
        }
        fmpq_add(out + i, out + i, p->list.values + i);
    }
}

/* Removes what is left of the defects, by changing the numbers with the largest allowances. */
static void meet_exactly(fmpq *values, const projection *p)
{
    const int count = p->list.count;
    int *order = flint_malloc((size_t)count * sizeof *order), movable = 0;
    for (int i = 0; i < count; i++) {
        if (!p->involved[i])
            continue;
        int at = movable++;
        for (; at > 0 && p->list.allowances[order[at - 1]] < p->list.allowances[i]; at--)
            order[at] = order[at - 1];
        order[at] = i;
    }
    fmpq_mat_t system;
    fmpq_mat_init(system, p->rank, movable + 1);
    for (int r = 0; r < p->rank; r++) {
        const fmpq *condition = fmpq_mat_entry(p->conditions, p->rows[r], 0);
        for (int c = 0; c < movable; c++)
            fmpq_set(fmpq_mat_entry(system, r, c), condition + order[c]);
        find_defect(fmpq_mat_entry(system, r, movable), condition, values, count);
    }
    fmpq_mat_rref(system, system);
    for (int r = 0, c = 0; c < movable && r < p->rank; c++)
        if (!fmpq_is_zero(fmpq_mat_entry(system, r, c)))
            fmpq_add(values + order[c], values + order[c], fmpq_mat_entry(system, r++, movable));
    fmpq_mat_clear(system);
    flint_free(order);
}

static bool is_nearly_least(const fmpq *moved, const projection *p)
{
    double squares = 0;
    for (int i = 0; i < p->list.count; i++)
        if (p->involved[i])
            squares +=
                pow(exact_distance(moved + i, p->list.values + i) / p->list.allowances[i], 2);
    return sqrt(squares) <= SHORTENING_COST * sqrt(p->squares);
}

static void move_values(const projection *p)
{
    const int count = p->list.count;
    fmpq *moved = _fmpq_vec_init(count);
    for (int digits = FEWEST_MOVE_DIGITS; digits <= MOST_MOVE_DIGITS; digits *= 4) {
        move_roughly(moved, p, digits);
        meet_exactly(moved, p);
        if (is_nearly_least(moved, p))
            break;
    }
    for (int i = 0; i < count; i++)
        fmpq_swap(p->list.values + i, moved + i);
    _fmpq_vec_clear(moved, count);
}

int rounding_fit(uncertain_list list, const fmpq_mat_t conditions, int sequences, bool moves)
{
    const int rows = (int)fmpq_mat_nrows(conditions), room = FLINT_MIN(rows, list.count) + 1;
    projection p = {.list = list,
                    .conditions = conditions,
                    .directions = _arb_vec_init(room * list.count),
                    .steps = _arb_vec_init(room),
                    .rows = flint_calloc((size_t)room, sizeof(int)),
                    .involved = flint_calloc((size_t)list.count, sizeof(bool))};
    int unmet[2] = {rows, rows};
    for (int row = 0; row < rows; row++)
        if (row < unmet[row % sequences] && !reach_condition(&p, row))
            unmet[row % sequences] = row;
    bool is_met = true;
    for (int r = 0; r < p.rank; r++)
        is_met &= arf_is_zero(arb_midref(p.steps + r)) != 0;
    if (moves && !is_met)
        move_values(&p);
    _arb_vec_clear(p.directions, room * list.count);
    _arb_vec_clear(p.steps, room);
    flint_free(p.rows);
    flint_free(p.involved);
    return FLINT_MIN(unmet[0], unmet[1]);
}
