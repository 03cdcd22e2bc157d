#include "scheme/equation/boundary_data.h"

#include <math.h>

#include <flint/fmpz.h>

#include "scheme/parts.h"

const closure_law *law_of(const silw_closure *closure)
{
    static const closure_law advection = {0};
    return closure->rows ? &closure->rows->law : &advection;
}

/* At an outflow the two terms of L pull against each other, and at some Peclet number a second
 * datum would not fix the polynomial. */
int law_most_kd(const closure_law *law, int order)
{
    if (!law->is_parabolic)
        return order;
    const int most = (order + !law->is_neumann) / 2;
    return law->speed < 0 && law->peclet != 0 ? FLINT_MIN(most, 1) : most;
}

int silw_closure_most_kd(const silw_closure *resolved)
{
    return law_most_kd(law_of(resolved), resolved->order);
}

const char *silw_closure_data(const silw_closure *resolved)
{
    const closure_law *law = law_of(resolved);
    if (!law->is_parabolic)
        return "dx^k (d/dx)^k u";
    if (law->peclet == 0)
        return law->is_neumann ? "dx^(2k+1) (d/dx)^(2k+1) u" : "dx^(2k) (d/dx)^(2k) u";
    return law->is_neumann ? "dx (dt/CFL)^k (d/dt)^k u_x" : "(dt/CFL)^k (d/dt)^k u";
}

void law_diffusive_share(fmpq_t out, double peclet)
{
    fmpq_zero(out);
    if (isinf(peclet))
        return;
    exact_from_double(out, peclet);
    fmpq_add_si(out, out, 1);
    fmpq_inv(out, out);
}

/* L over d/dx, as a polynomial in d/dx. */
static void init_flux(fmpq_poly_t out, const closure_law *law)
{
    fmpq_t share;
    fmpq_init(share);
    fmpq_poly_init(out);
    law_diffusive_share(share, law->peclet);
    fmpq_poly_set_coeff_fmpq(out, 1, share);
    fmpq_sub_si(share, share, 1);
    fmpq_mul_si(share, share, law->speed);
    fmpq_poly_set_coeff_fmpq(out, 0, share);
    fmpq_clear(share);
}

void law_evolve(fmpq_poly_t u, const closure_law *law)
{
    fmpq_poly_t flux, term, sum;
    fmpq_t coefficient;
    init_flux(flux, law);
    fmpq_poly_init(term);
    fmpq_poly_init(sum);
    fmpq_init(coefficient);
    for (int n = 0; n < 2; n++) {
        fmpq_poly_derivative(u, u);
        fmpq_poly_get_coeff_fmpq(coefficient, flux, n);
        fmpq_poly_scalar_mul_fmpq(term, u, coefficient);
        fmpq_poly_add(sum, sum, term);
    }
    fmpq_poly_swap(u, sum);
    fmpq_poly_clear(flux);
    fmpq_poly_clear(term);
    fmpq_poly_clear(sum);
    fmpq_clear(coefficient);
}

void law_datum(fmpq_poly_t out, const closure_law *law, int k)
{
    fmpq_poly_one(out);
    if (law->is_parabolic) {
        fmpq_poly_t flux;
        init_flux(flux, law);
        fmpq_poly_pow(out, flux, (ulong)k);
        fmpq_poly_clear(flux);
    }
    fmpq_poly_shift_left(out, out, k + law->is_neumann);
}

void law_next_datum(fmpq_poly_t u, const closure_law *law, int k)
{
    if (k > 0 && law->is_parabolic)
        law_evolve(u, law);
    else if (k > 0 || law->is_neumann)
        fmpq_poly_derivative(u, u);
}

/* The weight of the last node and of the last auxiliary point. */
static void init_fade(fmpq_t out, const silw_closure *closure)
{
    const closure_law *law = law_of(closure);
    fmpq_init(out);
    law_diffusive_share(out, closure->order == law->faded_order ? law->peclet : 0);
}

void law_node_basis(fmpq_poly_t out, const silw_closure *closure, int j)
{
    closure_node_basis(out, closure->order, j);
    if (closure->order != law_of(closure)->faded_order)
        return;
    fmpq_t fade;
    fmpq_poly_t shorter;
    init_fade(fade, closure);
    fmpq_poly_init(shorter);
    if (j + 1 < closure->order)
        closure_node_basis(shorter, closure->order - 1, j);
    fmpq_poly_sub(out, out, shorter);
    fmpq_poly_scalar_mul_fmpq(out, out, fade);
    fmpq_poly_add(out, out, shorter);
    fmpq_poly_clear(shorter);
    fmpq_clear(fade);
}

/* The h_k are combinations of these: x^k omega(x) for the new closure, and otherwise the datum with
 * x^n / n! for each n-th derivative. */
static void spanning_function(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha,
                              int k)
{
    fmpq_t number;
    init_fade(number, closure);
    if (closure->kind == SILW_CLOSURE_NEW) {
        closure_auxiliary_product(out, closure, alpha, number);
        fmpq_poly_shift_left(out, out, k);
    } else {
        law_datum(out, law_of(closure), k);
        fmpz_t factorial;
        fmpz_init(factorial);
        for (slong n = 0; n < out->length; n++) {
            fmpz_fac_ui(factorial, (ulong)n);
            fmpq_poly_get_coeff_fmpq(number, out, n);
            fmpq_div_fmpz(number, number, factorial);
            fmpq_poly_set_coeff_fmpq(out, n, number);
        }
        fmpz_clear(factorial);
    }
    fmpq_clear(number);
}

void law_correction_basis(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha, int k)
{
    fmpq_mat_t data;
    fmpq_poly_t g;
    fmpq_mat_init(data, closure->kd, closure->kd);
    fmpq_poly_init(g);
    for (int j = 0; j < closure->kd; j++) {
        spanning_function(g, closure, alpha, j);
        for (int l = 0; l < closure->kd; l++) {
            law_next_datum(g, law_of(closure), l);
            fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(data, l, j), g, 0);
        }
    }
    fmpq_mat_inv(data, data);
    fmpq_poly_zero(out);
    for (int j = 0; j < closure->kd; j++) {
        spanning_function(g, closure, alpha, j);
        fmpq_poly_scalar_mul_fmpq(g, g, fmpq_mat_entry(data, j, k));
        fmpq_poly_add(out, out, g);
    }
    fmpq_mat_clear(data);
    fmpq_poly_clear(g);
}
