#include "stability/proof/symbol.h"

#include <math.h>

enum {
    ROOT_SWEEPS = 2000, /* enough for Durand-Kerner to cross the whole range of a double */
    GUESS_SWEEPS = 40,  /* a guess that needs more is no help */
    SECTORS = 128,      /* of the separating circle; more would widen the clearance by little */
};

void proof_symbol_init(proof_symbol *out, const silw_scheme *scheme)
{
    const silw_stencil *stencil = scheme->stencil;
    const bool mirrored = scheme->side == SILW_SIDE_OUTFLOW;
    fmpq *weights = _fmpq_vec_init(stencil->width);
    fmpq_t cfl;
    fmpq_init(cfl);
    fmpq_poly_init(out->stencil);
    fmpq_poly_init(out->step);
    exact_from_double(cfl, scheme->cfl);
    stencil_exact_weights(weights, stencil, cfl);
    out->inner = mirrored ? silw_stencil_last(stencil) : -stencil->first;
    for (int i = 0; i < stencil->width; i++)
        fmpq_poly_set_coeff_fmpq(out->stencil, mirrored ? stencil->width - 1 - i : i, weights + i);
    fmpq_poly_rescale(out->step, scheme->integrator->polynomial, cfl);
    fmpq_clear(cfl);
    _fmpq_vec_clear(weights, stencil->width);
}

void proof_symbol_clear(proof_symbol *symbol)
{
    fmpq_poly_clear(symbol->stencil);
    fmpq_poly_clear(symbol->step);
}

void proof_symbol_step(acb_t out, const proof_symbol *symbol, const acb_t s, slong bits)
{
    acb_poly_t step;
    acb_poly_init(step);
    acb_poly_set_fmpq_poly(step, symbol->step, bits);
    acb_poly_evaluate(out, step, s, bits);
    acb_poly_clear(step);
}

void proof_roots_init(proof_roots *out, const fmpq_poly_t like)
{
    *out = (proof_roots){.count = fmpq_poly_degree(like)};
    out->at = _acb_vec_init(out->count);
}

void proof_roots_clear(proof_roots *roots)
{
    _acb_vec_clear(roots->at, roots->count);
}

static double modulus(const acb_t x)
{
    return hypot(arf_get_d(arb_midref(acb_realref(x)), ARF_RND_NEAR),
                 arf_get_d(arb_midref(acb_imagref(x)), ARF_RND_NEAR));
}

static bool isolate(proof_roots *roots, const acb_poly_t polynomial, bool from_guess, slong bits)
{
    acb_ptr fresh = _acb_vec_init(roots->count);
    bool found = acb_poly_find_roots(fresh, polynomial, from_guess ? roots->at : NULL,
                                     from_guess ? GUESS_SWEEPS : ROOT_SWEEPS, bits) == roots->count;
    for (slong i = 0; i < roots->count; i++) {
        found = found && acb_is_finite(fresh + i);
        acb_swap(roots->at + i, fresh + i);
    }
    _acb_vec_clear(fresh, roots->count);
    return found;
}

bool proof_roots_find(proof_roots *roots, const acb_poly_t polynomial, slong bits)
{
    roots->found = acb_poly_degree(polynomial) == roots->count &&
                   ((roots->found && isolate(roots, polynomial, true, bits)) ||
                    isolate(roots, polynomial, false, bits));
    for (slong i = 1; i < roots->count; i++)
        for (slong j = i; j > 0 && modulus(roots->at + j) < modulus(roots->at + j - 1); j--)
            acb_swap(roots->at + j, roots->at + j - 1);
    return roots->found;
}

/* kappa^r (s - sigma(kappa)) */
static void characteristic(acb_poly_t out, const proof_symbol *symbol, const acb_t s, slong bits)
{
    acb_t centre;
    acb_init(centre);
    acb_poly_set_fmpq_poly(out, symbol->stencil, bits);
    acb_poly_get_coeff_acb(centre, out, symbol->inner);
    acb_add(centre, centre, s, bits);
    acb_poly_set_coeff_acb(out, symbol->inner, centre);
    acb_clear(centre);
}

/* Whether inner roots <= below < above <= other roots, in modulus. */
static bool find_gap(mag_t below, mag_t above, const proof_roots *roots, int inner)
{
    mag_t size;
    mag_init(size);
    mag_zero(below);
    mag_inf(above);
    for (slong i = 0; i < inner; i++) {
        acb_get_mag(size, roots->at + i);
        mag_max(below, below, size);
    }
    for (slong i = inner; i < roots->count; i++) {
        acb_get_mag_lower(size, roots->at + i);
        mag_min(above, above, size);
    }
    mag_clear(size);
    return mag_cmp(below, above) < 0;
}

bool proof_symbol_factor(acb_poly_t out, proof_roots *roots, const proof_symbol *symbol,
                         const acb_t s, slong bits)
{
    mag_t below, above;
    mag_init(below);
    mag_init(above);
    characteristic(out, symbol, s, bits);
    const bool split =
        proof_roots_find(roots, out, bits) && find_gap(below, above, roots, symbol->inner);
    if (split)
        acb_poly_product_roots(out, roots->at, symbol->inner, bits);
    mag_clear(below);
    mag_clear(above);
    return split;
}

/* A lower bound on prod_i |kappa - root_i| over |kappa| = circle, which lies in the gap. On one
 * sector each factor is at least the root's distance from the circle, and at least its distance
 * from the sector's middle less half the sector's length. */
static void least_product(mag_t out, const proof_roots *roots, const mag_t circle)
{
    const slong bits = 64;
    mag_ptr radial = _mag_vec_init(roots->count);
    mag_t half_sector, product, distance;
    arb_t radius, across;
    acb_t middle, difference;
    mag_init(half_sector);
    mag_init(product);
    mag_init(distance);
    arb_init(radius);
    arb_init(across);
    acb_init(middle);
    acb_init(difference);
    arf_set_mag(arb_midref(radius), circle);
    mag_const_pi(half_sector);
    mag_mul(half_sector, half_sector, circle);
    mag_div_ui(half_sector, half_sector, SECTORS);
    for (slong i = 0; i < roots->count; i++) {
        acb_abs(across, roots->at + i, bits);
        arb_sub(across, across, radius, bits);
        arb_get_mag_lower(radial + i, across);
    }
    mag_inf(out);
    for (int sector = 0; sector < SECTORS; sector++) {
        acb_set_si(middle, 2 * sector);
        acb_div_ui(middle, middle, SECTORS, bits);
        acb_exp_pi_i(middle, middle, bits);
        acb_mul_arb(middle, middle, radius, bits);
        mag_one(product);
        for (slong i = 0; i < roots->count; i++) {
            acb_sub(difference, middle, roots->at + i, bits);
            acb_get_mag_lower(distance, difference);
            mag_sub_lower(distance, distance, half_sector);
            mag_max(distance, distance, radial + i);
            mag_mul_lower(product, product, distance);
        }
        mag_min(out, out, product);
    }
    _mag_vec_clear(radial, roots->count);
    mag_clear(half_sector);
    mag_clear(product);
    mag_clear(distance);
    arb_clear(radius);
    arb_clear(across);
    acb_clear(middle);
    acb_clear(difference);
}

/* By Rouche's theorem the clearance is the least |s - sigma(kappa)| on the circle. */
void proof_symbol_separate(mag_t clearance, mag_t circle, const proof_symbol *symbol, const acb_t s,
                           slong bits)
{
    proof_roots roots;
    acb_poly_t polynomial;
    mag_t below, above, factor;
    proof_roots_init(&roots, symbol->stencil);
    acb_poly_init(polynomial);
    mag_init(below);
    mag_init(above);
    mag_init(factor);
    mag_zero(clearance);
    characteristic(polynomial, symbol, s, bits);
    if (proof_roots_find(&roots, polynomial, bits) &&
        find_gap(below, above, &roots, symbol->inner)) {
        /* The middle of the gap, or twice its lower end: a wide circle makes the bounds crude. */
        mag_mul(circle, below, above);
        mag_sqrt(circle, circle);
        mag_mul_2exp_si(factor, below, 1);
        mag_min(circle, circle, factor);
        if (mag_cmp(below, circle) < 0 && mag_cmp(circle, above) < 0) {
            least_product(clearance, &roots, circle);
            acb_get_mag_lower(factor, polynomial->coeffs + roots.count);
            mag_mul_lower(clearance, clearance, factor);
            mag_pow_ui(factor, circle, (ulong)symbol->inner);
            mag_div_lower(clearance, clearance, factor);
        }
    }
    proof_roots_clear(&roots);
    acb_poly_clear(polynomial);
    mag_clear(below);
    mag_clear(above);
    mag_clear(factor);
}
