/* The determinants of a family, and a bound on them: see family.h. */
#include <mag.h>

#include "base/enclose.h"
#include "base/local.h"
#include "stability/proof/enclosure/family.h"

/* M transposed: out[p][j] is u_j of the solution of the inner roots' recurrence whose only nonzero
 * ghost is u_{-1-p} = 1. False if the inner roots are not told apart from the others. */
static bool find_carried(acb_mat_t out, proof_roots *roots, const proof_symbol *symbol,
                         const acb_t s, slong bits)
{
    LOCAL(acb_poly, factor);
    if (!proof_symbol_factor(factor, roots, symbol, s, bits))
        return false;
    const slong ghosts = acb_mat_nrows(out), nodes = acb_mat_ncols(out);
    acb_ptr u = _acb_vec_init(ghosts + nodes);
    for (slong p = 0; p < ghosts; p++) {
        _acb_vec_zero(u, ghosts);
        acb_one(u + ghosts - 1 - p);
        for (slong j = 0; j < nodes; j++) {
            acb_dot(u + ghosts + j, NULL, 1, factor->coeffs, 1, u + j, 1, ghosts, bits);
            acb_set(acb_mat_entry(out, p, j), u + ghosts + j);
        }
    }
    _acb_vec_clear(u, ghosts + nodes);
    return true;
}

/* out[i][j] = sum_n left[i][n] right[j][n], for real rows `right`; `transposed` swaps i and j. */
static void multiply(acb_mat_t out, const acb_mat_t left, arb_srcptr right, slong rows,
                     bool transposed, slong bits)
{
    const slong length = acb_mat_ncols(left);
    for (slong i = 0; i < acb_mat_nrows(left); i++)
        for (slong j = 0; j < rows; j++)
            enclose_real_dot(transposed ? acb_mat_entry(out, j, i) : acb_mat_entry(out, i, j),
                             right + j * length, 1, acb_mat_entry(left, i, 0), 1, length, bits);
}

static void add_identity(acb_mat_t matrix, slong bits)
{
    for (slong i = 0; i < acb_mat_nrows(matrix); i++)
        acb_add_ui(acb_mat_entry(matrix, i, i), acb_mat_entry(matrix, i, i), 1, bits);
}

/* X = I - E M, transposed, for E number `which`. Initialises it. */
static void init_plain(acb_mat_t out, const proof_family *family, const acb_mat_t carried,
                       slong which, slong bits)
{
    acb_mat_init(out, family->ghosts, family->ghosts);
    multiply(out, carried, family->plain + which * family->ghosts * family->nodes, family->ghosts,
             false, bits);
    acb_mat_neg(out, out);
    add_identity(out, bits);
}

/* With X = I - E M and W = M X^-1, det(I - G M) = det X det(I + D W H), of size kd. X is singular
 * at s = 0 alone, where no caller needs a value; near it the cancellation costs only bits. */
bool proof_family_respond(acb_mat_t solved, acb_t scale, proof_roots *roots,
                          const proof_family *family, const proof_symbol *symbol, const acb_t s,
                          slong bits)
{
    if (!find_carried(solved, roots, symbol, s, bits))
        return false;
    acb_mat_t plain;
    init_plain(plain, family, solved, 0, bits);
    acb_mat_det_lu(scale, plain, bits);
    const bool done = acb_mat_solve_lu(solved, plain, solved, bits);
    acb_mat_clear(plain);
    return done;
}

void proof_family_slopes(acb_mat_t out, const proof_family *family, const acb_mat_t solved,
                         slong offset, slong bits)
{
    multiply(out, solved, family->slopes + offset * family->kd * family->nodes, family->kd, true,
             bits);
}

/* out = scale det(I + D W H), times the family's factor */
static void correct(acb_ptr out, const proof_family *family, const acb_mat_t solved,
                    const acb_t scale, slong bits)
{
    const slong kd = family->kd;
    acb_mat_t slopes, small;
    acb_mat_init(slopes, kd, family->ghosts);
    acb_mat_init(small, kd, kd);
    for (slong member = 0; member < family->offsets * family->alphas; member++) {
        if (member % family->alphas == 0)
            proof_family_slopes(slopes, family, solved, member / family->alphas, bits);
        multiply(small, slopes, family->corrections + member * kd * family->ghosts, kd, false,
                 bits);
        add_identity(small, bits);
        acb_mat_det(out + member, small, bits);
        acb_mul(out + member, out + member, scale, bits);
        acb_mul_arb(out + member, out + member, family->factors + member % family->alphas, bits);
    }
    acb_mat_clear(slopes);
    acb_mat_clear(small);
}

bool proof_family_evaluate(acb_ptr out, proof_roots *roots, const proof_family *family,
                           const proof_symbol *symbol, const acb_t s, slong bits)
{
    if (family->rows.size)
        return proof_rows_evaluate(out, roots, &family->rows, symbol, s, bits);
    acb_mat_t carried, plain;
    LOCAL(acb, scale);
    acb_mat_init(carried, family->ghosts, family->nodes);
    const bool done = family->kd > 0
                          ? proof_family_respond(carried, scale, roots, family, symbol, s, bits)
                          : find_carried(carried, roots, symbol, s, bits);
    if (done && family->kd > 0)
        correct(out, family, carried, scale, bits);
    for (slong i = 0; done && family->kd == 0 && i < family->plains; i++) {
        init_plain(plain, family, carried, i, bits);
        acb_mat_det_lu(out + i, plain, bits);
        acb_mat_clear(plain);
    }
    acb_mat_clear(carried);
    return done;
}

/* Up to its sign the determinant is det f_p[kappa_1 ... kappa_i], of the divided differences of
 *     f_p(kappa) = kappa^(r-p) - sum_j G_pj kappa^(r+j).
 * They are polynomials in the roots, with positive multiples of f_p's coefficients. So row p is
 * bounded by the same differences, of the coefficients' moduli at the circles: Horner's rule. */
static void bound_row(mag_ptr out, const proof_family *family, slong p, mag_srcptr circles)
{
    const slong r = family->ghosts, length = r + family->nodes;
    mag_ptr f = _mag_vec_init(length);
    mag_one(f + r - p);
    for (slong j = 0; j < family->nodes; j++)
        mag_set(f + r + j, family->largest + (p - 1) * family->nodes + j);
    for (slong i = 0; i < r; i++) {
        for (slong n = length - 2; n >= i; n--)
            mag_addmul(f + n, f + n + 1, circles + i);
        mag_set(out + i, f + i);
    }
    _mag_vec_clear(f, length);
}

/* The permanent of those bounds. minors[set] is that of the first rows and a set of columns. */
void proof_family_bound(mag_t out, const proof_family *family, mag_srcptr circles,
                        const mag_t furthest)
{
    if (family->rows.size) {
        proof_rows_bound(out, &family->rows, circles, family->ghosts, furthest);
        return;
    }
    const slong r = family->ghosts, sets = (slong)1 << r;
    mag_ptr entries = _mag_vec_init(r * r), minors = _mag_vec_init(sets);
    for (slong p = 1; p <= r; p++)
        bound_row(entries + (p - 1) * r, family, p, circles);
    mag_one(minors);
    for (slong set = 1; set < sets; set++) {
        slong row = -1;
        for (slong i = 0; i < r; i++)
            row += set >> i & 1;
        for (slong i = 0; i < r; i++)
            if (set >> i & 1)
                mag_addmul(minors + set, minors + set - ((slong)1 << i), entries + row * r + i);
    }
    _arb_vec_get_mag(out, family->factors, family->alphas);
    mag_mul(out, out, minors + sets - 1);
    _mag_vec_clear(entries, r * r);
    _mag_vec_clear(minors, sets);
}
