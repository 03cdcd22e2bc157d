#include "scheme/parts.h"

#include <math.h>
#include <strings.h>

#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>

#include "scheme/closure/ghost_weights.h"
#include "scheme/closure/poles.h"

static const char *const kind_names[] = {"new",           "original", "ilw", "dirichlet",
                                         "extrapolation", "explicit", "rows"};

const char *silw_closure_name(silw_closure_kind kind)
{
    return (unsigned)kind <= SILW_CLOSURE_ROWS ? kind_names[kind] : "unknown";
}

silw_status silw_closure_parse(silw_closure_kind *out, const char *name, silw_error *error)
{
    for (int kind = 0; kind < SILW_CLOSURE_EXPLICIT; kind++)
        if (strcasecmp(name, kind_names[kind]) == 0) {
            *out = (silw_closure_kind)kind;
            return SILW_OK;
        }
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "there is no closure '%.60s'; choose from new, original, ilw, dirichlet, "
                     "extrapolation",
                     name);
}

static silw_status resolve_explicit(silw_closure *closure, silw_error *error)
{
    if (!closure->rows || closure->rows->weights.rows == 0)
        return SILW_FAIL(error, SILW_EDOMAIN, "an explicit closure needs its ghost rows");
    const int rows = closure->rows->weights.rows;
    closure->kind = closure->rows->are_derivatives ? SILW_CLOSURE_ROWS : SILW_CLOSURE_EXPLICIT;
    closure->order = closure->rows->weights.columns;
    closure->kd = 0;
    if (closure->ghosts == 0)
        closure->ghosts = FLINT_MIN(rows, SILW_MAX_GHOSTS);
    if (closure->ghosts > rows)
        return SILW_FAIL(error, SILW_EDOMAIN, "the stencil needs %d %s rows, and there are %d",
                         closure->ghosts, closure->rows->are_derivatives ? "boundary" : "ghost",
                         rows);
    return SILW_OK;
}

static silw_status check_parabolic(const silw_closure *closure, silw_error *error)
{
    const closure_law *law = law_of(closure);
    const int most = silw_closure_most_kd(closure);
    if (closure->kind == SILW_CLOSURE_EXTRAPOLATION)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "extrapolation takes no data, but an equation with u_xx is ill-posed "
                         "without a condition at each boundary");
    if (most == 0)
        return SILW_FAIL(error, SILW_EDOMAIN, "Neumann data need a closure of order 2 at least");
    if (closure->kd >= 1 && closure->kd <= most)
        return SILW_OK;
    if (law->speed < 0 && law->peclet != 0)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "k_d is %d; at an outflow it must be 1, since convection and diffusion "
                         "can cancel in the next datum",
                         closure->kd);
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "k_d is %d; the data give every other derivative, so on %d nodes it must be "
                     "from 1 to %d",
                     closure->kd, closure->order, most);
}

static silw_status resolve_named(silw_closure *closure, silw_error *error)
{
    const silw_closure_kind kind = closure->kind;
    if (kind == SILW_CLOSURE_DIRICHLET)
        closure->order = 1;
    if (closure->order < 1 || closure->order > SILW_MAX_ORDER)
        return SILW_FAIL(error, closure->order < 1 ? SILW_EDOMAIN : SILW_ELIMIT,
                         "the closure's order is %d; it must be from 1 to %d", closure->order,
                         SILW_MAX_ORDER);
    if (kind == SILW_CLOSURE_EXTRAPOLATION)
        closure->kd = 0;
    else if (kind == SILW_CLOSURE_ILW || kind == SILW_CLOSURE_DIRICHLET)
        closure->kd = silw_closure_most_kd(closure);
    else if (!law_of(closure)->is_parabolic && (closure->kd < 1 || closure->kd > closure->order))
        return SILW_FAIL(error, SILW_EDOMAIN, "k_d is %d; it must be from 1 to the order, %d",
                         closure->kd, closure->order);
    if (law_of(closure)->is_parabolic)
        SILW_TRY(check_parabolic(closure, error));
    if (kind == SILW_CLOSURE_NEW &&
        !(closure->alpha >= SILW_MIN_ALPHA && closure->alpha <= SILW_MAX_ALPHA))
        return SILW_FAIL(error, SILW_EDOMAIN, "alpha is %g; it must be from %g to %g",
                         closure->alpha, SILW_MIN_ALPHA, SILW_MAX_ALPHA);
    if (closure->ghosts == 0)
        closure->ghosts = (closure->order + 1) / 2;
    return SILW_OK;
}

silw_status silw_closure_resolve(silw_closure *out, const silw_closure *closure, silw_error *error)
{
    silw_closure resolved = *closure;
    if ((unsigned)resolved.kind > SILW_CLOSURE_ROWS)
        return SILW_FAIL(error, SILW_EDOMAIN, "there is no closure kind %d", (int)resolved.kind);
    if (resolved.ghosts < 0 || resolved.ghosts > SILW_MAX_GHOSTS)
        return SILW_FAIL(error, SILW_EDOMAIN, "%d ghosts were asked for; the limit is %d",
                         resolved.ghosts, SILW_MAX_GHOSTS);
    if (resolved.kind != SILW_CLOSURE_NEW)
        resolved.alpha = 0;
    SILW_TRY(closure_is_given(&resolved) ? resolve_explicit(&resolved, error)
                                         : resolve_named(&resolved, error));
    *out = resolved;
    return SILW_OK;
}

silw_status closure_resolve_ghosts(silw_closure *out, const silw_closure *closure,
                                   silw_error *error)
{
    SILW_TRY(silw_closure_resolve(out, closure, error));
    if (out->kind == SILW_CLOSURE_ROWS)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "boundary rows use no ghosts, so there are no ghost weights; the rows "
                         "themselves are the first rows of the matrix Q");
    if (law_of(out)->peclet < 0)
        return SILW_FAIL(error, SILW_EDOMAIN, "the weights need one Peclet number");
    return SILW_OK;
}

bool silw_closure_depends_on_offset(const silw_closure *closure)
{
    if (closure_is_given(closure))
        return closure->rows && rows_depend_on_offset(closure->rows);
    if (law_of(closure)->is_parabolic)
        return closure->order > 1;
    return (closure->kind == SILW_CLOSURE_NEW || closure->kind == SILW_CLOSURE_ORIGINAL) &&
           closure->kd < closure->order;
}

silw_status closure_refuse_alpha(const silw_closure *closure, silw_error *error)
{
    if (closure->kind == SILW_CLOSURE_ROWS)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "boundary rows have no alpha to vary; the new closure has");
    return SILW_FAIL(error, SILW_EDOMAIN, "the %s closure has no alpha to vary; the new one has",
                     silw_closure_name(closure->kind));
}

silw_status closure_check_offset(double offset, silw_error *error)
{
    if (offset >= 0 && offset < 1)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN, "the offset is %g; it must be in [0, 1)", offset);
}

int closure_auxiliary_points(const silw_closure *closure)
{
    return closure->kind == SILW_CLOSURE_NEW ? closure->order - closure->kd : 0;
}

void closure_auxiliary_product(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha,
                               const fmpq *fade)
{
    fmpq_poly_t factor;
    fmpq_t slope;
    fmpq_poly_init(factor);
    fmpq_init(slope);
    fmpq_poly_one(out);
    fmpq_poly_one(factor);
    for (int j = 1, count = closure_auxiliary_points(closure); j <= count; j++) {
        fmpq_mul_si(slope, alpha, -j);
        fmpq_inv(slope, slope);
        if (fade && j == count)
            fmpq_mul(slope, slope, fade);
        fmpq_poly_set_coeff_fmpq(factor, 1, slope);
        fmpq_poly_mul(out, out, factor);
    }
    fmpq_poly_clear(factor);
    fmpq_clear(slope);
}

/* For advection h_k = (x^k / k!) omega(x) [1 / omega(x), cut off before x^(kd - k)]. */
void closure_correction_basis(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha,
                              int k)
{
    if (law_of(closure)->is_parabolic) {
        law_correction_basis(out, closure, alpha, k);
        return;
    }
    fmpq_poly_t omega, factor;
    fmpq_poly_init(omega);
    fmpq_poly_init(factor);
    closure_auxiliary_product(omega, closure, alpha, NULL);
    fmpq_poly_inv_series(factor, omega, closure->kd - k);
    fmpq_poly_mul(out, omega, factor);
    fmpq_poly_shift_left(out, out, k);
    for (int j = 2; j <= k; j++)
        fmpq_poly_scalar_div_si(out, out, j);
    fmpq_poly_clear(omega);
    fmpq_poly_clear(factor);
}

void closure_node_basis(fmpq_poly_t out, int order, int j)
{
    fmpz_poly_t product, factor;
    fmpz_t node, value;
    fmpz_poly_init(product);
    fmpz_poly_init(factor);
    fmpz_init_set_si(node, j);
    fmpz_init(value);
    fmpz_poly_one(product);
    fmpz_poly_set_coeff_si(factor, 1, 1);
    for (int i = 0; i < order; i++)
        if (i != j) {
            fmpz_poly_set_coeff_si(factor, 0, -i);
            fmpz_poly_mul(product, product, factor);
        }
    fmpz_poly_evaluate_fmpz(value, product, node);
    fmpq_poly_set_fmpz_poly(out, product);
    fmpq_poly_scalar_div_fmpz(out, out, value);
    fmpz_poly_clear(product);
    fmpz_poly_clear(factor);
    fmpz_clear(node);
    fmpz_clear(value);
}

void exact_weights_init(exact_weights *out, const silw_closure *closure, const fmpq_t alpha,
                        const fmpq_t offset)
{
    ghost_weights weights;
    fmpq_poly_t at;
    fmpq_poly_init(at);
    fmpq_poly_set_fmpq(at, offset);
    ghost_weights_init_with(&weights, closure, alpha, at, 0);
    ghost_weights_add_data(&weights, closure, at);
    fmpq_poly_inv(weights.divisor, weights.divisor);
    for (int p = 0; p < closure->ghosts; p++) {
        poly_matrix_scale_row(&weights.interior, p, weights.divisor);
        poly_matrix_scale_row(&weights.boundary, p, weights.divisor);
    }
    poly_matrix_evaluate(out->interior, &weights.interior, offset);
    poly_matrix_evaluate(out->boundary, &weights.boundary, offset);
    ghost_weights_clear(&weights);
    fmpq_poly_clear(at);
}

void exact_weights_init_at(exact_weights *out, const silw_closure *closure, double offset)
{
    fmpq_t alpha, exact_offset;
    fmpq_init(alpha);
    fmpq_init(exact_offset);
    exact_from_double(alpha, closure->alpha);
    exact_from_double(exact_offset, offset);
    exact_weights_init(out, closure, alpha, exact_offset);
    fmpq_clear(alpha);
    fmpq_clear(exact_offset);
}

void exact_weights_clear(exact_weights *weights)
{
    fmpq_mat_clear(weights->interior);
    fmpq_mat_clear(weights->boundary);
}

silw_status silw_closure_weights(silw_weights *out, const silw_closure *closure, double offset,
                                 silw_error *error)
{
    silw_closure resolved;
    SILW_TRY(closure_resolve_ghosts(&resolved, closure, error));
    SILW_TRY(closure_check_offset(offset, error));
    SILW_TRY(poles_check(&resolved, offset, error));
    exact_weights exact;
    exact_weights_init_at(&exact, &resolved, offset);
    *out = (silw_weights){.ghosts = resolved.ghosts,
                          .nodes = resolved.order,
                          .derivatives = (int)fmpq_mat_ncols(exact.boundary)};
    for (int p = 0; p < out->ghosts; p++) {
        for (int j = 0; j < out->nodes; j++)
            out->interior[p][j] = exact_to_double(fmpq_mat_entry(exact.interior, p, j));
        for (int k = 0; k < out->derivatives; k++)
            out->boundary[p][k] = exact_to_double(fmpq_mat_entry(exact.boundary, p, k));
    }
    exact_weights_clear(&exact);
    return SILW_OK;
}

silw_status silw_closure_correction(double out[SILW_MAX_ORDER], const silw_closure *closure,
                                    double x, silw_error *error)
{
    silw_closure resolved;
    SILW_TRY(closure_resolve_ghosts(&resolved, closure, error));
    if (resolved.kind == SILW_CLOSURE_EXPLICIT)
        return SILW_FAIL(error, SILW_EDOMAIN, "explicit ghost rows hold only on their own grid");
    if (!isfinite(x))
        return SILW_FAIL(error, SILW_EDOMAIN, "the ghost's position is not finite");
    fmpq_poly_t h;
    fmpq_t alpha, point, value;
    fmpq_poly_init(h);
    fmpq_init(alpha);
    fmpq_init(point);
    fmpq_init(value);
    exact_from_double(alpha, resolved.alpha);
    exact_from_double(point, x);
    for (int k = 0; k < resolved.kd; k++) {
        closure_correction_basis(h, &resolved, alpha, k);
        fmpq_poly_evaluate_fmpq(value, h, point);
        out[k] = exact_to_double(value);
    }
    fmpq_poly_clear(h);
    fmpq_clear(alpha);
    fmpq_clear(point);
    fmpq_clear(value);
    return SILW_OK;
}
