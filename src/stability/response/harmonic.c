#include "stability/response/harmonic.h"

#include <math.h>

#include "base/local.h"
#include "halfline/determinant.h"

/* The equation of one field is u_t = -speed u_x + viscosity u_xx, with x from the boundary. */
static void coefficients_of(fmpq_t speed, fmpq_t viscosity, const resolved_scheme *scheme, int f)
{
    const wave_system *system = model_waves(scheme->equation);
    diffusive_share(viscosity, scheme->data->has_diffusion ? scheme->data->peclet : INFINITY);
    fmpq_one(speed);
    fmpq_sub(speed, system ? fmpq_mat_entry(system->speeds, 0, f) : speed, viscosity);
    if (scheme->side == SILW_SIDE_OUTFLOW)
        fmpq_neg(speed, speed);
}

int harmonic_sources(const resolved_scheme *scheme)
{
    const wave_system *system = model_waves(scheme->equation);
    return system ? system->moving : 1;
}

bool harmonic_enters(const resolved_scheme *scheme, int field)
{
    LOCAL(fmpq, speed);
    LOCAL(fmpq, viscosity);
    coefficients_of(speed, viscosity, scheme, field);
    return fmpq_sgn(speed) >= 0;
}

/* Sets the amplitudes, and returns the field with the shortest wave. */
static int reflect(harmonic *self, const resolved_scheme *scheme)
{
    const wave_system *system = model_waves(scheme->equation);
    int slowest = self->source;
    acb_one(self->field[self->source].amplitude);
    if (!system || harmonic_enters(scheme, self->source))
        return slowest;
    for (int f = 0; f < self->fields; f++) {
        const fmpq *share = fmpq_mat_entry(system->ends[scheme->side].reflection, f, self->source);
        if (!harmonic_enters(scheme, f) || fabs(exact_to_double(share)) < EXACT_TO_ROUNDING)
            continue;
        acb_set_fmpq(self->field[f].amplitude, share, self->bits);
        if (fabs(exact_to_double(fmpq_mat_entry(system->speeds, 0, f))) <
            fabs(exact_to_double(fmpq_mat_entry(system->speeds, 0, slowest))))
            slowest = f;
    }
    return slowest;
}

/* With the speed c >= 0 and the viscosity nu, exp(-(a + i xi) x) has a real frequency if
 * c a + nu (a^2 - xi^2) = 0. Then i omega = (a + i xi) (c + nu (a + i xi)). `pace` becomes the last
 * factor less c, which is 0 with no viscosity. */
static void choose_frequency(arb_t omega, acb_t pace, const resolved_scheme *scheme, int field,
                             double points, slong bits)
{
    arb_ptr a = acb_realref(pace), xi = acb_imagref(pace);
    LOCAL(fmpq, speed);
    LOCAL(fmpq, viscosity);
    LOCAL(arb, c);
    LOCAL(arb, nu);
    LOCAL(arb, root);
    coefficients_of(speed, viscosity, scheme, field);
    arb_set_fmpq(c, speed, bits);
    arb_abs(c, c);
    arb_set_fmpq(nu, viscosity, bits);
    arb_const_pi(xi, bits);
    arb_set_d(root, points / 2);
    arb_div(xi, xi, root, bits);
    arb_mul(a, nu, xi, bits);
    arb_mul_2exp_si(a, a, 1);
    arb_hypot(root, c, a, bits);
    arb_mul(omega, xi, root, bits);
    arb_mul(a, a, xi, bits);
    arb_add(root, root, c, bits);
    arb_div(a, a, root, bits);
    acb_mul_arb(pace, pace, nu, bits);
}

/* slope = -i omega / (c + pace), in the direction of travel. */
static void set_slope(acb_t out, const resolved_scheme *scheme, int field, const arb_t omega,
                      const acb_t pace, slong bits)
{
    LOCAL(fmpq, speed);
    LOCAL(fmpq, viscosity);
    coefficients_of(speed, viscosity, scheme, field);
    acb_set_fmpq(out, speed, bits);
    (fmpq_sgn(speed) >= 0 ? acb_add : acb_sub)(out, out, pace, bits);
    acb_inv(out, out, bits);
    acb_mul_arb(out, out, omega, bits);
    acb_div_onei(out, out);
}

/* Returns the direction in which s moves when the data start to grow in time. */
static wide set_eigenvalue(harmonic *self, const resolved_scheme *scheme, const arb_t omega)
{
    arb_set(acb_imagref(self->s), omega);
    if (!scheme->stencil->one_step)
        return 1;
    LOCAL(fmpq, exact);
    LOCAL(arb, cfl);
    exact_from_double(exact, scheme->cfl);
    arb_set_fmpq(cfl, exact, self->bits);
    acb_mul_arb(self->s, self->s, cfl, self->bits);
    acb_expm1(self->s, self->s, self->bits);
    const wide z = 1 + ball_midpoint(self->s);
    acb_div_arb(self->s, self->s, cfl, self->bits);
    return z;
}

/* The roots of p that are not among the `count` of `inner`. Returns how many, or -1 on failure. */
static int other_roots(wide *out, const acb_poly_t p, const wide *inner, int count)
{
    polynomial rounded = {.degree = (int)acb_poly_degree(p)};
    for (int k = 0; k <= rounded.degree; k++)
        rounded.c[k] = ball_midpoint(p->coeffs + k);
    int left = polynomial_nonzero_roots(out, &rounded);
    for (int i = 0; i < count && left > 0; i++) {
        int same = 0;
        for (int k = 1; k < left; k++)
            same = wide_norm(out[k] - inner[i]) < wide_norm(out[same] - inner[i]) ? k : same;
        if (inner[i] != 0)
            out[same] = out[--left];
    }
    return left;
}

/* The wave is the root whose logarithm is nearest to the slope. */
static bool choose_wave(harmonic_field *self, const acb_poly_t p, const wide *roots, int count,
                        slong bits)
{
    const wide exact = cexpl(ball_midpoint(self->slope));
    wide kappa = 0;
    for (int i = 0; i < count; i++)
        if (roots[i] != 0 &&
            (kappa == 0 || wide_norm(clogl(roots[i] / exact)) < wide_norm(clogl(kappa / exact))))
            kappa = roots[i];
    if (kappa == 0)
        return false;
    LOCAL(acb, slope);
    LOCAL(acb, gap);
    LOCAL(acb, value);
    acb_swap(slope, self->slope);
    precise_root(value, p, kappa, bits);
    acb_exp(gap, slope, bits);
    acb_div(gap, value, gap, bits);
    acb_log(gap, gap, bits);
    acb_add(value, slope, gap, bits);
    acb_swap(self->log_kappa, value);
    /* The wave has travelled one wavelength at x = -2 pi / Im slope, in either direction. */
    acb_const_pi(value, bits);
    acb_mul_si(value, value, -2, bits);
    acb_div_arb(value, value, acb_imagref(slope), bits);
    acb_mul(gap, gap, value, bits);
    acb_expm1(self->drift, gap, bits);
    acb_swap(slope, self->slope);
    return true;
}

static bool find_roots(harmonic *self, int f, const halfline_field *exact, const wide *inner,
                       bool enters)
{
    harmonic_field *field = self->field + f;
    const int count = FLINT_MAX(exact->r, 1);
    LOCAL(acb_poly, p);
    acb_ptr roots = _acb_vec_init(count);
    precise_characteristic(p, exact, self->s, self->bits);
    for (int i = 0; i < exact->r; i++)
        precise_root(roots + i, p, inner[i], self->bits);
    acb_poly_product_roots(field->inner, roots, exact->r, self->bits);
    _acb_vec_clear(roots, count);
    if (acb_is_zero(field->amplitude))
        return true;
    if (enters)
        return choose_wave(field, p, inner, count, self->bits);
    wide outer[SILW_MAX_WIDTH];
    const int others = other_roots(outer, p, inner, count);
    return choose_wave(field, p, outer, others, self->bits);
}

bool harmonic_init(harmonic *out, const resolved_scheme *scheme, const halfline_interior *interior,
                   int source, double points, slong bits)
{
    *out = (harmonic){.fields = interior->fields, .source = source, .bits = bits};
    acb_init(out->s);
    for (harmonic_field *field = out->field; field < out->field + out->fields; field++) {
        acb_poly_init(field->inner);
        acb_init(field->amplitude);
        acb_init(field->slope);
        acb_init(field->log_kappa);
        acb_init(field->drift);
    }
    LOCAL(arb, omega);
    LOCAL(acb, pace);
    choose_frequency(omega, pace, scheme, reflect(out, scheme), points, bits);
    const wide outward = set_eigenvalue(out, scheme, omega);
    symbol rounded;
    symbol_point point;
    symbol_init(&rounded, interior);
    bool is_found = symbol_solve(&point, &rounded, ball_midpoint(out->s), outward, NULL);
    for (int f = 0; f < out->fields && is_found; f++) {
        set_slope(out->field[f].slope, scheme, f, omega, pace, bits);
        is_found =
            find_roots(out, f, interior->field + f, point.roots + rounded.field[f].first_root,
                       harmonic_enters(scheme, f));
    }
    return is_found;
}

void harmonic_clear(harmonic *self)
{
    acb_clear(self->s);
    for (harmonic_field *field = self->field; field < self->field + self->fields; field++) {
        acb_poly_clear(field->inner);
        acb_clear(field->amplitude);
        acb_clear(field->slope);
        acb_clear(field->log_kappa);
        acb_clear(field->drift);
    }
}

void harmonic_at(acb_t out, const harmonic *self, int field, const arb_t x)
{
    acb_mul_arb(out, self->field[field].log_kappa, x, self->bits);
    acb_exp(out, out, self->bits);
    acb_mul(out, out, self->field[field].amplitude, self->bits);
}

double harmonic_drift(const harmonic *self)
{
    double largest = 0;
    for (const harmonic_field *field = self->field; field < self->field + self->fields; field++)
        if (!acb_contains_zero(field->drift))
            largest = fmax(largest, wide_abs(ball_midpoint(field->drift)));
    return largest;
}

int harmonic_recurrence(wide out[SILW_MAX_REACH], const harmonic *self, int field)
{
    const acb_poly_struct *inner = self->field[field].inner;
    for (int k = 0; k < acb_poly_degree(inner); k++)
        out[k] = ball_midpoint(inner->coeffs + k);
    return (int)acb_poly_degree(inner);
}
