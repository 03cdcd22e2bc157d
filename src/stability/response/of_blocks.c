#include "stability/response/of_blocks.h"

#include <math.h>
#include <stdlib.h>

#include <cblas.h>
#include <lapacke.h>

#include "halfline/blocks/decaying.h"

/* The wave grows in time at this share of its frequency, or at this multiple of what the rounding
 * of the entries can hide. That takes each root off the unit circle, to the side it belongs to. */
#define LEAST_GROWTH    1e-9
#define ROUNDING_MARGIN 4.0

/* Singular values below this share of the terms of the matrix belong to waves of one speed. */
#define SAME_SPEED 1e-10

/* The interior's error is given if it is this many times what the error of the speed causes. */
#define CLEAR_DRIFT 100.0

typedef struct {
    const block_query *query;
    balanced_interior interior;
    balanced_rows rows;
    decaying *modes;
    double complex s;    /* in the unit of the interior */
    double complex rate; /* per unit of time */
    double complex *combined, *system, *wave, *deviation;
    lapack_int *pivots;
} workspace;

static bool set_frequency(workspace *self, double omega)
{
    const double unit = self->interior.unit;
    const double growth = fmax(LEAST_GROWTH * omega, ROUNDING_MARGIN * self->query->rounding *
                                                         unit * fmax(1, unit / omega));
    self->rate = growth + I * omega;
    self->s = (self->query->is_step ? cexp(self->rate) - 1 : self->rate) / unit;
    return decaying_solve(self->modes, &self->interior, self->s, NULL, DECAYING_SMALLEST);
}

/* The root nearest to the wave of that speed, among those on its side. Returns the logarithm of
 * their ratio, which is infinite if there is none. */
static double complex find_gap(const workspace *self, double speed)
{
    const double complex exact = cexp(-self->rate / speed);
    double complex gap = INFINITY;
    for (int g = 0; g < self->interior.group_count; g++) {
        const block_group *group = self->interior.groups + g;
        for (int i = 0; i < group->size * (group->r + group->reach); i++) {
            const double complex found = clog(self->modes->roots[group->first_root + i] / exact);
            if ((i < group->size * group->r) == (speed > 0) && cabs(found) < cabs(gap))
                gap = found;
        }
    }
    return gap;
}

/* The cells v with sum_k (s B_k - A_k) kappa^k v = 0 are the conjugates of the last rows of `out`.
 * Returns how many there are, or 0 on failure. */
static int find_cells(double complex *out, const workspace *self, double complex kappa)
{
    const balanced_interior *from = &self->interior;
    const int m = from->size;
    double complex sum[BLOCKS_MAX_SIZE * BLOCKS_MAX_SIZE] = {0};
    double values[BLOCKS_MAX_SIZE], spare[BLOCKS_MAX_SIZE], terms = 0;
    for (int k = -from->r; k <= from->reach; k++)
        for (int i = 0; i < m * m; i++) {
            const int at = balanced_entry(from, k, i / m, i % m);
            const double complex term =
                (self->s * from->left[at] - from->right[at]) * cpow(kappa, k);
            sum[i] += term;
            terms = fmax(terms, cabs(term));
        }
    if (LAPACKE_zgesvd(LAPACK_ROW_MAJOR, 'N', 'A', m, m, sum, m, values, NULL, m, out, m, spare) !=
        0)
        return 0;
    int count = 1;
    while (count < m && values[m - 1 - count] < SAME_SPEED * terms)
        count++;
    return count;
}

/* The unknowns are those before the decaying solutions start, and the weights of these. */
static bool factorise(workspace *self)
{
    const int n = self->rows.size, columns = self->rows.columns;
    const int solutions = self->interior.size * self->interior.r, own = n - solutions;
    for (int i = 0; i < n * columns; i++)
        self->combined[i] = self->s * self->rows.left[i] - self->rows.right[i];
    for (int i = 0; i < n; i++)
        cblas_zcopy(own, self->combined + i * columns, 1, self->system + i * n, 1);
    cblas_zgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, solutions, columns - own,
                &(double complex){1}, self->combined + own, columns, self->modes->values, solutions,
                &(double complex){0}, self->system + own, n);
    return LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, self->system, n, self->pivots) == 0;
}

/* Of the wave conj(cell) kappa^j, in the user's own unknowns. */
static double reflection_of(workspace *self, const double complex *cell, double complex kappa)
{
    const int m = self->interior.size, n = self->rows.size, columns = self->rows.columns;
    const int solutions = m * self->interior.r, own = n - solutions;
    const int first = m == 1 ? 0 : m * (self->query->rows->nodes - self->query->interior->r);
    for (int i = 0; i < columns; i++)
        self->wave[i] = conj(cell[i % m]) * cpow(kappa, div(i, m).quot);
    cblas_zgemv(CblasRowMajor, CblasNoTrans, n, columns, &(double complex){-1}, self->combined,
                columns, self->wave, 1, &(double complex){0}, self->deviation, 1);
    LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'T', n, 1, self->system, n, self->pivots, self->deviation,
                        n);
    double back = 0, arriving = 0;
    for (int i = first; i < first + m; i++) {
        double complex value = i < own ? self->deviation[i] : 0;
        for (int k = 0; k < solutions && i >= own; k++)
            value += self->modes->values[(i - own) * solutions + k] * self->deviation[own + k];
        back = hypot(back, cabs(value) * self->interior.unknown_size[i % m]);
        arriving = hypot(arriving, cabs(self->wave[i]) * self->interior.unknown_size[i % m]);
    }
    return back / arriving;
}

/* A wave that leaves may come back as any that enters, and the slowest of them is the shortest. */
static double slowest_speed(const long_waves *carried, double own)
{
    double slowest = fabs(own);
    for (int i = 0; i < carried->count && own < 0; i++)
        slowest = carried->speeds[i] > 0 ? fmin(slowest, carried->speeds[i]) : slowest;
    return slowest;
}

static bool add_wave(response *out, workspace *self, int index)
{
    const block_query *query = self->query;
    const double speed = query->carried->speeds[index];
    const double omega = 2 * M_PI * slowest_speed(query->carried, speed) / out->points;
    if (!set_frequency(self, omega))
        return false;
    const double complex gap = find_gap(self, speed), kappa = cexp(gap - self->rate / speed);
    const double drift = cabs(cexp(gap * 2 * M_PI * speed / omega) - 1);
    if (drift > CLEAR_DRIFT * 2 * M_PI * query->carried->errors[index])
        out->interior = fmax(out->interior, drift);
    if (speed > 0)
        return true;
    double complex cells[BLOCKS_MAX_SIZE * BLOCKS_MAX_SIZE];
    const int m = self->interior.size,
              count = isfinite(cabs(gap)) ? find_cells(cells, self, kappa) : 0;
    const bool is_regular = factorise(self);
    for (int i = m - count; i < m; i++)
        out->value[RESPONSE_REFLECTION] =
            fmax(out->value[RESPONSE_REFLECTION],
                 is_regular ? reflection_of(self, cells + i * m, kappa) : INFINITY);
    out->far = fmax(out->far, out->value[RESPONSE_REFLECTION] *
                                  pow(cabs(self->modes->slowest), RESPONSE_FAR_CELLS));
    return count > 0;
}

static silw_status prepare(workspace *self, silw_error *error)
{
    const block_rows *rows = self->query->rows;
    const int reach = self->query->interior->reach, past = rows->width - rows->nodes;
    SILW_TRY(
        balanced_init(&self->interior, self->query->interior, past > reach ? past : reach, error));
    SILW_TRY(balanced_rows_init(&self->rows, rows, &self->interior, error));
    const size_t n = (size_t)self->rows.size, columns = (size_t)self->rows.columns;
    self->modes = decaying_create(1, &self->interior, &(memory_watch){0});
    self->pivots = malloc(n * sizeof *self->pivots);
    self->combined = malloc((n + 1) * (columns + n) * sizeof *self->combined);
    if (!self->modes || !self->pivots || !self->combined)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    self->system = self->combined + n * columns;
    self->wave = self->system + n * n;
    self->deviation = self->wave + columns;
    return SILW_OK;
}

silw_status response_of_blocks(response *waves, int count, const block_query *query,
                               silw_error *error)
{
    workspace self = {.query = query};
    silw_status status = prepare(&self, error);
    for (response *wave = waves; wave < waves + count && status == SILW_OK; wave++) {
        *wave = (response){wave->points, {NAN, NAN, NAN}, {NAN, NAN, NAN}, NAN, NAN, 0};
        for (int i = 0; i < query->carried->count && status == SILW_OK; i++)
            if (!add_wave(wave, &self, i))
                status = SILW_FAIL(error, SILW_ENUMERIC,
                                   "the roots of the interior could not be found at %g points",
                                   wave->points);
    }
    free(self.modes);
    free(self.pivots);
    free(self.combined);
    balanced_rows_clear(&self.rows);
    balanced_clear(&self.interior);
    return status;
}
