#include "stability/halfline/precise.h"

#include <math.h>

#include "stability/balls.h"

enum { LAST_PRECISION = 2048, WANTED_BITS = 50, MAX_NEWTON_STEPS = 8 };

/* Newton's method from a long double. The ball's radius is the last step. */
static void refine_root(acb_t root, const acb_poly_t p, wide guess, slong bits)
{
    acb_t step, slope;
    mag_t size, small;
    acb_init(step);
    acb_init(slope);
    mag_init(size);
    mag_init(small);
    ball_set(root, guess);
    acb_get_mag(small, root);
    mag_mul_2exp_si(small, small, 16 - bits);
    for (int i = 0; i < MAX_NEWTON_STEPS && guess != 0; i++) {
        acb_poly_evaluate2(step, slope, p, root, bits);
        acb_div(step, step, slope, bits);
        acb_get_mag(size, step);
        acb_sub(root, root, step, bits);
        acb_get_mid(root, root);
        if (mag_cmp(size, small) < 0)
            break;
    }
    acb_add_error_mag(root, size);
    acb_clear(step);
    acb_clear(slope);
    mag_clear(size);
    mag_clear(small);
}

/* The monic polynomial with the point's roots: the recurrence that a decaying solution obeys. */
static void recurrence(acb_poly_t out, const analyser *self, const symbol_point *point, slong bits)
{
    const int r = self->interior.r;
    acb_poly_t p;
    acb_t coefficient, s;
    acb_ptr roots = _acb_vec_init(r);
    acb_poly_init(p);
    acb_init(coefficient);
    acb_init(s);
    ball_set(s, point->s);
    for (int i = 0; i <= r + self->interior.reach; i++) {
        acb_set_fmpq(coefficient, self->exact_q + i, bits);
        if (i == r)
            acb_sub(coefficient, coefficient, s, bits);
        acb_poly_set_coeff_acb(p, i, coefficient);
    }
    for (int i = 0; i < r; i++)
        refine_root(roots + i, p, point->roots[i], bits);
    acb_poly_product_roots(out, roots, r, bits);
    acb_poly_clear(p);
    acb_clear(coefficient);
    acb_clear(s);
    _acb_vec_clear(roots, r);
}

/* Continues u_{-r} ... u_{-1}, at the start of `u`, for `count` more nodes. */
static void extend(acb_ptr u, int count, const acb_poly_t monic, slong bits)
{
    const slong r = acb_poly_degree(monic);
    for (int j = 0; j < count; j++)
        acb_dot(u + r + j, NULL, 1, monic->coeffs, 1, u + j, 1, r, bits);
}

/* I - G M, with its rows and columns in the order of the ghosts 1 ... r. */
static void assemble(acb_mat_t out, const fmpq_mat_t g, const acb_poly_t monic, slong bits)
{
    const int r = (int)fmpq_mat_nrows(g), m = (int)fmpq_mat_ncols(g);
    acb_mat_t weights;
    acb_mat_init(weights, r, m);
    acb_mat_set_fmpq_mat(weights, g, bits);
    acb_ptr u = _acb_vec_init(r + m);
    for (int ghost = 0; ghost < r; ghost++) {
        _acb_vec_zero(u, r);
        acb_one(u + r - 1 - ghost);
        extend(u, m, monic, bits);
        for (int p = 0; p < r; p++)
            acb_dot(acb_mat_entry(out, p, ghost), u + r - 1 - p, 1, acb_mat_entry(weights, p, 0), 1,
                    u + r, 1, m, bits);
    }
    _acb_vec_clear(u, r + m);
    acb_mat_clear(weights);
}

static long double radius_of(const acb_t value)
{
    arb_t radius;
    arb_init(radius);
    acb_get_rad_ubound_arf(arb_midref(radius), value, 30);
    const long double size = ball_real(radius);
    arb_clear(radius);
    return size;
}

precise_value precise_determinant(const analyser *self, const fmpq_mat_t g,
                                  const symbol_point *point)
{
    acb_poly_t monic;
    acb_mat_t matrix;
    acb_t determinant;
    acb_poly_init(monic);
    acb_mat_init(matrix, self->interior.r, self->interior.r);
    acb_init(determinant);
    /* The balls lose some ten bits for each order. */
    int bits = 128 + 64 * ((int)fmpq_mat_ncols(g) / 8);
    for (;; bits = 2 * bits < LAST_PRECISION ? 2 * bits : LAST_PRECISION) {
        recurrence(monic, self, point, bits);
        assemble(matrix, g, monic, bits);
        acb_mat_det_lu(determinant, matrix, bits);
        if (bits == LAST_PRECISION || acb_rel_accuracy_bits(determinant) >= WANTED_BITS)
            break;
    }
    const precise_value out = {ball_midpoint(determinant),
                               acb_is_finite(determinant) ? radius_of(determinant) : INFINITY,
                               bits};
    acb_poly_clear(monic);
    acb_mat_clear(matrix);
    acb_clear(determinant);
    return out;
}

/* At an eigenvalue the matrix is singular but for rounding, so one solve gives its null vector. */
bool precise_shape(wide *out, int count, const analyser *self, const fmpq_mat_t g,
                   const symbol_point *point)
{
    const int r = self->interior.r, bits = LAST_PRECISION;
    acb_poly_t monic;
    acb_mat_t matrix, ghosts;
    acb_poly_init(monic);
    acb_mat_init(matrix, r, r);
    acb_mat_init(ghosts, r, 1);
    acb_ptr u = _acb_vec_init(r + count);
    recurrence(monic, self, point, bits);
    assemble(matrix, g, monic, bits);
    for (int p = 0; p < r; p++) {
        acb_ptr diagonal = acb_mat_entry(matrix, p, p), right = acb_mat_entry(ghosts, p, 0);
        acb_set_d(right, 1e-200); /* in case rounding has left it exactly singular */
        acb_add(diagonal, diagonal, right, bits);
        acb_set_d_d(right, 1, p);
    }
    const bool solved = acb_mat_approx_solve(ghosts, matrix, ghosts, bits);
    for (int p = 0; p < r; p++)
        acb_set(u + r - 1 - p, acb_mat_entry(ghosts, p, 0));
    extend(u, count, monic, bits);
    for (int j = 0; j < count; j++)
        out[j] = ball_midpoint(u + r + j);
    _acb_vec_clear(u, r + count);
    acb_poly_clear(monic);
    acb_mat_clear(matrix);
    acb_mat_clear(ghosts);
    return solved;
}
