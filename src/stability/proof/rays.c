/* With mu = rho exp(i psi) and c = cos psi, F = (|z|^2 - 1) / rho is a polynomial in rho and c. The
 * number of its positive roots in rho changes only where c or its discriminant vanishes, so one ray
 * between each two such c speaks for all. */
#include "stability/proof/rays.h"

#include <acb.h>
#include <arb.h>
#include <arb_fmpz_poly.h>
#include <arf.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_poly.h>

enum { RHO, COSINE, ROOT_BITS = 32 };

/* sum_jk z_j z_k rho^(j + k - 1) T_|j-k|(c), but for j = k = 0, and up to a positive factor. */
static void fill_excess(fmpz_mpoly_t out, const fmpq_poly_t z, const fmpz_mpoly_ctx_t ring)
{
    fmpz_poly_t cosine;
    fmpz_t term;
    fmpz_poly_init(cosine);
    fmpz_init(term);
    for (slong j = 0; j < z->length; j++)
        for (slong k = j == 0; k < z->length; k++) {
            fmpz_poly_chebyshev_t(cosine, (ulong)FLINT_ABS(j - k));
            for (slong n = 0; n < cosine->length; n++) {
                fmpz_mul(term, z->coeffs + j, z->coeffs + k);
                fmpz_mul(term, term, cosine->coeffs + n);
                fmpz_mpoly_push_term_fmpz_ui(out, term, (ulong[]){(ulong)(j + k - 1), (ulong)n},
                                             ring);
            }
        }
    fmpz_mpoly_sort_terms(out, ring);
    fmpz_mpoly_combine_like_terms(out, ring);
    fmpz_poly_clear(cosine);
    fmpz_clear(term);
}

/* `of` with its variable `kept` left, and numerator / 2^shift for the other; up to a factor. */
static void restrict_to(fmpz_poly_t out, const fmpz_mpoly_t of, int kept, const fmpz_t numerator,
                        ulong shift, const fmpz_mpoly_ctx_t ring)
{
    const ulong degree = (ulong)fmpz_mpoly_degree_si(of, 1 - kept, ring);
    fmpz_t term, sum;
    fmpz_init(term);
    fmpz_init(sum);
    fmpz_poly_zero(out);
    for (slong i = 0; i < of->length; i++) {
        ulong powers[2];
        fmpz_mpoly_get_term_exp_ui(powers, of, i, ring);
        fmpz_pow_ui(term, numerator, powers[1 - kept]);
        fmpz_mul_2exp(term, term, shift * (degree - powers[1 - kept]));
        fmpz_poly_get_coeff_fmpz(sum, out, (slong)powers[kept]);
        fmpz_addmul(sum, term, of->coeffs + i);
        fmpz_poly_set_coeff_fmpz(out, (slong)powers[kept], sum);
    }
    fmpz_clear(term);
    fmpz_clear(sum);
}

/* Disjoint balls for the different roots; the real ones come first, rising, and are counted. */
static acb_ptr find_roots(slong *real_count, fmpz_poly_t p)
{
    fmpz_poly_t repeated;
    fmpz_poly_init(repeated);
    fmpz_poly_derivative(repeated, p);
    fmpz_poly_gcd(repeated, repeated, p);
    fmpz_poly_div(p, p, repeated);
    fmpz_poly_clear(repeated);
    acb_ptr roots = _acb_vec_init(p->length);
    arb_fmpz_poly_complex_roots(roots, p, 0, ROOT_BITS);
    for (*real_count = 0; *real_count < p->length - 1 && acb_is_real(roots + *real_count);)
        ++*real_count;
    return roots;
}

/* F is positive far out, so with two positive roots at most it is negative on one interval. */
static bool meets_once(const fmpz_mpoly_t excess, const arf_t c, const fmpz_mpoly_ctx_t ring)
{
    fmpz_t numerator, exponent;
    fmpz_poly_t along;
    fmpz_init(numerator);
    fmpz_init(exponent);
    fmpz_poly_init(along);
    arf_get_fmpz_2exp(numerator, exponent, c);
    restrict_to(along, excess, RHO, numerator, (ulong)-fmpz_get_si(exponent), ring);
    slong count, positive = 0;
    acb_ptr roots = find_roots(&count, along);
    for (slong i = 0; i < count; i++)
        positive += !arb_is_negative(acb_realref(roots + i));
    _acb_vec_clear(roots, along->length);
    fmpz_clear(numerator);
    fmpz_clear(exponent);
    fmpz_poly_clear(along);
    return positive <= 2;
}

/* Midway between two balls. */
static void set_between(arf_t out, const arb_t lower, const arb_t upper)
{
    arf_t other;
    arf_init(other);
    arb_get_ubound_arf(out, lower, ARF_PREC_EXACT);
    arb_get_lbound_arf(other, upper, ARF_PREC_EXACT);
    arf_add(out, out, other, ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_mul_2exp_si(out, out, -1);
    arf_clear(other);
}

bool proof_rays_meet_once(const fmpq_poly_t z, bool only_left)
{
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t excess, discriminant;
    fmpz_poly_t critical, ends;
    arf_t c;
    fmpz_mpoly_ctx_init(ring, 2, ORD_LEX);
    fmpz_mpoly_init(excess, ring);
    fmpz_mpoly_init(discriminant, ring);
    fmpz_poly_init(critical);
    fmpz_poly_init(ends);
    arf_init(c);
    fill_excess(excess, z, ring);
    bool holds = fmpz_mpoly_discriminant(discriminant, excess, RHO, ring) && discriminant->length;
    if (holds) {
        restrict_to(critical, discriminant, COSINE, &(fmpz){1}, 0, ring);
        fmpz_poly_set_str(ends, "4  0 -1 0 1");
        fmpz_poly_mul(critical, critical, ends);
        slong count;
        acb_ptr roots = find_roots(&count, critical);
        for (slong i = 0; i + 1 < count && holds; i++) {
            set_between(c, acb_realref(roots + i), acb_realref(roots + i + 1));
            if (arf_cmp_si(c, -1) > 0 && arf_cmp_si(c, only_left ? 0 : 1) < 0)
                holds = meets_once(excess, c, ring);
        }
        _acb_vec_clear(roots, critical->length);
    }
    fmpz_mpoly_clear(excess, ring);
    fmpz_mpoly_clear(discriminant, ring);
    fmpz_mpoly_ctx_clear(ring);
    fmpz_poly_clear(critical);
    fmpz_poly_clear(ends);
    arf_clear(c);
    return holds;
}
