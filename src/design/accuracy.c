#include "design/accuracy.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include <cblas.h>
#include <lapacke.h>

#include "stability/merit/steady.h"

/* Floors of the error constant, and of the error over the interior's own. */
#define CONSTANT_FLOOR 2e-3
#define BAND_FLOOR     1e-3

/* The norm is that of the power 2 << SQUARINGS. A higher one is closer to the maximum, and harder
 * to minimise. */
enum { SQUARINGS = 4, EXPONENT = 2 << SQUARINGS, WATCHED_NODES = 48 };

static bool init_constant(accuracy *self, const resolved_scheme *scheme, const double *symbol)
{
    const int r = self->space->ghosts, length = r + self->space->nodes;
    double steady[(SILW_MAX_GHOSTS + WATCHED_NODES) * SILW_MAX_GHOSTS] = {0};
    if (!steady_from_ghosts(steady, WATCHED_NODES, symbol, r, silw_stencil_last(scheme->stencil)))
        return false;
    for (int i = 0; i < (r + WATCHED_NODES) * r; i++)
        self->modes[i] = steady[i];
    for (int i = 0; i < self->offsets; i++)
        for (int j = 0; j < length; j++)
            self->inexact[i * length + j] =
                space_inexact(self->space, self->slices[i].offset, j < r ? -j - 1 : j - r);
    self->floor = CONSTANT_FLOOR;
    return true;
}

static bool init_band(accuracy *self, const resolved_scheme *scheme, const wave_band *band)
{
    const space *closures = self->space;
    const int r = closures->ghosts, length = r + closures->nodes;
    const band_closure shape = {closures->basis->order, closures->basis->kd, r, closures->nodes};
    bool is_found = true;
    for (int w = 0; w < self->probes && is_found; w++) {
        is_found = band_from_ghosts(self->modes + w * (r + WATCHED_NODES) * r, WATCHED_NODES, band,
                                    w, scheme);
        for (int i = 0; i < self->offsets && is_found; i++)
            is_found = band_inexact(self->inexact + (i * self->probes + w) * length, band, w,
                                    scheme, shape, self->slices[i].offset);
    }
    self->floor = BAND_FLOOR;
    return is_found;
}

bool accuracy_init(accuracy *out, const space *closures, const resolved_scheme *scheme,
                   const wave_band *band, const double *symbol)
{
    *out = (accuracy){.space = closures, .probes = FLINT_MAX(band->count, 1)};
    const int r = closures->ghosts, parts = closures->hi > closures->lo ? ACCURACY_OFFSETS - 1 : 0;
    for (int i = 0; i <= parts; i++)
        if (!space_slice_init(&out->slices[out->offsets++], closures,
                              space_offset(closures, i, parts)))
            return false;
    out->modes = calloc((size_t)(out->probes * (r + WATCHED_NODES) * r), sizeof *out->modes);
    out->inexact =
        calloc((size_t)(out->offsets * out->probes * (r + closures->nodes)), sizeof *out->inexact);
    return out->modes && out->inexact &&
           (band->count ? init_band(out, scheme, band) : init_constant(out, scheme, symbol));
}

void accuracy_clear(accuracy *self)
{
    for (int i = 0; i < self->offsets; i++)
        space_slice_clear(&self->slices[i]);
    free(self->modes);
    free(self->inexact);
    *self = (accuracy){0};
}

/* One probe at one offset. */
typedef struct {
    const double complex *modes, *inexact;
    double complex system[SILW_MAX_GHOSTS * SILW_MAX_GHOSTS]; /* I - G M, factorised */
    lapack_int pivots[SILW_MAX_GHOSTS];
    double complex ghosts[SILW_MAX_GHOSTS], errors[WATCHED_NODES]; /* g and e */
} probe;

static double norm_of(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Returns the square of the largest error, which is infinite if there is no solution. */
static double solve(probe *self, const accuracy *of, int offset, int index, const double *weights)
{
    const int r = of->space->ghosts, m = of->space->nodes;
    self->modes = of->modes + (index * (r + WATCHED_NODES) + r) * r;
    self->inexact = of->inexact + (offset * of->probes + index) * (r + m);
    const double complex one = 1, zero = 0;
    double complex *ghosts = self->ghosts;
    for (int p = 0; p < r; p++) {
        ghosts[p] = -self->inexact[p];
        for (int j = 0; j < m; j++)
            ghosts[p] += weights[p * m + j] * self->inexact[r + j];
        for (int q = 0; q < r; q++) {
            double complex sum = p == q;
            for (int j = 0; j < m; j++)
                sum -= weights[p * m + j] * self->modes[j * r + q];
            self->system[q * r + p] = sum;
        }
    }
    if (LAPACKE_zgesv_work(LAPACK_COL_MAJOR, r, 1, self->system, r, self->pivots, ghosts, r) != 0)
        return INFINITY;
    cblas_zgemv(CblasRowMajor, CblasNoTrans, WATCHED_NODES, r, &one, self->modes, r, ghosts, 1,
                &zero, self->errors, 1);
    double largest = 0;
    for (int j = 0; j < WATCHED_NODES; j++)
        largest = norm_of(self->errors[j]) <= largest ? largest : norm_of(self->errors[j]);
    return isnan(largest) ? INFINITY : largest;
}

/* Adds the gradient in G of Re sum_p by_ghosts_p g_p. It overwrites `by_ghosts`. */
static void pass_back(double *by_weights, const probe *self, const space *closures,
                      double complex *by_ghosts)
{
    const int r = closures->ghosts, m = closures->nodes;
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'T', r, 1, self->system, r, self->pivots, by_ghosts, r);
    for (int j = 0; j < m; j++) {
        const double complex u = self->inexact[r + j] + self->errors[j];
        for (int p = 0; p < r; p++)
            by_weights[p * m + j] +=
                creal(by_ghosts[p]) * creal(u) - cimag(by_ghosts[p]) * cimag(u);
    }
}

/* Returns the sum of (|e_j|^2 / unit)^(EXPONENT / 2), and adds its gradient in G to `by_weights`.
 */
static double add_powers(double *by_weights, const probe *self, const space *closures, double unit)
{
    const int r = closures->ghosts, m = closures->nodes;
    const double complex one = 1, zero = 0;
    double complex adjoint[WATCHED_NODES], ghosts[SILW_MAX_GHOSTS];
    double sum = 0;
    for (int j = 0; j < WATCHED_NODES; j++) {
        double power = norm_of(self->errors[j]) / unit;
        double lower = j < m ? 1 : 1.0 / (WATCHED_NODES - m); /* the far ones are alike */
        for (int i = 0; i < SQUARINGS; i++, power *= power)
            lower *= power;
        sum += lower * norm_of(self->errors[j]) / unit;
        adjoint[j] = EXPONENT * lower / unit * conj(self->errors[j]);
    }
    cblas_zgemv(CblasRowMajor, CblasTrans, WATCHED_NODES, r, &one, self->modes, r, adjoint, 1,
                &zero, ghosts, 1);
    pass_back(by_weights, self, closures, ghosts);
    return sum;
}

/* The sum at one offset, in the square of the largest error there, which `unit` gets. */
static double offset_sum(double *unit, double *gradient, const accuracy *self, int offset,
                         const double *x)
{
    const space *closures = self->space;
    double weights[SILW_MAX_GHOSTS * SILW_MAX_NODES], sum = 0;
    double by_weights[SILW_MAX_GHOSTS * SILW_MAX_NODES] = {0};
    probe probes[BAND_WAVES];
    space_weights(weights, closures, self->slices + offset, x);
    *unit = DBL_MIN;
    for (int w = 0; w < self->probes; w++)
        *unit = fmax(*unit, solve(probes + w, self, offset, w, weights));
    for (int w = 0; w < self->probes && isfinite(*unit); w++)
        sum += add_powers(by_weights, probes + w, closures, *unit);
    space_gradient(gradient, closures, self->slices + offset, by_weights);
    return sum;
}

double accuracy_evaluate(const accuracy *self, const double *x, double *gradient)
{
    const int n = space_dimension(self->space);
    double sum = 0, unit = DBL_MIN, one[SILW_MAX_GHOSTS * SPACE_MAX_COLUMNS];
    for (int i = 0; i < self->offsets; i++) {
        double own_unit;
        const double own = offset_sum(&own_unit, one, self, i, x), larger = fmax(unit, own_unit);
        if (!isfinite(own_unit))
            return INFINITY;
        const double kept = pow(unit / larger, EXPONENT / 2.0);
        const double added = pow(own_unit / larger, EXPONENT / 2.0);
        unit = larger;
        sum = kept * sum + added * own;
        for (int k = 0; gradient && k < n; k++)
            gradient[k] = kept * gradient[k] + added * one[k];
    }
    const double error = sqrt(unit) * pow(sum, 1.0 / EXPONENT);
    if (gradient && sum > 0)
        cblas_dscal(n, error / (error + self->floor) / (EXPONENT * sum), gradient, 1);
    return log(error + self->floor);
}

double accuracy_of_ghosts(const accuracy *self, const double *x, double *gradient)
{
    const space *closures = self->space;
    const int n = space_dimension(closures);
    double sum = self->floor * self->floor, one[SILW_MAX_GHOSTS * SPACE_MAX_COLUMNS];
    for (int i = 0; i < self->offsets; i++) {
        double weights[SILW_MAX_GHOSTS * SILW_MAX_NODES];
        double by_weights[SILW_MAX_GHOSTS * SILW_MAX_NODES] = {0};
        space_weights(weights, closures, self->slices + i, x);
        for (int w = 0; w < self->probes; w++) {
            probe wave;
            if (!isfinite(solve(&wave, self, i, w, weights)))
                return INFINITY;
            for (int p = 0; p < closures->ghosts; p++) {
                sum += norm_of(wave.ghosts[p]);
                wave.ghosts[p] = conj(wave.ghosts[p]);
            }
            pass_back(by_weights, &wave, closures, wave.ghosts);
        }
        space_gradient(one, closures, self->slices + i, by_weights);
        cblas_daxpy(n, 1, one, 1, gradient, 1);
    }
    cblas_dscal(n, 1 / sum, gradient, 1);
    return log(sum) / 2;
}
