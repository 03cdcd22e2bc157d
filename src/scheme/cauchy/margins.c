#include "scheme/cauchy/margins.h"

#include <flint/fmpq_mpoly_factor.h>
#include <flint/fmpz.h>

#include "base/local.h"
#include "scheme/cauchy/circle.h"

/* The coefficients of the polynomial in z, or their conjugates times a power of kappa. */
typedef struct {
    fmpq_mpoly_struct c[SILW_MAX_STEPS + 1];
} coefficients;

/* A factor that rho and sigma share has roots that do not move with mu. */
static void drop_fixed_roots(time_rule *out, const time_rule *rule)
{
    fmpq_poly_t parts[2], common;
    LOCAL(fmpq, value);
    fmpq_poly_init(common);
    for (int k = 0; k < 2; k++) {
        fmpq_poly_init(parts[k]);
        for (int i = 0; i <= rule->steps; i++) {
            fmpq_poly_get_coeff_fmpq(value, rule->levels + i, k);
            fmpq_poly_set_coeff_fmpq(parts[k], i, value);
        }
    }
    fmpq_poly_gcd(common, parts[0], parts[1]);
    time_rule_init(out, rule->steps - (int)fmpq_poly_degree(common));
    for (int k = 0; k < 2; k++) {
        fmpq_poly_div(parts[k], parts[k], common);
        for (int i = 0; i <= out->steps; i++) {
            fmpq_poly_get_coeff_fmpq(value, parts[k], i);
            fmpq_poly_set_coeff_fmpq(out->levels + i, k, value);
        }
        fmpq_poly_clear(parts[k]);
    }
    fmpq_poly_clear(common);
}

/* levels[i](A / B) B^degree. On the unit circle, reversing A and B conjugates it. */
static void coefficients_init(coefficients *out, const time_rule *rule,
                              const fmpq_poly_struct *above, const fmpq *below, int width,
                              bool reversed, const fmpq_mpoly_ctx_t ring)
{
    fmpq_mpoly_t a, b, power, term;
    LOCAL(fmpq, value);
    fmpq_mpoly_init(a, ring);
    fmpq_mpoly_init(b, ring);
    fmpq_mpoly_init(power, ring);
    fmpq_mpoly_init(term, ring);
    for (int k = 0; k < width; k++) {
        const ulong place = (ulong)(reversed ? width - 1 - k : k);
        fmpq_mpoly_set_coeff_fmpq_ui(b, below + k, (const ulong[]){0, place}, ring);
        for (slong n = 0; n < above[k].length; n++) {
            fmpq_poly_get_coeff_fmpq(value, above + k, n);
            fmpq_mpoly_set_coeff_fmpq_ui(a, value, (const ulong[]){(ulong)n, place}, ring);
        }
    }
    for (int i = 0; i <= rule->steps; i++)
        fmpq_mpoly_init(out->c + i, ring);
    fmpq_mpoly_one(power, ring);
    for (int k = time_rule_degree(rule); k >= 0; k--, fmpq_mpoly_mul(power, power, b, ring))
        for (int i = 0; i <= rule->steps; i++) {
            fmpq_poly_get_coeff_fmpq(value, rule->levels + i, k);
            fmpq_mpoly_scalar_mul_fmpq(term, power, value, ring);
            fmpq_mpoly_mul(out->c + i, out->c + i, a, ring);
            fmpq_mpoly_add(out->c + i, out->c + i, term, ring);
        }
    fmpq_mpoly_clear(a, ring);
    fmpq_mpoly_clear(b, ring);
    fmpq_mpoly_clear(power, ring);
    fmpq_mpoly_clear(term, ring);
}

/* The Schur-Cohn matrix of a polynomial of degree n. */
typedef struct {
    int n;
    fmpq_mpoly_struct at[SILW_MAX_STEPS][SILW_MAX_STEPS];
} schur_cohn;

/* Entry (i, j) is entry (i - 1, j - 1) plus conj(c_(n-i)) c_(n-j) - c_i conj(c_j). Returns whether
 * all are 0. */
static bool schur_cohn_init(schur_cohn *out, int n, const coefficients *plain,
                            const coefficients *conjugate, const fmpq_mpoly_ctx_t ring)
{
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, ring);
    bool is_zero = true;
    out->n = n;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            fmpq_mpoly_struct *entry = &out->at[i][j];
            fmpq_mpoly_init(entry, ring);
            fmpq_mpoly_mul(entry, conjugate->c + n - i, plain->c + n - j, ring);
            fmpq_mpoly_mul(term, plain->c + i, conjugate->c + j, ring);
            fmpq_mpoly_sub(entry, entry, term, ring);
            if (i > 0 && j > 0)
                fmpq_mpoly_add(entry, entry, &out->at[i - 1][j - 1], ring);
            is_zero = is_zero && fmpq_mpoly_is_zero(entry, ring);
        }
    fmpq_mpoly_clear(term, ring);
    return is_zero;
}

/* Bareiss's elimination leaves the leading minors on the diagonal. False if one of them is 0. */
static bool eliminate(schur_cohn *self, const fmpq_mpoly_ctx_t ring)
{
    fmpq_mpoly_t term;
    fmpq_mpoly_init(term, ring);
    int k = 0;
    for (; k < self->n && !fmpq_mpoly_is_zero(&self->at[k][k], ring); k++)
        for (int i = k + 1; i < self->n; i++)
            for (int j = k + 1; j < self->n; j++) {
                fmpq_mpoly_struct *entry = &self->at[i][j];
                fmpq_mpoly_mul(entry, entry, &self->at[k][k], ring);
                fmpq_mpoly_mul(term, &self->at[i][k], &self->at[k][j], ring);
                fmpq_mpoly_sub(entry, entry, term, ring);
                if (k > 0)
                    fmpq_mpoly_divides(entry, entry, &self->at[k - 1][k - 1], ring);
            }
    fmpq_mpoly_clear(term, ring);
    return k == self->n;
}

void margins_coefficient(fmpq_poly_t out, const fmpq_mpoly_t p, slong power,
                         const fmpq_mpoly_ctx_t ring)
{
    fmpq_mpoly_t part;
    fmpq_mpoly_init(part, ring);
    fmpq_mpoly_get_coeff_vars_ui(part, p, &(slong){MARGIN_SCALE}, &(ulong){(ulong)power}, 1, ring);
    fmpq_mpoly_get_fmpq_poly(out, part, MARGIN_COSINE, ring);
    fmpq_mpoly_clear(part, ring);
}

/* Initialises `out` with kappa^-centre p, as circle_to_cosine does. */
static void init_in_cosine(fmpq_mpoly_t out, const fmpq_mpoly_t p, slong centre,
                           const fmpq_mpoly_ctx_t ring)
{
    fmpq_mpoly_t scale, term;
    LOCAL(fmpq_poly, part);
    LOCAL(fmpq_poly, cosine);
    fmpq_mpoly_init(out, ring);
    fmpq_mpoly_init(scale, ring);
    fmpq_mpoly_init(term, ring);
    fmpq_mpoly_gen(scale, MARGIN_SCALE, ring);
    for (slong power = fmpq_mpoly_degree_si(p, MARGIN_SCALE, ring); power >= 0; power--) {
        margins_coefficient(part, p, power, ring);
        circle_to_cosine(cosine, part, centre);
        fmpq_mpoly_set_fmpq_poly(term, cosine, MARGIN_COSINE, ring);
        fmpq_mpoly_mul(out, out, scale, ring);
        fmpq_mpoly_add(out, out, term, ring);
    }
    fmpq_mpoly_clear(scale, ring);
    fmpq_mpoly_clear(term, ring);
}

void margins_init(margins *out, const time_rule *rule, const fmpq_poly_struct *above,
                  const fmpq *below, int width)
{
    time_rule widened, moving;
    time_rule_init_widened(&widened, rule);
    (rule->steps > 1 ? drop_fixed_roots : time_rule_init_copy)(&moving, &widened);
    time_rule_clear(&widened);
    const int n = moving.steps;
    coefficients plain, conjugate;
    schur_cohn matrix;
    fmpq_mpoly_ctx_init(out->ring, 2, ORD_LEX);
    coefficients_init(&plain, &moving, above, below, width, false, out->ring);
    coefficients_init(&conjugate, &moving, above, below, width, true, out->ring);
    out->is_undamped = schur_cohn_init(&matrix, n, &plain, &conjugate, out->ring);
    out->count = eliminate(&matrix, out->ring) ? n : 0;
    for (int k = 0; k < out->count; k++)
        init_in_cosine(out->minors + k, &matrix.at[k][k],
                       (k + 1) * (width - 1) * time_rule_degree(&moving), out->ring);
    for (int i = 0; i <= n; i++) {
        fmpq_mpoly_clear(plain.c + i, out->ring);
        fmpq_mpoly_clear(conjugate.c + i, out->ring);
    }
    for (int i = 0; i < n * n; i++)
        fmpq_mpoly_clear(&matrix.at[i / n][i % n], out->ring);
    time_rule_clear(&moving);
}

void margins_clear(margins *self)
{
    for (int k = 0; k < self->count; k++)
        fmpq_mpoly_clear(self->minors + k, self->ring);
    fmpq_mpoly_ctx_clear(self->ring);
}

bool margins_squarefree(fmpq_mpoly_t out, const fmpq_mpoly_t p, bool odd_only,
                        const fmpq_mpoly_ctx_t ring)
{
    fmpq_mpoly_factor_t factors;
    fmpq_mpoly_factor_init(factors, ring);
    const bool is_factored = fmpq_mpoly_factor_squarefree(factors, p, ring);
    fmpq_mpoly_set_si(out, fmpq_sgn(factors->constant), ring);
    for (slong i = 0; is_factored && i < factors->num; i++)
        if (!odd_only || fmpz_is_odd(factors->exp + i))
            fmpq_mpoly_mul(out, out, factors->poly + i, ring);
    fmpq_mpoly_factor_clear(factors, ring);
    return is_factored;
}
