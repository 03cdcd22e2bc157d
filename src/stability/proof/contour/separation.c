/* Rouche's theorem: no root meets a curve on which |s - sigma(kappa)| exceeds the reach. The curve
 * is one circle about 0 where the moduli are apart, and otherwise a small one about each inner
 * root. */
#include "stability/proof/contour/separation.h"

#include <arf.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <mag.h>

#include "base/local.h"

enum {
    HALVINGS = 9, /* of a circle, into sectors; more would widen the reach by little */
    RADII = 16,   /* that are tried between two limits */
    DISC_TRIES = 6,
    SECTOR_BITS = 64,
};

/* Whether the first `inner` roots <= below < above <= the others, in modulus. */
static bool find_gap(mag_t below, mag_t above, const proof_roots *roots, int inner)
{
    LOCAL(mag, size);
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
    return mag_cmp(below, above) < 0;
}

/* Whether prod_i |kappa - root_i| > least on sector `index` of the 2^level that make up
 * |kappa| = circle. There each factor is at least the root's distance from the circle, and at least
 * its distance from the sector's middle less half the sector's length. */
static bool clears_sector(const proof_roots *roots, const mag_t circle, mag_srcptr radial,
                          const mag_t least, slong index, slong level)
{
    LOCAL(mag, half_length);
    LOCAL(mag, product);
    LOCAL(mag, distance);
    LOCAL(acb, middle);
    LOCAL(acb, difference);
    mag_const_pi(half_length);
    mag_mul(half_length, half_length, circle);
    mag_mul_2exp_si(half_length, half_length, -level);
    acb_set_si(middle, 2 * index + 1);
    acb_mul_2exp_si(middle, middle, -level);
    acb_exp_pi_i(middle, middle, SECTOR_BITS);
    arf_set_mag(arb_midref(acb_realref(difference)), circle);
    acb_mul(middle, middle, difference, SECTOR_BITS);
    mag_one(product);
    for (slong i = 0; i < roots->count; i++) {
        acb_sub(difference, middle, roots->at + i, SECTOR_BITS);
        acb_get_mag_lower(distance, difference);
        mag_sub_lower(distance, distance, half_length);
        mag_max(distance, distance, radial + i);
        mag_mul_lower(product, product, distance);
    }
    const bool clears = mag_cmp(product, least) > 0;
    return clears ||
           (level < HALVINGS && clears_sector(roots, circle, radial, least, 2 * index, level + 1) &&
            clears_sector(roots, circle, radial, least, 2 * index + 1, level + 1));
}

/* Whether |s - sigma(kappa)| > reach on the circle. By Rouche's theorem no root then meets it while
 * s moves by that much. `scale` is the reach over the polynomial's leading coefficient. */
static bool clears_circle(const proof_roots *roots, int inner, const mag_t circle,
                          const mag_t scale)
{
    mag_ptr radial = _mag_vec_init(roots->count);
    LOCAL(mag, least);
    LOCAL(arb, radius);
    LOCAL(arb, across);
    arf_set_mag(arb_midref(radius), circle);
    for (slong i = 0; i < roots->count; i++) {
        acb_abs(across, roots->at + i, SECTOR_BITS);
        arb_sub(across, across, radius, SECTOR_BITS);
        arb_get_mag_lower(radial + i, across);
    }
    mag_pow_ui(least, circle, (ulong)inner);
    mag_mul(least, least, scale);
    const bool clears = clears_sector(roots, circle, radial, least, 0, 0);
    _mag_vec_clear(radial, roots->count);
    return clears;
}

/* The smallest of RADII radii, above `below` and under `above`, whose circle is clear. A wide
 * circle makes the bounds crude, so they end at 3 times `below`. */
static bool find_circle(mag_t out, const proof_roots *roots, int inner, const mag_t below,
                        const mag_t above, const mag_t scale)
{
    LOCAL(mag, step);
    mag_mul_ui(step, below, 3);
    mag_min(step, step, above);
    mag_sub(step, step, below);
    mag_div_ui(step, step, RADII);
    mag_set(out, below);
    bool found = false;
    for (int i = 1; i < RADII && !found; i++) {
        mag_add(out, out, step);
        found = mag_cmp(below, out) < 0 && mag_cmp(out, above) < 0 &&
                clears_circle(roots, inner, out, scale);
    }
    return found;
}

static bool find_circles(mag_ptr circles, const proof_roots *roots, int r, const mag_t scale)
{
    LOCAL(mag, below);
    LOCAL(mag, above);
    const bool found = find_gap(below, above, roots, r) &&
                       find_circle(circles + r - 1, roots, r, below, above, scale);
    for (int i = r - 2; i >= 0 && found; i--) {
        find_gap(below, above, roots, i + 1);
        if (!find_circle(circles + i, roots, r, below, circles + i + 1, scale))
            mag_set(circles + i, circles + i + 1);
    }
    return found;
}

/* A small circle about one root, which may be double. */
typedef struct {
    const proof_roots *roots;
    int inner, index, multiplicity;
    mag_srcptr scale;
    mag_ptr distances; /* to every root, from below */
} disc;

static bool is_own(const disc *self, slong j)
{
    return j >= self->index && j < self->index + self->multiplicity;
}

/* Leaves in `furthest` the largest |kappa| on the disc. */
static bool clears_disc(mag_t furthest, const disc *self, const mag_t radius)
{
    LOCAL(mag, product);
    LOCAL(mag, factor);
    mag_one(product);
    for (slong j = 0; j < self->roots->count; j++) {
        mag_sub_lower(factor, self->distances + j, radius);
        mag_mul_lower(product, product, is_own(self, j) ? radius : factor);
    }
    acb_get_mag(furthest, self->roots->at + self->index);
    mag_add(furthest, furthest, radius);
    mag_pow_ui(factor, furthest, (ulong)self->inner);
    mag_mul(factor, factor, self->scale);
    return mag_cmp(product, factor) > 0;
}

/* The radius is under half the distance to any other root, so no two discs meet. It is also under
 * `widest`, and is left there. */
static bool find_disc(mag_t furthest, mag_t widest, disc self)
{
    const proof_roots *roots = self.roots;
    LOCAL(acb, difference);
    self.distances = _mag_vec_init(roots->count);
    for (slong j = 0; j < roots->count; j++) {
        acb_sub(difference, roots->at + j, roots->at + self.index, PROOF_COARSE_BITS);
        acb_get_mag_lower(self.distances + j, difference);
        if (!is_own(&self, j))
            mag_min(widest, widest, self.distances + j);
    }
    bool found = false;
    for (int i = 0; i < DISC_TRIES && !found; i++) {
        mag_mul_ui_lower(widest, widest, i ? 11 : 7);
        mag_mul_2exp_si(widest, widest, -4);
        found = clears_disc(furthest, &self, widest);
    }
    _mag_vec_clear(self.distances, roots->count);
    return found;
}

/* For the first `count` roots. */
static bool find_discs(mag_ptr circles, const proof_roots *roots, int count, int r,
                       const mag_t scale)
{
    LOCAL(mag, widest);
    bool found = true;
    for (int i = 0; i < count && found; i++) {
        mag_one(widest);
        found = find_disc(circles + i, widest, (disc){roots, r, i, 1, scale, NULL});
        if (i > 0)
            mag_max(circles + i, circles + i, circles + i - 1);
    }
    return found;
}

/* The reach over the leading coefficient of kappa^r (s - sigma). That coefficient includes s if the
 * stencil has no downwind node. */
static void find_scale(mag_t out, const proof_symbol *symbol, const acb_t s, const mag_t reach)
{
    const slong degree = fmpq_poly_degree(symbol->stencil);
    LOCAL(acb, leading);
    arb_fmpz_div_fmpz(acb_realref(leading), fmpq_poly_numref(symbol->stencil) + degree,
                      fmpq_poly_denref(symbol->stencil), PROOF_COARSE_BITS);
    if (degree == symbol->inner)
        acb_add(leading, leading, s, PROOF_COARSE_BITS);
    acb_get_mag_lower(out, leading);
    mag_div(out, reach, out);
}

bool proof_separate_roots(mag_ptr circles, const proof_symbol *symbol, const acb_t s,
                          const mag_t reach, slong bits)
{
    const int r = symbol->inner;
    proof_roots roots;
    LOCAL(mag, scale);
    proof_roots_init(&roots, symbol->stencil);
    find_scale(scale, symbol, s, reach);
    const bool found =
        proof_symbol_roots(&roots, symbol, s, bits) && proof_roots_are_apart(&roots, r, bits) &&
        (find_circles(circles, &roots, r, scale) || find_discs(circles, &roots, r, r, scale));
    proof_roots_clear(&roots);
    return found;
}

/* The roots at s = 0, with the two at 1 in places r - 1 and r. False unless the others are inside
 * the unit circle before them, and outside it after them. */
static bool find_roots_at_zero(proof_roots *roots, const proof_symbol *symbol)
{
    const int r = symbol->inner;
    LOCAL(fmpq_poly, rest);
    LOCAL(acb_poly, rounded);
    LOCAL(mag, below);
    LOCAL(mag, above);
    fmpq_poly_set_str(rest, "3  1 -2 1");
    fmpq_poly_div(rest, symbol->stencil, rest);
    acb_poly_set_fmpq_poly(rounded, rest, PROOF_COARSE_BITS);
    proof_roots others = {.at = roots->at, .count = roots->count - 2};
    const bool found =
        others.count >= r - 1 &&
        (others.count == 0 || proof_roots_find(&others, rounded, PROOF_COARSE_BITS)) &&
        find_gap(below, above, &others, r - 1) && mag_cmp_2exp_si(below, 0) < 0 &&
        mag_cmp_2exp_si(above, 0) > 0;
    for (slong i = others.count - 1; i >= r - 1; i--)
        acb_swap(roots->at + i + 2, roots->at + i);
    if (found) {
        acb_one(roots->at + r - 1);
        acb_one(roots->at + r);
    }
    return found;
}

/* The largest of 1, 7/8, (7/8)^2, ... within which sigma' vanishes only at kappa = 1. That is where
 * (kappa p' - r p) / (kappa - 1) has no zero, for the stencil's p. */
static void find_lone_radius(mag_t out, const proof_symbol *symbol)
{
    LOCAL(fmpz_poly, slope);
    LOCAL(mag, rest);
    LOCAL(mag, term);
    fmpq_poly_get_numerator(slope, symbol->stencil);
    for (slong k = 0; k < slope->length; k++)
        fmpz_mul_si(slope->coeffs + k, slope->coeffs + k, k - symbol->inner);
    fmpz_poly_taylor_shift(slope, slope, &(fmpz){1});
    for (mag_one(out);; mag_mul_2exp_si(out, out, -3)) {
        mag_zero(rest);
        for (slong k = slope->length - 1; k >= 2; k--) {
            mag_set_fmpz(term, slope->coeffs + k);
            mag_add(rest, rest, term);
            mag_mul(rest, rest, out);
        }
        mag_set_fmpz_lower(term, slope->coeffs + 1);
        if (mag_cmp(rest, term) < 0)
            break;
        mag_mul_ui_lower(out, out, 7);
    }
}

bool proof_separate_roots_at_branch(mag_ptr circles, const proof_symbol *symbol, const mag_t reach)
{
    const int r = symbol->inner;
    proof_roots roots;
    LOCAL(acb, zero);
    LOCAL(mag, scale);
    LOCAL(mag, widest);
    proof_roots_init(&roots, symbol->stencil);
    find_scale(scale, symbol, zero, reach);
    find_lone_radius(widest, symbol);
    const bool found = find_roots_at_zero(&roots, symbol) &&
                       find_discs(circles, &roots, r - 1, r, scale) &&
                       find_disc(circles + r - 1, widest, (disc){&roots, r, r - 1, 2, scale, NULL});
    if (found && r > 1)
        mag_max(circles + r - 1, circles + r - 1, circles + r - 2);
    proof_roots_clear(&roots);
    return found;
}
