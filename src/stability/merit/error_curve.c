/* The error constant as a function of alpha, and the most accurate alpha of a stable set.
 *
 * With an explicit stencil, a steady error is M g at the nodes, where g is the error at the ghosts
 * and M holds the bounded steady solutions. So (I - G M) g is the closure's truncation error. In
 * G = E - H D only H depends on alpha, and E M and D M are found once. */
#include <silw/merit.h>

#include <math.h>

#include <arb.h>
#include <arb_mat.h>
#include <arf.h>
#include <cblas.h>

#include "base/control.h"
#include "base/enclose.h"
#include "base/local.h"
#include "base/search.h"
#include "halfline/halfline.h"
#include "scheme/closure/ghost_weights.h"
#include "stability/merit/steady.h"

enum {
    BITS = 192,                          /* the weights cancel by up to 30 digits */
    WATCHED_NODES = SILW_MAX_NODES + 48, /* by then the error is constant */
    OFFSET_PARTS = 12,                   /* of a grid of offsets, */
    OFFSET_STEPS = 9,                    /* and of the golden-section search after it */
    ALPHA_GRID = 5,
    ALPHA_STEPS = 6,
    FEWEST_PLACES = 2, /* of a recommended alpha */
    MOST_PLACES = 12,
};

typedef struct {
    resolved_scheme scheme;
    double offset; /* or SILW_ALL_OFFSETS */
    const silw_execution *execution;
    /* E M and D M, in C_a, with one more column that gives the truncation error. They are empty
     * where the formula does not hold, and each alpha then goes to silw_merit_find. */
    poly_matrix plain, given;
    double steady[(SILW_MAX_REACH + WATCHED_NODES) * SILW_MAX_REACH]; /* of steady_from_ghosts */
} error_curve;

/* Column p is for the polynomial through column p of M. The last is for a polynomial
 * x^d / d! + ... that is 0 at the d nodes. */
static void fill_columns(error_curve *self, int r)
{
    const silw_closure *closure = &self->scheme.closure;
    LOCAL(fmpq_poly, offset);
    LOCAL(fmpq_poly, term);
    LOCAL(fmpq, value);
    fmpq_poly_set_coeff_si(offset, 1, 1);
    poly_matrix columns;
    poly_matrix_init(&columns, 1, r + 1);
    for (int j = 0; j < closure->order; j++) {
        LOCAL(fmpq_poly, weight);
        closure_node_weight(weight, closure, self->scheme.data, j);
        for (int p = 0; p < r; p++) {
            LOCAL(arf, steady);
            arf_set_d(steady, self->steady[(r + j) * r + p]);
            arf_get_fmpq(value, steady);
            fmpq_poly_scalar_mul_fmpq(term, weight, value);
            fmpq_poly_add(columns.entries + p, columns.entries + p, term);
        }
    }
    exact_lagrange(columns.entries + r, closure->order + 1, closure->order);
    poly_matrix_init(&self->plain, r, r + 1);
    poly_matrix_init(&self->given, closure->kd, r + 1);
    for (int p = 0; p <= r; p++)
        closure_fill_column(&self->plain, &self->given, p, columns.entries + p, self->scheme.data,
                            offset, 0);
    poly_matrix_clear(&columns);
}

/* `alpha` is any that is valid. After a failure there is nothing to clear. */
static silw_status curve_init(error_curve *out, const silw_scheme *scheme, double offset,
                              double alpha, const silw_execution *execution, silw_error *error)
{
    *out = (error_curve){.offset = offset, .execution = execution};
    if (!closure_kind_of(&scheme->closure)->has_alpha)
        return SILW_FAIL(error, SILW_EDOMAIN, "the %s closure has no alpha",
                         silw_closure_name(scheme->closure.kind));
    if (offset != SILW_ALL_OFFSETS)
        SILW_TRY(closure_check_offset(offset, error));
    silw_scheme with_alpha = *scheme;
    with_alpha.closure.alpha = alpha;
    SILW_TRY(scheme_resolve(&out->scheme, &with_alpha, error));
    SILW_TRY(model_require_unit_speed(out->scheme.equation, "a figure of merit", error));
    halfline_interior interior;
    halfline_interior_init(&interior, &out->scheme);
    const halfline_field *field = interior.field;
    double symbol[SILW_MAX_WIDTH];
    for (int k = 0; k <= field->r + field->reach; k++)
        symbol[k] = exact_to_double(field->right + k);
    if (field->r > 0 && halfline_field_is_explicit(field) && scheme->side == SILW_SIDE_INFLOW &&
        steady_from_ghosts(out->steady, WATCHED_NODES, symbol, field->r, field->reach))
        fill_columns(out, field->r);
    halfline_interior_clear(&interior);
    return SILW_OK;
}

static void curve_clear(error_curve *self)
{
    poly_matrix_clear(&self->plain);
    poly_matrix_clear(&self->given);
}

static void init_at(arb_mat_t out, const poly_matrix *from, double offset)
{
    LOCAL(arb, at);
    arb_set_d(at, offset);
    arb_mat_init(out, from->rows, from->columns);
    enclose_rows(arb_mat_entry(out, 0, 0), from, from->rows, at, 1, BITS);
}

/* `corrections` is H, in C_a. */
static double error_at(const error_curve *self, const poly_matrix *corrections, double offset)
{
    const int r = self->plain.rows;
    arb_mat_t h, given, plain, system, square, truncation, ghosts;
    init_at(h, corrections, offset);
    init_at(given, &self->given, offset);
    init_at(plain, &self->plain, offset);
    arb_mat_init(system, r, r + 1);
    arb_mat_approx_mul(system, h, given, BITS);
    arb_mat_sub(system, system, plain, BITS);
    for (int p = 0; p < r; p++)
        arb_add_ui(arb_mat_entry(system, p, p), arb_mat_entry(system, p, p), 1, BITS);
    arb_mat_window_init(square, system, 0, 0, r, r);
    arb_mat_window_init(truncation, system, 0, r, r, r + 1);
    arb_mat_init(ghosts, r, 1);
    const bool is_solved = arb_mat_approx_solve(ghosts, square, truncation, BITS);
    double g[SILW_MAX_REACH], errors[WATCHED_NODES];
    for (int p = 0; p < r; p++)
        g[p] = arf_get_d(arb_midref(arb_mat_entry(ghosts, p, 0)), ARF_RND_NEAR);
    cblas_dgemv(CblasRowMajor, CblasNoTrans, WATCHED_NODES, r, 1, self->steady + r * r, r, g, 1, 0,
                errors, 1);
    arb_mat_window_clear(square);
    arb_mat_window_clear(truncation);
    arb_mat_clear(ghosts);
    arb_mat_clear(h);
    arb_mat_clear(given);
    arb_mat_clear(plain);
    arb_mat_clear(system);
    return is_solved ? fabs(errors[cblas_idamax(WATCHED_NODES, errors, 1)]) : INFINITY;
}

static double grid_offset(int i)
{
    return (1 - cos(M_PI * fmin(fmax(i, 0), OFFSET_PARTS) / OFFSET_PARTS)) / 2;
}

static double worst_error(const error_curve *self, const poly_matrix *corrections)
{
    int best = 0;
    double largest = 0;
    for (int i = 0; i <= OFFSET_PARTS; i++) {
        const double error = error_at(self, corrections, grid_offset(i));
        best = error > largest ? i : best;
        largest = fmax(largest, error);
    }
    search peak = search_start(grid_offset(best - 1), grid_offset(best + 1));
    for (int i = 0; i < OFFSET_STEPS; i++)
        search_tell(&peak, error_at(self, corrections, peak.next));
    return fmax(largest, peak.value);
}

static silw_status curve_error(double *out, const error_curve *self, double alpha,
                               silw_error *error)
{
    silw_scheme scheme = scheme_public(&self->scheme);
    scheme.closure.alpha = alpha;
    SILW_TRY(silw_scheme_resolve(&scheme, &scheme, error));
    SILW_TRY(control_check(self->execution, error));
    if (!self->plain.rows) {
        silw_merit found;
        SILW_TRY(silw_merit_find(&found, SILW_ERROR_CONSTANT, &scheme, self->offset,
                                 self->execution, error));
        *out = found.value;
        return SILW_OK;
    }
    LOCAL(fmpq, exact);
    LOCAL(fmpq_poly, offset);
    exact_from_double(exact, alpha);
    fmpq_poly_set_coeff_si(offset, 1, 1);
    poly_matrix corrections;
    poly_matrix_init(&corrections, scheme.closure.ghosts, scheme.closure.kd);
    closure_fill_corrections(&corrections, &scheme.closure, self->scheme.data, exact, offset, 0);
    *out = self->offset == SILW_ALL_OFFSETS ? worst_error(self, &corrections)
                                            : error_at(self, &corrections, self->offset);
    poly_matrix_clear(&corrections);
    return SILW_OK;
}

silw_status silw_merit_errors(double *out, const silw_scheme *scheme, double offset,
                              const double *alphas, int count, const silw_execution *execution,
                              silw_error *error)
{
    if (count < 1)
        return SILW_OK;
    error_curve curve;
    SILW_TRY(curve_init(&curve, scheme, offset, alphas[0], execution, error));
    silw_status status = SILW_OK;
    for (int i = 0; i < count && status == SILW_OK; i++)
        status = curve_error(out + i, &curve, alphas[i], error);
    curve_clear(&curve);
    return status;
}

/* The decimal in [lo, hi] that is nearest to alpha, of those with the fewest places. */
static double tidy(double alpha, double lo, double hi)
{
    for (int places = FEWEST_PLACES; places <= MOST_PLACES; places++) {
        const double unit = pow(10, places), first = ceil(lo * unit), last = floor(hi * unit);
        if (first <= last)
            return fmin(fmax(round(alpha * unit), first), last) / unit;
    }
    return alpha;
}

/* Keeps the better of `best` and the tidy alpha near exp(at), and gives the error at the latter. */
static silw_status consider(silw_recommendation *best, double *value, const error_curve *curve,
                            double at, silw_error *error)
{
    const double alpha = tidy(exp(at), best->lo, best->hi);
    *value = best->error_constant;
    if (alpha != best->alpha)
        SILW_TRY(curve_error(value, curve, alpha, error));
    if (isnan(best->alpha) || *value < best->error_constant) {
        best->alpha = alpha;
        best->error_constant = *value;
    }
    return SILW_OK;
}

static silw_status best_in_interval(silw_recommendation *out, const error_curve *curve,
                                    const silw_interval *interval, silw_error *error)
{
    const double margin = fmin(SILW_ALPHA_MARGIN, pow(interval->hi.at / interval->lo.at, 0.25));
    *out = (silw_recommendation){.alpha = NAN,
                                 .margin = margin,
                                 .lo = interval->lo.at * (interval->lo.is_open ? 1 : margin),
                                 .hi = interval->hi.at / (interval->hi.is_open ? 1 : margin)};
    const double first = log(out->lo), last = log(out->hi),
                 spacing = (last - first) / (ALPHA_GRID - 1);
    double value;
    for (int i = 0; i < ALPHA_GRID; i++)
        SILW_TRY(consider(out, &value, curve, first + i * spacing, error));
    search least =
        search_start(fmax(first, log(out->alpha) - spacing), fmin(last, log(out->alpha) + spacing));
    for (int i = 0; i < ALPHA_STEPS; i++) {
        SILW_TRY(consider(out, &value, curve, least.next, error));
        search_tell(&least, -value);
    }
    return SILW_OK;
}

silw_status silw_merit_recommend(silw_recommendation *out, const silw_scheme *scheme, double offset,
                                 const silw_scan *scan, const silw_execution *execution,
                                 silw_error *error)
{
    *out = (silw_recommendation){NAN, NAN, NAN, NAN, NAN};
    if (scan->count == 0)
        return SILW_OK;
    error_curve curve;
    SILW_TRY(curve_init(&curve, scheme, offset, scan->intervals->hi.at, execution, error));
    silw_status status = SILW_OK;
    for (int i = 0; i < scan->count && status == SILW_OK; i++) {
        silw_recommendation found;
        status = best_in_interval(&found, &curve, scan->intervals + i, error);
        if (i == 0 || found.error_constant < out->error_constant)
            *out = found;
    }
    curve_clear(&curve);
    return status;
}
