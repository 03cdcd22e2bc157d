#include "design/space.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <cblas.h>
#include <flint/fmpz.h>
#include <lapacke.h>

#include "base/local.h"

/* A far ghost hardly enters Q, so Q alone would let its weights grow without need. Doubling the
 * weights of a ghost counts as a change of Q of this size. */
#define GHOST_SIZE_COST 0.3

enum { QUADRATURE_POINTS = 24 };

static double evaluate(const fmpq_poly_t polynomial, const fmpq_t at)
{
    LOCAL(fmpq, value);
    fmpq_poly_evaluate_fmpq(value, polynomial, at);
    return exact_to_double(value);
}

/* The terms times the powers of the offset, then the fit: columns + ghosts rows of `nodes`. */
static void tabulate(double *out, int stride, const space *self, double offset)
{
    const poly_matrix *terms = &self->basis->terms;
    LOCAL(fmpq, at);
    exact_from_double(at, offset);
    for (int j = 0; j < self->nodes; j++) {
        for (int c = 0; c < self->columns; c++)
            out[c * stride + j] = c < terms->rows ? evaluate(poly_matrix_entry(terms, c, j), at)
                                                  : offset * out[(c - terms->rows) * stride + j];
        for (int p = 0; p < self->ghosts; p++)
            out[(self->columns + p) * stride + j] =
                evaluate(poly_matrix_entry(&self->basis->fit, p, j), at);
    }
}

/* The lower terms are chosen to keep the polynomial small at the nodes. */
double space_inexact(const space *self, double offset, int node)
{
    const int order = self->basis->order, kd = self->basis->kd;
    double value = 1;
    for (int k = 0; k < order; k++)
        value *= (k < kd ? offset + node : node - (k - kd)) / (k + 1);
    return value;
}

/* After the weights in each row of `tabulate`, what they add to the truncation error. */
static void append_errors(double *rows, int stride, const space *self, double offset)
{
    double u[SILW_MAX_NODES];
    for (int j = 0; j < self->nodes; j++)
        u[j] = space_inexact(self, offset, j);
    for (int i = 0; i < self->columns + self->ghosts; i++) {
        double *row = rows + i * stride;
        row[self->nodes] = cblas_ddot(self->nodes, row, 1, u, 1);
        if (i >= self->columns)
            row[self->nodes] -= space_inexact(self, offset, self->columns - 1 - i);
    }
}

/* One QR factorisation gives the scale of the terms, the closure with the smallest weights, and the
 * size of those weights. */
static bool scale_terms(space *self, double smallest[SILW_MAX_GHOSTS])
{
    const int n = self->columns, all = n + self->ghosts, width = self->nodes + 1;
    const int length = QUADRATURE_POINTS * width;
    double *table = malloc((size_t)((length + 1) * all) * sizeof *table);
    if (!table)
        return false;
    for (int i = 0; i < QUADRATURE_POINTS; i++) {
        const double t = (1 - cos(M_PI * (i + 0.5) / QUADRATURE_POINTS)) / 2;
        const double offset = self->lo + t * (self->hi - self->lo);
        tabulate(table + i * width, length, self, offset);
        append_errors(table + i * width, length, self, offset);
    }
    cblas_dscal(length * all, 1 / sqrt(QUADRATURE_POINTS), table, 1);
    const bool ok =
        LAPACKE_dgeqrf(LAPACK_COL_MAJOR, length, all, table, length, table + length * all) == 0;
    for (int i = 0; i < n; i++)
        for (int j = i; j < n; j++)
            self->term_scale[i * n + j] = table[j * length + i];
    for (int p = 0; p < self->ghosts; p++) {
        const double *column = table + (n + p) * length;
        double *centre = self->centre + p * n;
        for (int i = 0; i < n; i++)
            centre[i] = -column[i];
        cblas_dtrsv(CblasRowMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, self->term_scale, n,
                    centre, 1);
        smallest[p] = cblas_dnrm2(p + 1, column + n, 1);
    }
    free(table);
    return ok;
}

static bool scale_ghosts(space *self, const double *reach_in, const double *smallest)
{
    const int r = self->ghosts;
    double stacked[2 * SILW_MAX_GHOSTS * SILW_MAX_GHOSTS] = {0}, reflectors[SILW_MAX_GHOSTS];
    memcpy(stacked, reach_in, (size_t)(r * r) * sizeof *stacked);
    for (int p = 0; p < r; p++)
        stacked[(r + p) * r + p] = GHOST_SIZE_COST / (1 + smallest[p]);
    if (LAPACKE_dgeqrf(LAPACK_ROW_MAJOR, 2 * r, r, stacked, r, reflectors) != 0)
        return false;
    for (int i = 0; i < r; i++)
        for (int j = i; j < r; j++)
            self->ghost_scale[i * r + j] = stacked[i * r + j];
    return true;
}

bool space_init(space *out, const fitted_basis *basis, const double *reach_in, double lo, double hi,
                int degree)
{
    *out = (space){.basis = basis,
                   .lo = lo,
                   .hi = hi,
                   .ghosts = basis->fit.rows,
                   .nodes = basis->fit.columns,
                   .columns = basis->terms.rows * (degree + 1)};
    out->centre = calloc((size_t)space_dimension(out), sizeof *out->centre);
    out->term_scale = calloc((size_t)(out->columns * out->columns), sizeof *out->term_scale);
    double smallest[SILW_MAX_GHOSTS] = {0};
    return out->centre && out->term_scale && scale_terms(out, smallest) &&
           scale_ghosts(out, reach_in, smallest);
}

void space_clear(space *self)
{
    free(self->centre);
    free(self->term_scale);
    *self = (space){0};
}

double space_offset(const space *self, int i, int parts)
{
    return i ? self->lo + (self->hi - self->lo) * (1 - cos(M_PI * i / parts)) / 2 : self->lo;
}

bool space_slice_init(space_slice *out, const space *self, double offset)
{
    const int n = self->columns, m = self->nodes;
    out->directions = malloc((size_t)((n + self->ghosts) * m) * sizeof *out->directions);
    if (!out->directions)
        return false;
    out->offset = offset;
    out->weights = out->directions + n * m;
    tabulate(out->directions, m, self, offset);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, self->ghosts, m, n, 1, self->centre, n,
                out->directions, m, 1, out->weights, m);
    cblas_dtrsm(CblasRowMajor, CblasLeft, CblasUpper, CblasTrans, CblasNonUnit, n, m, 1,
                self->term_scale, n, out->directions, m);
    return true;
}

void space_slice_clear(space_slice *slice)
{
    free(slice->directions);
    *slice = (space_slice){0};
}

/* Multiplies ghosts x `width` by the inverse of ghost_scale, or of its transpose. */
static void unscale_ghosts(double *rows, int width, const space *self, enum CBLAS_TRANSPOSE how)
{
    cblas_dtrsm(CblasRowMajor, CblasLeft, CblasUpper, how, CblasNonUnit, self->ghosts, width, 1,
                self->ghost_scale, self->ghosts, rows, width);
}

void space_weights(double *out, const space *self, const space_slice *slice, const double *x)
{
    const int n = self->columns, m = self->nodes;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, self->ghosts, m, n, 1, x, n,
                slice->directions, m, 0, out, m);
    unscale_ghosts(out, m, self, CblasNoTrans);
    cblas_daxpy(self->ghosts * m, 1, slice->weights, 1, out, 1);
}

void space_gradient(double *out, const space *self, const space_slice *slice, double *by_weights)
{
    const int n = self->columns, m = self->nodes;
    unscale_ghosts(by_weights, m, self, CblasTrans);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, self->ghosts, n, m, 1, by_weights, m,
                slice->directions, m, 0, out, n);
}

/* The decimal with the fewest places that is within `slack` of `value`. */
static double shortest_decimal(fmpq_t out, double value, double slack)
{
    enum { MOST_PLACES = 15 };
    double unit = 1;
    for (int i = 0; i < MOST_PLACES && fabs(round(value * unit) / unit - value) > slack; i++)
        unit *= 10;
    fmpz_set_d(fmpq_numref(out), round(value * unit));
    fmpz_set_d(fmpq_denref(out), unit);
    fmpq_canonicalise(out);
    return round(value * unit) / unit;
}

/* Babai's nearest plane: the scale is the Kronecker product of two triangles, so going backwards
 * each coefficient settles one coordinate. `left` is what the coefficients so far leave of x. */
void space_round(poly_matrix *out, const space *self, const double *x, double tolerance)
{
    const int r = self->ghosts, n = self->columns, terms = self->basis->terms.rows;
    double left[SILW_MAX_GHOSTS * SPACE_MAX_COLUMNS];
    memcpy(left, x, (size_t)(r * n) * sizeof *left);
    poly_matrix_init(out, r, terms);
    LOCAL(fmpq, exact);
    for (int p = r - 1; p >= 0; p--)
        for (int c = n - 1; c >= 0; c--) {
            const double scale = self->ghost_scale[p * r + p] * self->term_scale[c * n + c];
            const double centre = self->centre[p * n + c];
            const double chosen =
                shortest_decimal(exact, centre + left[p * n + c] / scale, tolerance / fabs(scale));
            fmpq_poly_set_coeff_fmpq(poly_matrix_entry(out, p, c % terms), c / terms, exact);
            cblas_dger(CblasRowMajor, p + 1, c + 1, centre - chosen, self->ghost_scale + p, r,
                       self->term_scale + c, n, left, n);
        }
}
