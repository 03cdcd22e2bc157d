#include "scheme/equation/boundary_data.h"

#include "base/local.h"

const boundary_data every_derivative = {.condition = &dirichlet_condition, .datum = {1}};

boundary_data boundary_data_of(const silw_model *model, silw_side side)
{
    if (!model->kind->has_diffusion)
        return every_derivative;
    boundary_data out = {.has_diffusion = true,
                         .condition = model->condition,
                         .speed = side == SILW_SIDE_INFLOW ? 1 : -1,
                         .peclet = model->peclet};
    model->condition->datum(out.datum, model);
    out.order = out.datum[1] != 0;
    return out;
}

/* At an outflow the two terms of L pull against each other, and at some Peclet number a second
 * datum would not fix the polynomial. */
int boundary_data_most(const boundary_data *self, int order)
{
    if (!self->has_diffusion)
        return order;
    const int most = (order + 1 - self->order) / 2;
    return self->speed < 0 && self->peclet != 0 ? FLINT_MIN(most, 1) : most;
}

void diffusive_share(fmpq_t out, double peclet)
{
    fmpq_zero(out);
    if (isinf(peclet))
        return;
    exact_from_double(out, peclet);
    fmpq_add_si(out, out, 1);
    fmpq_inv(out, out);
}

/* As polynomials in d/dx: b_0 for k = 0, and otherwise what takes b_(k-1) to b_k. */
static void init_step(fmpq_poly_t out, const boundary_data *self, int k)
{
    LOCAL(fmpq, weight);
    fmpq_poly_init(out);
    if (k == 0) {
        for (int n = 0; n <= self->order; n++) {
            exact_from_double(weight, self->datum[n]);
            fmpq_poly_set_coeff_fmpq(out, n, weight);
        }
    } else if (self->has_diffusion) {
        diffusive_share(weight, self->peclet);
        fmpq_poly_set_coeff_fmpq(out, 2, weight);
        fmpq_sub_si(weight, weight, 1);
        fmpq_mul_si(weight, weight, self->speed);
        fmpq_poly_set_coeff_fmpq(out, 1, weight);
    } else {
        fmpq_poly_set_coeff_si(out, 1, 1);
    }
}

void boundary_data_operator(fmpq_poly_t out, const boundary_data *self, int k)
{
    fmpq_poly_t first, later;
    init_step(first, self, 0);
    init_step(later, self, 1);
    fmpq_poly_pow(out, later, (ulong)k);
    fmpq_poly_mul(out, out, first);
    fmpq_poly_clear(first);
    fmpq_poly_clear(later);
}

void boundary_data_next(fmpq_poly_t u, const boundary_data *self, int k)
{
    if (!self->has_diffusion) { /* the common case needs no fractions */
        if (k > 0)
            fmpq_poly_derivative(u, u);
        return;
    }
    fmpq_poly_t step;
    LOCAL(fmpq_poly, term);
    LOCAL(fmpq_poly, sum);
    LOCAL(fmpq, weight);
    init_step(step, self, k);
    for (slong n = 0; n < step->length; n++, fmpq_poly_derivative(u, u)) {
        fmpq_poly_get_coeff_fmpq(weight, step, n);
        fmpq_poly_scalar_mul_fmpq(term, u, weight);
        fmpq_poly_add(sum, sum, term);
    }
    fmpq_poly_swap(u, sum);
    fmpq_poly_clear(step);
}
