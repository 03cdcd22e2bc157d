#include <silw/ghost_rows.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "scheme/closure/ghost_accuracy.h"
#include "scheme/closure/ghost_weights.h"
#include "scheme/closure/poles.h"
#include "scheme/rounding/rounding.h"

/* The offset is sought among the sign changes of a row's error on this many parts of [0, 1]. A
 * second row is searched too, in case the first is the mistyped one. */
enum { OFFSET_PARTS = 128, SEARCHED_ROWS = 2, BISECTIONS = 56 };

/* How far rounded weights may move the offset that they imply from a simple number: those of a
 * double, and those typed with few digits. */
#define OFFSET_ROUNDING       1e-9
#define TYPED_OFFSET_ROUNDING 1e-4

typedef struct {
    int ghosts, nodes;
    long double g[SILW_MAX_GHOSTS][SILW_MAX_NODES];
    const double *allowances; /* or NULL */
} rounded_rows;

typedef struct {
    int first, length;
} degree_run;

typedef struct {
    silw_ghost_accuracy accuracy;
    int total; /* of the lengths of each row's own run */
} fit;

static long double power(long double x, int k)
{
    long double product = 1;
    for (; k > 0; k /= 2, x *= x)
        product *= k % 2 ? x : 1;
    return product;
}

/* The error of row p on x^k, the size of its terms, and how much of it the allowances explain. */
typedef struct {
    long double error, size, allowed;
} defect;

static defect row_defect(const rounded_rows *rows, int p, int k, double offset)
{
    const long double ghost = power((long double)offset - p, k);
    defect found = {-ghost, fabsl(ghost), 0};
    for (int j = 0; j < rows->nodes; j++) {
        const long double value = power((long double)offset + j, k);
        found.error += rows->g[p - 1][j] * value;
        found.size += fabsl(rows->g[p - 1][j] * value);
        if (rows->allowances)
            found.allowed += rows->allowances[(p - 1) * SILW_MAX_NODES + j] * value;
    }
    return found;
}

/* Higher powers see little but the last weight, which its allowance may swamp. */
static bool row_reproduces(const rounded_rows *rows, int p, int k, double offset)
{
    if (rows->allowances && k > 2 * rows->nodes)
        return false;
    const defect found = row_defect(rows, p, k, offset);
    return fabsl(found.error) <= fmaxl(EXACT_TO_ROUNDING * found.size, found.allowed);
}

/* How far the allowances can move a simple root of the error on x^k. */
static double root_blur(const rounded_rows *rows, int p, int k, double offset)
{
    const long double slope = k * row_defect(rows, p, k - 1, offset).error;
    return fmin((double)(row_defect(rows, p, k, offset).allowed / fabsl(slope)),
                TYPED_OFFSET_ROUNDING);
}

static degree_run longest_run(const bool reproduces[SILW_MAX_DEGREE + 1])
{
    degree_run longest = {0};
    for (int k = 0, length = 0; k <= SILW_MAX_DEGREE; k++) {
        length = reproduces[k] ? length + 1 : 0;
        if (length > longest.length)
            longest = (degree_run){k + 1 - length, length};
    }
    return longest;
}

static fit fit_at(const rounded_rows *rows, double offset)
{
    fit found = {.accuracy.offset = offset};
    bool *in_all = found.accuracy.reproduces;
    int lengths[SILW_MAX_GHOSTS] = {0}, best = 0;
    for (int p = 1; p <= rows->ghosts; p++) {
        bool in_row[SILW_MAX_DEGREE + 1];
        for (int k = 0; k <= SILW_MAX_DEGREE; k++) {
            in_row[k] = row_reproduces(rows, p, k, offset);
            in_all[k] = in_row[k] && (p == 1 || in_all[k]);
        }
        lengths[p - 1] = longest_run(in_row).length;
        found.total += lengths[p - 1];
        best = FLINT_MAX(best, lengths[p - 1]);
    }
    /* A ghost on the boundary itself is exact on every degree, which says nothing of the others. */
    for (int p = rows->ghosts; p >= 1 && best < SILW_MAX_DEGREE; p--)
        if (lengths[p - 1] < best)
            found.accuracy.weakest_row = p;
    const degree_run common = longest_run(in_all);
    found.accuracy.kd = common.first;
    found.accuracy.order = common.first + common.length;
    return found;
}

static void try_offset(fit *best, const rounded_rows *rows, double offset)
{
    const fit found = fit_at(rows, offset);
    const int gained =
        (found.accuracy.order - found.accuracy.kd) - (best->accuracy.order - best->accuracy.kd);
    /* At offset 1 the first ghost is on the boundary, where a row of zeros is always right. */
    if (gained > 0 || (gained == 0 && found.total > best->total && offset < 1))
        *best = found;
}

static void try_roots(fit *best, const rounded_rows *rows, int p, int k)
{
    bool ends_negative = row_defect(rows, p, k, 0).error < 0;
    for (int part = 0; part < OFFSET_PARTS; part++) {
        double lo = (double)part / OFFSET_PARTS, hi = (double)(part + 1) / OFFSET_PARTS;
        const bool negative = ends_negative;
        ends_negative = row_defect(rows, p, k, hi).error < 0;
        if (ends_negative == negative)
            continue;
        for (int i = 0; i < BISECTIONS; i++) {
            const double middle = (lo + hi) / 2;
            *((row_defect(rows, p, k, middle).error < 0) == negative ? &lo : &hi) = middle;
        }
        if (rows->allowances)
            try_offset(best, rows, rounding_simplest(hi, root_blur(rows, p, k, hi)));
        try_offset(best, rows, rounding_simplest(hi, OFFSET_ROUNDING));
        try_offset(best, rows, hi);
    }
}

/* The error on x^k, as a function of the offset, has the error on x^(k-1) as its derivative (over
 * k). So at the lowest degree of a run the offset is a simple root. */
static fit best_fit(const rounded_rows *rows)
{
    fit best = fit_at(rows, 0);
    const int degree = rows->allowances ? rows->nodes : SILW_MAX_DEGREE;
    for (int p = 1; p <= rows->ghosts; p++) {
        /* Of rounded rows, the last often tells the offset most sharply. */
        const bool searched = p <= SEARCHED_ROWS || (rows->allowances && p == rows->ghosts);
        for (int k = 1; searched && k <= degree; k++)
            try_roots(&best, rows, p, k);
    }
    try_offset(&best, rows, 1);
    return best;
}

static silw_ghost_accuracy infer(const rounded_rows *rows)
{
    fit best = best_fit(rows);
    /* One degree in one row is what any root gives, and no evidence. */
    if (best.accuracy.order == 0 && best.total < 2)
        return (silw_ghost_accuracy){.offset = NAN};
    /* A run from degree 0 holds at every offset. */
    if (best.accuracy.order > 0 && best.accuracy.kd == 0)
        best.accuracy.offset = NAN;
    return best.accuracy;
}

static rounded_rows round_rows(const fmpq_mat_t rows, const double *allowances)
{
    rounded_rows rounded = {.ghosts = (int)fmpq_mat_nrows(rows),
                            .nodes = (int)fmpq_mat_ncols(rows),
                            .allowances = allowances};
    for (int p = 0; p < rounded.ghosts; p++)
        for (int j = 0; j < rounded.nodes; j++)
            rounded.g[p][j] = exact_to_long_double(fmpq_mat_entry(rows, p, j));
    return rounded;
}

double ghost_rows_likely_offset(const fmpq_mat_t rows, const double *allowances)
{
    const rounded_rows rounded = round_rows(rows, allowances);
    const fit best = best_fit(&rounded);
    return best.total < 2 ? NAN : best.accuracy.offset;
}

static void describe(silw_ghost_accuracy *a, bool inferred)
{
    char where[64] = "", what[128] = "no power of x", advice[64] = "";
    if (isnan(a->offset))
        snprintf(where, sizeof where, "At any C_a");
    else
        snprintf(where, sizeof where, "At C_a = %.10g%s", a->offset, inferred ? " (inferred)" : "");
    if (ghost_is_boundary_value(a))
        snprintf(what, sizeof what, "every power of x but x^0: the ghost is the boundary value");
    else if (a->order - a->kd == 1)
        snprintf(what, sizeof what, "x^%d: order %d with k_d = %d", a->kd, a->order, a->kd);
    else if (a->order > 0)
        snprintf(what, sizeof what, "x^%d to x^%d: order %d%s with k_d = %d", a->kd, a->order - 1,
                 a->order, a->order > SILW_MAX_DEGREE ? " or more" : "", a->kd);
    if (a->weakest_row)
        snprintf(advice, sizeof advice, " ghost%d is less accurate than another row.",
                 a->weakest_row);
    snprintf(a->summary, sizeof a->summary, "%s the ghost rows reproduce %s.%s", where, what,
             advice);
}

/* It is exact, where a test to rounding cannot tell the orders of long rows apart. */
static void state_exact_order(silw_ghost_accuracy *out, silw_rows_purpose design, double offset)
{
    out->offset = offset;
    out->kd = design.kd;
    out->order = design.order;
    out->weakest_row = 0;
    for (int k = design.kd; k <= SILW_MAX_DEGREE; k++)
        out->reproduces[k] = k < design.order;
    snprintf(out->summary, sizeof out->summary,
             "At every C_a the ghost rows have order %d with k_d = %d, exactly.", design.order,
             design.kd);
}

silw_status silw_ghost_rows_accuracy(silw_ghost_accuracy *out, const silw_ghost_rows *rows,
                                     double offset, silw_error *error)
{
    if (!rows || rows->are_derivatives || rows->weights.rows == 0)
        return SILW_FAIL(error, SILW_EDOMAIN, "there are no ghost rows");
    const bool is_open = offset == SILW_INFER_OFFSET;
    const bool inferred = is_open && !rows_depend_on_offset(rows);
    offset = is_open ? poles_typical_offset(rows) : offset;
    SILW_TRY(closure_check_offset(offset, error));
    const silw_closure closure = {.kind = SILW_CLOSURE_EXPLICIT,
                                  .ghosts = rows->weights.rows,
                                  .order = rows->weights.columns,
                                  .rows = rows};
    SILW_TRY(poles_check(&closure, offset, error));
    exact_weights weights;
    exact_weights_init_at(&weights, &closure, &every_derivative, offset);
    const rounded_rows rounded = round_rows(weights.interior, NULL);
    exact_weights_clear(&weights);
    if (rows->design.order > 0) {
        *out = fit_at(&rounded, offset).accuracy;
        state_exact_order(out, rows->design, offset);
        return SILW_OK;
    }
    *out = inferred ? infer(&rounded) : fit_at(&rounded, offset).accuracy;
    /* By Vandermonde's determinant a run is no longer than the row. More is rounding. */
    if (!ghost_is_boundary_value(out))
        out->order = FLINT_MIN(out->order, out->kd + rounded.nodes);
    describe(out, inferred);
    return SILW_OK;
}
