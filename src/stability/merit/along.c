/* With G = E - H D, the first rows of Q are those with extrapolation, less B H D. Take for u the
 * polynomial x^d / d! + ... that is 0 at the d nodes. Its truncation error then has the same form,
 * with -u in the place of a Lagrange polynomial, and is one more column. */
#include "stability/merit/along.h"

#include <math.h>

#include <arb.h>
#include <arf.h>
#include <cblas.h>
#include <lapacke.h>

#include "base/control.h"
#include "base/search.h"
#include "halfline/halfline.h"
#include "scheme/closure/ghost_weights.h"
#include "stability/merit/steady.h"

/* The two forms are compared at this offset, and must agree to this share. */
#define TRIAL_OFFSET 0.375
#define AGREEMENT    1e-4

enum {
    BITS = 192, /* the weights cancel by up to 30 digits */
    OFFSET_PARTS = 12,
    GOLDEN_STEPS = 9,
};

static void set_column(arb_mat_t out, int column, const fmpq_poly_t polynomial)
{
    for (slong n = 0; n < polynomial->length; n++)
        arb_fmpz_div_fmpz(arb_mat_entry(out, n, column), polynomial->coeffs + n, polynomial->den,
                          BITS);
}

/* Row i gets the derivative number i * `derivatives` of 1, x, x^2, ... at x = first - i * `step`.
 */
static void fill_powers(arb_mat_t out, double first, int step, int derivatives)
{
    arb_t x;
    arb_init(x);
    for (slong i = 0; i < arb_mat_nrows(out); i++) {
        if (i > 0 && derivatives) {
            for (slong n = 1; n < arb_mat_ncols(out); n++)
                arb_mul_si(arb_mat_entry(out, i, n), arb_mat_entry(out, i - 1, n - 1), n, BITS);
            continue;
        }
        arb_set_d(x, first);
        arb_sub_si(x, x, i * step, BITS);
        _arb_vec_set_powers(arb_mat_entry(out, i, 0), x, arb_mat_ncols(out), BITS);
    }
    arb_clear(x);
}

static void fill_node_basis(along *self, int d)
{
    fmpq_poly_t polynomial;
    fmpq_poly_init(polynomial);
    for (int j = 0; j < d; j++) {
        exact_lagrange(polynomial, d, j);
        set_column(self->node_basis, j, polynomial);
    }
    exact_lagrange(polynomial, d + 1, d);
    fmpq_poly_neg(polynomial, polynomial);
    set_column(self->node_basis, d, polynomial);
    fmpq_poly_clear(polynomial);
}

static bool fill_interior(along *self, const halfline_field *field)
{
    const int r = self->r;
    double recurrence[SILW_MAX_REACH];
    for (int k = 0; k <= r + field->reach; k++)
        self->symbol[k] = exact_to_double(field->right + k) - (k == r ? STEADY_SHIFT : 0);
    for (int i = 0; i < r; i++)
        for (int p = 0; i + p < r; p++)
            arb_set_fmpq(arb_mat_entry(self->reach_in, i, p), field->right + r - 1 - i - p, BITS);
    if (!steady_recurrence(recurrence, self->symbol, r, field->reach))
        return false;
    for (int j = 0; j < ALONG_NODES; j++)
        for (int q = 0; q < r; q++)
            self->steady[j][q] =
                j < r ? j == q
                      : cblas_ddot(r, recurrence, 1, &self->steady[j - r][q], SILW_MAX_REACH);
    return true;
}

/* out = left middle right */
static void multiply(arb_mat_t out, const arb_mat_t left, const arb_mat_t middle,
                     const arb_mat_t right)
{
    arb_mat_t part;
    arb_mat_init(part, arb_mat_nrows(middle), arb_mat_ncols(right));
    arb_mat_approx_mul(part, middle, right, BITS);
    arb_mat_approx_mul(out, left, part, BITS);
    arb_mat_clear(part);
}

/* `rows` is r x (d + 1), without the stencil's own weights on the nodes. */
static double solve(const along *self, const arb_mat_t rows)
{
    const int r = self->r, d = self->scheme.closure.order;
    double system[SILW_MAX_REACH * SILW_MAX_REACH], first[SILW_MAX_REACH], largest = 0;
    lapack_int pivots[SILW_MAX_REACH];
    for (int i = 0; i < r; i++) {
        double row[ALONG_NODES] = {0};
        for (int k = r - i; k < SILW_MAX_WIDTH; k++)
            row[i + k - r] = self->symbol[k];
        for (int j = 0; j < d; j++)
            row[j] += arf_get_d(arb_midref(arb_mat_entry(rows, i, j)), ARF_RND_NEAR);
        first[i] = arf_get_d(arb_midref(arb_mat_entry(rows, i, d)), ARF_RND_NEAR);
        cblas_dgemv(CblasRowMajor, CblasTrans, ALONG_NODES, r, 1, self->steady[0], SILW_MAX_REACH,
                    row, 1, 0, system + i, r);
    }
    if (LAPACKE_dgesv_work(LAPACK_COL_MAJOR, r, 1, system, r, pivots, first, r) != 0)
        return INFINITY;
    for (int j = 0; j < ALONG_NODES; j++)
        largest = fmax(largest, fabs(cblas_ddot(r, self->steady[j], 1, first, 1)));
    return largest;
}

/* The columns of `h` are the polynomials h_k. */
static double error_at(const along *self, const arb_mat_t h, double offset)
{
    const int r = self->r, d = self->scheme.closure.order, kd = self->scheme.closure.kd;
    arb_mat_t at_ghosts, at_boundary, data, rows;
    arb_mat_init(at_ghosts, r, d);
    arb_mat_init(at_boundary, kd, d + 1);
    arb_mat_init(data, r, kd);
    arb_mat_init(rows, r, d + 1);
    fill_powers(at_ghosts, offset - 1, 1, 0);
    fill_powers(at_boundary, -offset, 0, 1);
    multiply(data, self->reach_in, at_ghosts, h);
    multiply(rows, data, at_boundary, self->node_basis);
    arb_mat_sub(rows, self->plain, rows, BITS);
    const double error = solve(self, rows);
    arb_mat_clear(at_ghosts);
    arb_mat_clear(at_boundary);
    arb_mat_clear(data);
    arb_mat_clear(rows);
    return error;
}

static double grid_offset(int i)
{
    return (1 - cos(M_PI * fmin(fmax(i, 0), OFFSET_PARTS) / OFFSET_PARTS)) / 2;
}

static double worst_error(const along *self, const arb_mat_t h)
{
    int best = 0;
    double largest = 0;
    for (int i = 0; i <= OFFSET_PARTS; i++) {
        const double error = error_at(self, h, grid_offset(i));
        best = error > largest ? i : best;
        largest = fmax(largest, error);
    }
    search peak = search_start(grid_offset(best - 1), grid_offset(best + 1));
    for (int i = 0; i < GOLDEN_STEPS; i++)
        search_tell(&peak, error_at(self, h, peak.next));
    return fmax(largest, peak.value);
}

static double fast_error(const along *self, double alpha, double offset)
{
    const silw_closure *closure = &self->scheme.closure;
    arb_mat_t h;
    fmpq_poly_t polynomial;
    fmpq_t exact;
    arb_mat_init(h, closure->order, closure->kd);
    fmpq_poly_init(polynomial);
    fmpq_init(exact);
    exact_from_double(exact, alpha);
    for (int k = 0; k < closure->kd; k++) {
        closure_correction_basis(polynomial, closure, self->scheme.data, exact, k);
        set_column(h, k, polynomial);
    }
    const double error =
        offset == SILW_ALL_OFFSETS ? worst_error(self, h) : error_at(self, h, offset);
    arb_mat_clear(h);
    fmpq_poly_clear(polynomial);
    fmpq_clear(exact);
    return error;
}

silw_status along_init(along *out, const silw_scheme *scheme, double offset, double trial_alpha,
                       const silw_execution *execution, silw_error *error)
{
    *out = (along){.offset = offset, .execution = execution};
    if (!closure_kind_of(&scheme->closure)->has_alpha)
        return SILW_FAIL(error, SILW_EDOMAIN, "the %s closure has no alpha",
                         silw_closure_name(scheme->closure.kind));
    if (offset != SILW_ALL_OFFSETS)
        SILW_TRY(closure_check_offset(offset, error));
    silw_merit trial;
    silw_scheme tried = *scheme;
    tried.closure.alpha = trial_alpha;
    SILW_TRY(scheme_resolve(&out->scheme, &tried, error));
    SILW_TRY(model_require_unit_speed(out->scheme.equation, "a figure of merit", error));
    SILW_TRY(silw_merit_find(&trial, SILW_ERROR_CONSTANT, &tried, TRIAL_OFFSET, execution, error));
    halfline_interior interior;
    halfline_interior_init(&interior, &out->scheme);
    const int r = out->r = interior.field->r, d = out->scheme.closure.order;
    arb_mat_init(out->reach_in, r, r);
    arb_mat_init(out->plain, r, d + 1);
    arb_mat_init(out->node_basis, d + 1, d + 1);
    if (r > 0 && fill_interior(out, interior.field)) {
        arb_mat_t at_ghosts;
        arb_mat_init(at_ghosts, r, d + 1);
        fill_powers(at_ghosts, -1, 1, 0);
        fill_node_basis(out, d);
        multiply(out->plain, out->reach_in, at_ghosts, out->node_basis);
        arb_mat_clear(at_ghosts);
        out->is_fast =
            fabs(fast_error(out, trial_alpha, TRIAL_OFFSET) / trial.value - 1) < AGREEMENT;
    }
    halfline_interior_clear(&interior);
    return SILW_OK;
}

void along_clear(along *self)
{
    arb_mat_clear(self->reach_in);
    arb_mat_clear(self->plain);
    arb_mat_clear(self->node_basis);
}

silw_status along_error(double *out, const along *self, double alpha, silw_error *error)
{
    silw_scheme scheme = scheme_public(&self->scheme);
    silw_merit found;
    scheme.closure.alpha = alpha;
    SILW_TRY(silw_scheme_resolve(&scheme, &scheme, error));
    SILW_TRY(control_check(self->execution, error));
    if (self->is_fast)
        found.value = fast_error(self, alpha, self->offset);
    else
        SILW_TRY(silw_merit_find(&found, SILW_ERROR_CONSTANT, &scheme, self->offset,
                                 self->execution, error));
    *out = found.value;
    return SILW_OK;
}

silw_status silw_merit_errors(double *out, const silw_scheme *scheme, double offset,
                              const double *alphas, int count, const silw_execution *execution,
                              silw_error *error)
{
    if (count < 1)
        return SILW_OK;
    along curve;
    SILW_TRY(along_init(&curve, scheme, offset, alphas[0], execution, error));
    silw_status status = SILW_OK;
    for (int i = 0; i < count && status == SILW_OK; i++)
        status = along_error(out + i, &curve, alphas[i], error);
    along_clear(&curve);
    return status;
}
