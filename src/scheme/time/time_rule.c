#include "scheme/time/time_rule.h"

#include <flint/fmpz.h>

#include "base/local.h"

void time_rule_init(time_rule *self, int steps)
{
    *self = (time_rule){.steps = steps};
    for (int i = 0; i <= steps; i++)
        fmpq_poly_init(self->levels + i);
}

void time_rule_init_copy(time_rule *self, const time_rule *from)
{
    time_rule_init(self, from->steps);
    self->is_exponential = from->is_exponential;
    self->tolerance = from->tolerance;
    for (int i = 0; i <= from->steps; i++)
        fmpq_poly_set(self->levels + i, from->levels + i);
}

/* z becomes (1 + G) z. For z = exp(mu), mu becomes mu - G / (1 + G), which is within G^2 of
 * log(1 + G), and below it. */
void time_rule_init_widened(time_rule *self, const time_rule *from)
{
    time_rule_init_copy(self, from);
    self->tolerance = 0;
    if (from->tolerance == 0)
        return;
    LOCAL(fmpq, level);
    LOCAL(fmpq, factor);
    LOCAL(fmpq_poly, moved);
    exact_from_double(level, from->tolerance);
    fmpq_add_si(level, level, 1);
    fmpq_inv(factor, level);
    fmpq_sub_si(factor, factor, 1);
    fmpq_poly_set_fmpq(moved, factor);
    fmpq_poly_set_coeff_si(moved, 1, 1);
    for (int i = 0; i <= self->steps; i++) {
        fmpq_pow_si(factor, level, i - self->steps);
        if (self->is_exponential)
            fmpq_poly_compose(self->levels + i, self->levels + i, moved);
        else
            fmpq_poly_scalar_mul_fmpq(self->levels + i, self->levels + i, factor);
    }
}

void time_rule_init_exponential(time_rule *self)
{
    time_rule_init(self, 1);
    self->is_exponential = true;
    fmpq_poly_set_str(self->levels, "2  -1 -1/2");
    fmpq_poly_set_str(self->levels + 1, "2  1 -1/2");
}

void time_rule_clear(time_rule *self)
{
    for (int i = 0; i <= self->steps; i++)
        fmpq_poly_clear(self->levels + i);
}

int time_rule_degree(const time_rule *self)
{
    slong degree = 0;
    for (int i = 0; i <= self->steps; i++)
        degree = FLINT_MAX(degree, fmpq_poly_degree(self->levels + i));
    return (int)degree;
}

bool time_rule_is_polynomial(const time_rule *self)
{
    return self->steps == 1 && fmpq_poly_is_one(self->levels + 1);
}

/* levels[i](mu) = -levels[steps - i](-mu) */
bool time_rule_is_reversible(const time_rule *self)
{
    LOCAL(fmpq_poly, sum);
    bool reversible = self->steps > 1;
    for (int i = 0; i <= self->steps && reversible; i++) {
        fmpq_poly_rescale(sum, self->levels + self->steps - i, &(fmpq){-1, 1});
        fmpq_poly_add(sum, sum, self->levels + i);
        reversible = fmpq_poly_is_zero(sum);
    }
    return reversible;
}

/* sum_i levels[i](mu) exp(i mu) = O(mu^(order + 1)) */
int time_rule_order(const time_rule *self)
{
    const slong length = (self->steps + 1) * (time_rule_degree(self) + 1);
    LOCAL(fmpq_poly, growth);
    LOCAL(fmpq_poly, defect);
    fmpq_poly_set_coeff_si(growth, 1, 1);
    fmpq_poly_exp_series(growth, growth, length);
    for (int i = self->steps; i >= 0; i--) {
        fmpq_poly_mullow(defect, defect, growth, length);
        fmpq_poly_add(defect, defect, self->levels + i);
    }
    int lowest = 0;
    while (lowest < defect->length && fmpz_is_zero(defect->coeffs + lowest))
        lowest++;
    return lowest - 1;
}
