/* The closure's part of the fast route's determinant, in the precision of base/reals.h: see
 * kernels.h. Nearly every sum here has terms of one sign, and is good to a few units of rounding.
 * All lanes hold the same number. */
#ifndef SILW_STABILITY_FAST_FACTORS_H
#define SILW_STABILITY_FAST_FACTORS_H

#include <math.h>

#include "base/reals.h"
#include "stability/fast/kernels.h"

enum { MAX_DATA = SILW_MAX_ORDER / 2 + 1 }; /* k_d, in an equation with u_xx */

static inline panel_factor factor_of(real value)
{
    return (panel_factor){real_to_split(value), fabs(real_lead(value)[0])};
}

static inline real value_of(panel_factor factor)
{
    return real_of_split(factor.value);
}

static inline real reciprocal(real a)
{
    return real_div(real_all(1), a);
}

/* omega(x) of the auxiliary points, over a scale that is positive and smooth in alpha and the
 * offset, and that keeps the determinant's size steady. */
typedef struct {
    real taylor[SILW_MAX_ORDER + 1];
    real ghost[SILW_MAX_GHOSTS], at_ghost[SILW_MAX_GHOSTS]; /* x, and omega(x) */
} auxiliary;

static inline void multiply_out(auxiliary *out, int terms, const silw_closure *closure,
                                const panel_parameters *at, real fade)
{
    const int r = closure->ghosts;
    const real offset = real_of_split(at->offset), one = real_all(1);
    const real middle = real_sub(offset, real_all(0.5 * (r + 2)));
    real scale = one;
    for (int p = 0; p < r; p++) {
        out->ghost[p] = real_sub(offset, real_all(p + 1));
        out->at_ghost[p] = one;
    }
    out->taylor[0] = one;
    for (int l = 1; l < terms; l++)
        out->taylor[l] = real_all(0);
    for (int j = 1, count = closure_auxiliary_points(closure); j <= count; j++) {
        const real slope =
            real_div(j == count ? fade : one, real_mul(real_all(-j), real_of_split(at->alpha)));
        for (int p = 0; p < r; p++)
            out->at_ghost[p] =
                real_mul(out->at_ghost[p], real_add_product(one, out->ghost[p], slope));
        for (int l = terms - 1; l > 0; l--)
            out->taylor[l] = real_add_product(out->taylor[l], slope, out->taylor[l - 1]);
        scale = real_mul(scale, real_add_product(one, middle, slope));
    }
    scale = reciprocal(scale);
    for (int l = 0; l < terms; l++)
        out->taylor[l] = real_mul(out->taylor[l], scale);
    for (int p = 0; p < r; p++)
        out->at_ghost[p] = real_mul(out->at_ghost[p], scale);
}

/* out[l][n] is Taylor coefficient l of binomial(t, n) = binomial(t, n - 1) (t - n + 1) / n, with
 * t = x - offset. */
static inline void expand_binomials(panel_factor out[][SILW_MAX_ORDER], int terms, int order,
                                    split offset)
{
    for (int l = 0; l < terms; l++)
        out[l][0] = factor_of(real_all(l == 0));
    for (int n = 1; n < order; n++) {
        const real over_n = reciprocal(real_all(n));
        const real constant = real_mul(real_sub(real_all(1 - n), real_of_split(offset)), over_n);
        real below = real_all(0);
        for (int l = 0; l < terms; l++) {
            const real here = value_of(out[l][n - 1]);
            out[l][n] = factor_of(real_add_product(real_mul(here, constant), below, over_n));
            below = here;
        }
    }
}

static inline void factorise_advection(panel_factors *out, const silw_closure *closure,
                                       const panel_parameters *at)
{
    const int kd = out->rank = closure->kd;
    auxiliary omega;
    multiply_out(&omega, kd, closure, at, real_all(1));
    expand_binomials(out->taylor, kd, closure->order, at->offset);
    out->size = 1;
    for (int k = 0; k < kd; k++) {
        out->size *= real_lead(omega.taylor[0])[0];
        for (int l = 0; l < kd; l++)
            out->own[l][k] = k <= l ? factor_of(omega.taylor[l - k]) : factor_of(real_all(0));
        for (int p = 0; p < closure->ghosts; p++) {
            out->ghosts[k][p] = factor_of(omega.at_ghost[p]);
            omega.at_ghost[p] = real_mul(omega.at_ghost[p], omega.ghost[p]);
        }
    }
}

/* b_k, as weights on the derivatives at the boundary; and n!, for those on Taylor coefficients. */
typedef struct {
    int terms;
    panel_factor on_derivatives[MAX_DATA][SILW_MAX_ORDER + 1];
    real factorial[SILW_MAX_ORDER + 2];
} data_weights;

static inline void weigh_data(data_weights *out, const panel_parameters *at, int kd, real diffusion,
                              real convection)
{
    const real carried = real_mul(real_all(-at->data->speed), convection);
    out->terms = 2 * kd - 1 + at->data->order;
    out->factorial[0] = real_all(1);
    for (int n = 0; n < out->terms; n++) {
        out->factorial[n + 1] = real_mul(out->factorial[n], real_all(n + 1));
        out->on_derivatives[0][n] =
            factor_of(n < DATUM_TERMS ? real_of_split(at->datum[n]) : real_all(0));
    }
    for (int k = 1; k < kd; k++)
        for (int n = 0; n < out->terms; n++) {
            const panel_factor *before = out->on_derivatives[k - 1];
            real sum = n > 0 ? real_mul(carried, value_of(before[n - 1])) : real_all(0);
            if (n > 1)
                sum = real_add_product(sum, diffusion, value_of(before[n - 2]));
            out->on_derivatives[k][n] = factor_of(sum);
        }
}

/* b_k of the polynomial whose Taylor coefficients are taylor[0], taylor[stride], ... */
static inline panel_factor datum_of(const data_weights *data, int k, const panel_factor *taylor,
                                    int stride)
{
    real sum = real_all(0);
    for (int n = 0; n < data->terms; n++)
        sum =
            real_accumulate(sum, real_mul(value_of(data->on_derivatives[k][n]), data->factorial[n]),
                            value_of(taylor[n * stride]));
    return factor_of(real_settle(sum));
}

/* Function k that the corrections are made of: its Taylor coefficients, and its ghost values. */
static inline void span(panel_factor *taylor, panel_factor *ghosts, int k, const data_weights *data,
                        const auxiliary *omega, const silw_closure *closure)
{
    const bool has_points = closure_kind_of(closure)->has_alpha;
    for (int n = 0; n < data->terms; n++)
        taylor[n] = factor_of(
            !has_points ? real_div(value_of(data->on_derivatives[k][n]), data->factorial[n])
            : n >= k    ? omega->taylor[n - k]
                        : real_all(0));
    for (int p = 0; p < closure->ghosts; p++) {
        real value = has_points ? omega->at_ghost[p] : real_all(0);
        for (int n = has_points ? k : data->terms; n-- > 0;)
            value = real_add_product(has_points ? real_all(0) : value_of(taylor[n]), value,
                                     omega->ghost[p]);
        ghosts[p] = factor_of(value);
    }
}

/* Only its sign and its first digits matter. */
static inline long double determinant_of_own(const panel_factors *of, int kd)
{
    long double a[MAX_DATA][MAX_DATA], product = 1;
    for (int l = 0; l < kd; l++)
        for (int k = 0; k < kd; k++)
            a[l][k] = (long double)of->own[l][k].value.lead + of->own[l][k].value.rest;
    /* The signs of T alternate like those of a totally positive matrix, which needs no pivoting. */
    for (int k = 0; k < kd; k++) {
        product *= a[k][k];
        for (int l = k + 1; l < kd; l++)
            for (int j = k + 1; j < kd; j++)
                a[l][j] -= a[l][k] / a[k][k] * a[k][j];
    }
    return product;
}

/* What P leaves out of its last Newton term is one more correction, fixed by the last difference.
 */
static inline void fade_last_node(panel_factors *out, const silw_closure *closure, real diffusion,
                                  real convection)
{
    const int k = out->rank++, last = closure->order - 1;
    for (int l = 0; l <= k; l++)
        out->own[l][k] = out->own[k][l] = factor_of(real_all(l == k));
    for (int l = 0; l < k; l++)
        out->taylor[l][last] = factor_of(real_mul(value_of(out->taylor[l][last]), diffusion));
    for (int n = 0; n <= last; n++)
        out->taylor[k][n] = n < last ? factor_of(real_all(0)) : factor_of(convection);
    for (int p = 0; p < closure->ghosts; p++) {
        real binomial = real_all(1);
        for (int n = 1; n <= last; n++)
            binomial = real_div(real_mul(binomial, real_all(-p - n)), real_all(n));
        out->ghosts[k][p] = factor_of(binomial);
    }
}

static inline void factorise_parabolic(panel_factors *out, const silw_closure *closure,
                                       const panel_parameters *at)
{
    const bool fades = closure->order == at->data->faded_order && at->data->peclet > 0;
    const int kd = out->rank = closure->kd;
    const real peclet = real_of_split(at->peclet);
    const real diffusion =
        isinf(at->data->peclet) ? real_all(0) : reciprocal(real_add(real_all(1), peclet));
    const real convection = isinf(at->data->peclet) ? real_all(1) : real_mul(peclet, diffusion);
    data_weights data;
    auxiliary omega;
    panel_factor binomials[SILW_MAX_ORDER + 1][SILW_MAX_ORDER], taylor[SILW_MAX_ORDER + 1];
    weigh_data(&data, at, kd, diffusion, convection);
    multiply_out(&omega, data.terms, closure, at, fades ? diffusion : real_all(1));
    expand_binomials(binomials, data.terms, closure->order, at->offset);
    for (int k = 0; k < kd; k++) {
        span(taylor, out->ghosts[k], k, &data, &omega, closure);
        for (int l = 0; l < kd; l++)
            out->own[l][k] = datum_of(&data, l, taylor, 1);
        for (int j = 0; j < closure->order; j++)
            out->taylor[k][j] =
                datum_of(&data, k, (const panel_factor *)binomials + j, SILW_MAX_ORDER);
    }
    out->size = determinant_of_own(out, kd);
    if (fades)
        fade_last_node(out, closure, diffusion, convection);
}

/* Values at the ghosts 1 ... r become the m-th differences that start at the ghosts r ... 1. These
 * sums alone cancel. */
static inline void take_differences(panel_factors *out, int m, int r)
{
    double binomials[SILW_MAX_GHOSTS] = {m % 2 ? -1 : 1};
    for (int i = 1; i < r; i++)
        binomials[i] = -binomials[i - 1] * (m - i + 1) / i;
    for (int k = 0; k < out->rank; k++) {
        panel_factor values[SILW_MAX_GHOSTS];
        memcpy(values, out->ghosts[k], (size_t)r * sizeof *values);
        for (int p = 0; p < r; p++) {
            real sum = real_all(0);
            double terms = 0;
            for (int i = 0; i < r - p; i++) {
                sum = real_accumulate(sum, real_all(binomials[i]), value_of(values[r - p - 1 - i]));
                terms += fabs(binomials[i]) * values[r - p - 1 - i].size;
            }
            out->ghosts[k][p] = (panel_factor){real_to_split(real_settle(sum)), terms};
        }
    }
}

static void factorise(panel_factors *out, const silw_closure *closure, const panel_parameters *at)
{
    if (at->data->has_diffusion)
        factorise_parabolic(out, closure, at);
    else
        factorise_advection(out, closure, at);
    take_differences(out, closure->order, at->r);
    out->is_balanced = false;
}

#endif
