#include "scheme/equation/eigen.h"

#include <math.h>

#include <silw/halfline.h>

#include "base/balls.h"

#include <arb_fmpz_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

#include "base/local.h"

enum { ROOT_BITS = 512 };

/* The different eigenvalues, largest first. */
typedef struct {
    int count;
    fmpq *values;
    int multiplicities[SILW_MAX_FIELDS];
} root_list;

static void insert(root_list *self, const fmpq_t value, int multiplicity)
{
    int i = self->count++;
    for (; i > 0 && fmpq_cmp(self->values + i - 1, value) < 0; i--) {
        fmpq_swap(self->values + i, self->values + i - 1);
        self->multiplicities[i] = self->multiplicities[i - 1];
    }
    fmpq_set(self->values + i, value);
    self->multiplicities[i] = multiplicity;
}

/* Of an irreducible factor. Arb gives a real root an imaginary part that is exactly 0. */
static silw_status add_roots(root_list *out, const fmpz_poly_t factor, int multiplicity,
                             silw_error *error)
{
    const slong degree = fmpz_poly_degree(factor);
    acb_ptr roots = _acb_vec_init(degree);
    LOCAL(fmpq, value);
    arb_fmpz_poly_complex_roots(roots, factor, 0, ROOT_BITS);
    const bool are_real = acb_is_real(roots + degree - 1);
    const wide last = ball_midpoint(roots + degree - 1);
    for (slong i = 0; i < degree && are_real; i++) {
        arf_get_fmpq(value, arb_midref(acb_realref(roots + i)));
        if (degree == 1) {
            fmpq_set_fmpz_frac(value, factor->coeffs, factor->coeffs + 1);
            fmpq_neg(value, value);
        }
        insert(out, value, multiplicity);
    }
    _acb_vec_clear(roots, degree);
    if (are_real)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "the matrix is not hyperbolic, so the problem is ill-posed: it has the "
                     "complex eigenvalues %.6Lg +- %.6Lgi",
                     creall(last), fabsl(cimagl(last)));
}

/* out = out (matrix - shift) */
static void multiply_shifted(fmpq_mat_t out, const fmpq_mat_t matrix, const fmpq_t shift)
{
    fmpq_mat_t product, scaled;
    fmpq_mat_init_set(product, out);
    fmpq_mat_init_set(scaled, out);
    fmpq_mat_mul(product, out, matrix);
    fmpq_mat_scalar_mul_fmpq(scaled, out, shift);
    fmpq_mat_sub(out, product, scaled);
    fmpq_mat_clear(product);
    fmpq_mat_clear(scaled);
}

/* Whether p(matrix) is zero. */
static bool annihilates(const fmpz_poly_t p, const fmpq_mat_t matrix)
{
    fmpq_mat_t sum;
    LOCAL(fmpq, zero);
    fmpq_mat_init(sum, matrix->r, matrix->r);
    for (slong k = fmpz_poly_degree(p); k >= 0; k--) {
        multiply_shifted(sum, matrix, zero);
        for (slong i = 0; i < matrix->r; i++)
            fmpq_add_fmpz(fmpq_mat_entry(sum, i, i), fmpq_mat_entry(sum, i, i), p->coeffs + k);
    }
    const bool vanishes = fmpq_mat_is_zero(sum);
    fmpq_mat_clear(sum);
    return vanishes;
}

/* There is a basis of eigenvectors when the characteristic polynomial, with each factor taken once,
 * still annihilates the matrix. */
static silw_status find_roots(root_list *out, const fmpq_mat_t matrix, silw_error *error)
{
    LOCAL(fmpq_poly, characteristic);
    LOCAL(fmpz_poly, p);
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpq_mat_charpoly(characteristic, matrix);
    fmpq_poly_get_numerator(p, characteristic);
    fmpz_poly_factor(factors, p);
    fmpz_poly_one(p);
    silw_status status = SILW_OK;
    for (slong i = 0; i < factors->num && status == SILW_OK; i++) {
        fmpz_poly_mul(p, p, factors->p + i);
        status = add_roots(out, factors->p + i, (int)factors->exp[i], error);
    }
    if (status == SILW_OK && !annihilates(p, matrix))
        status = SILW_FAIL(error, SILW_EDOMAIN,
                           "the matrix is not strongly hyperbolic, so the problem is ill-posed: a "
                           "repeated eigenvalue has too few eigenvectors");
    fmpz_poly_factor_clear(factors);
    return status;
}

/* One step of elimination with full pivoting: the pivot's column is the vector. */
static void take_vector(fmpq_mat_t vectors, int column, fmpq_mat_t range)
{
    const slong n = range->r;
    slong best = 0;
    LOCAL(fmpq, size);
    LOCAL(fmpq, largest);
    for (slong k = 0; k < n * n; k++) {
        fmpq_abs(size, fmpq_mat_entry(range, k / n, k % n));
        if (fmpq_cmp(size, largest) > 0) {
            fmpq_swap(size, largest);
            best = k;
        }
    }
    for (slong i = 0; i < n; i++)
        fmpq_div(fmpq_mat_entry(vectors, i, column), fmpq_mat_entry(range, i, best % n),
                 fmpq_mat_entry(range, best / n, best % n));
    for (slong j = 0; j < n; j++) {
        fmpq_set(size, fmpq_mat_entry(range, best / n, j));
        for (slong i = 0; i < n; i++)
            fmpq_submul(fmpq_mat_entry(range, i, j), fmpq_mat_entry(vectors, i, column), size);
    }
}

/* The product of matrix - lambda over the other eigenvalues has one eigenspace as its range. */
silw_status eigen_decompose(fmpq_mat_t values, fmpq_mat_t vectors, const fmpq_mat_t matrix,
                            silw_error *error)
{
    root_list roots = {.values = _fmpq_vec_init(SILW_MAX_FIELDS)};
    const silw_status status = find_roots(&roots, matrix, error);
    fmpq_mat_t range;
    fmpq_mat_init(range, matrix->r, matrix->r);
    for (int i = 0, column = 0; i < roots.count && status == SILW_OK; i++) {
        fmpq_mat_one(range);
        for (int j = 0; j < roots.count; j++)
            if (j != i)
                multiply_shifted(range, matrix, roots.values + j);
        for (int k = 0; k < roots.multiplicities[i]; k++, column++) {
            fmpq_set(fmpq_mat_entry(values, 0, column), roots.values + i);
            take_vector(vectors, column, range);
        }
    }
    fmpq_mat_clear(range);
    _fmpq_vec_clear(roots.values, SILW_MAX_FIELDS);
    return status;
}
