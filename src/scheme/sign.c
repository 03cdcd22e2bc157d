/* Descartes' rule of signs, with bisection. */
#include "scheme/sign.h"

#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

static void shift(fmpz_poly_t p, slong by)
{
    const fmpz amount = by;
    fmpz_poly_taylor_shift(p, p, &amount);
}

/* p(x) becomes p(2x), or a multiple of p(x/2). */
static void rescale(fmpz_poly_t p, bool halve)
{
    for (slong k = 0; k < p->length; k++)
        fmpz_mul_2exp(p->coeffs + k, p->coeffs + k, (ulong)(halve ? p->length - 1 - k : k));
}

/* Descartes' bound on the roots in (0, 1). It is exact when it is 0, and has the right parity. */
static int sign_variations(const fmpz_poly_t p)
{
    fmpz_poly_t mapped;
    fmpz_poly_init(mapped);
    fmpz_poly_reverse(mapped, p, p->length);
    shift(mapped, 1);
    int variations = 0, previous = 0;
    for (slong k = 0; k < mapped->length; k++) {
        const int sign = fmpz_sgn(mapped->coeffs + k);
        variations += sign * previous < 0;
        previous = sign ? sign : previous;
    }
    fmpz_poly_clear(mapped);
    return variations;
}

/* Whether a squarefree p has a root in (0, 1), by bisection. (FLINT's Sturm sequences answer this
 * too, but their coefficients grow to tens of thousands of bits at these degrees.) */
static bool has_inner_root(const fmpz_poly_t p)
{
    const int variations = sign_variations(p);
    if (variations == 0 || variations % 2)
        return variations > 0;
    fmpz_poly_t half;
    fmpz_poly_init(half);
    fmpz_poly_set(half, p);
    rescale(half, true);
    bool found = has_inner_root(half);
    shift(half, 1);
    found = found || fmpz_is_zero(half->coeffs) || has_inner_root(half);
    fmpz_poly_clear(half);
    return found;
}

/* In t = (1 + x) / 2: positive just above 0, and no root of odd multiplicity in (0, 1). */
bool sign_is_nonnegative(const fmpq_poly_t polynomial)
{
    if (fmpq_poly_is_zero(polynomial))
        return true;
    fmpz_poly_t p;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(p);
    fmpz_poly_factor_init(factors);
    fmpq_poly_get_numerator(p, polynomial);
    shift(p, -1);
    rescale(p, false);
    slong lowest = 0;
    while (fmpz_is_zero(p->coeffs + lowest))
        lowest++;
    bool nonnegative = fmpz_sgn(p->coeffs + lowest) > 0;
    fmpz_poly_factor_squarefree(factors, p);
    for (slong i = 0; i < factors->num && nonnegative; i++)
        nonnegative = factors->exp[i] % 2 == 0 || !has_inner_root(factors->p + i);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(p);
    return nonnegative;
}

/* One that is nowhere negative touches 0 only at an end, or where its squarefree part changes sign.
 */
bool sign_is_positive(const fmpq_poly_t p)
{
    if (fmpq_poly_is_zero(p) || !sign_is_nonnegative(p))
        return false;
    fmpq_poly_t squarefree;
    fmpq_t above, below;
    fmpq_poly_init(squarefree);
    fmpq_init(above);
    fmpq_init(below);
    fmpq_poly_derivative(squarefree, p);
    fmpq_poly_gcd(squarefree, squarefree, p);
    fmpq_poly_div(squarefree, p, squarefree);
    fmpq_poly_evaluate_fmpz(above, squarefree, &(fmpz){1});
    fmpq_poly_evaluate_fmpz(below, squarefree, &(fmpz){-1});
    fmpq_poly_scalar_mul_fmpq(squarefree, squarefree, above);
    const bool positive =
        !fmpq_is_zero(above) && !fmpq_is_zero(below) && sign_is_nonnegative(squarefree);
    fmpq_poly_clear(squarefree);
    fmpq_clear(above);
    fmpq_clear(below);
    return positive;
}
