/* Transient growth: the norms of the first columns of Z^n, while they keep clear of the far end. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cblas.h>
#include <lapacke.h>

#include "stability/merit/measure.h"

/* Stop when this much has reached the far end. The norm then errs by about its square. */
#define REACHED_END 0.03

/* A perturbation has gone, or the scheme is plainly unstable. */
#define LEAST_NORM 0.03
#define MOST_NORM  1e12

/* The first stride is the shortest that moves some entry of the solution this much. */
#define VISIBLE_CHANGE 0.15

enum {
    LEVELS = 48,  /* the powers Z^(2^k) that are kept */
    STRIDES = 32, /* the stride doubles when n is this many of them */
    HALVINGS = 4, /* of the stride, round the peak */
};

typedef struct {
    const step_matrix *step;
    double *squares[LEVELS];
    int levels;
    double *columns, *spare; /* size x inputs */
    double *gram;            /* inputs x inputs, then its eigenvalues */
} power_table;

static const double *square(power_table *self, int level)
{
    const int n = self->step->size;
    for (; self->levels < level; self->levels++) {
        const double *from = self->levels ? self->squares[self->levels - 1] : self->step->matrix;
        double *to = self->squares[self->levels] = malloc((size_t)n * (size_t)n * sizeof *to);
        if (!to)
            return NULL;
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, from, n, from, n, 0, to,
                    n);
    }
    return level ? self->squares[level - 1] : self->step->matrix;
}

static void restart(power_table *self)
{
    const int k = self->step->inputs;
    memset(self->columns, 0, (size_t)(self->step->size * k) * sizeof *self->columns);
    for (int i = 0; i < k; i++)
        self->columns[i * k + i] = 1;
}

/* By 2^level steps; that square exists. */
static void advance(power_table *self, int level)
{
    const int n = self->step->size, k = self->step->inputs;
    memcpy(self->spare, self->columns, (size_t)(n * k) * sizeof *self->spare);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, k, n, 1, square(self, level), n,
                self->spare, k, 0, self->columns, k);
}

static double norm(power_table *self)
{
    const int n = self->step->size, k = self->step->inputs;
    double *values = self->gram + k * k;
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, k, n, 1, self->columns, k, 0, self->gram,
                k);
    if (!isfinite(cblas_dasum(k, self->gram, k + 1)) ||
        LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'N', 'L', k, self->gram, k, values, self->spare,
                           n * k))
        return INFINITY;
    return sqrt(fmax(values[k - 1], 0));
}

static double norm_after(power_table *self, int64_t steps)
{
    restart(self);
    for (int level = 0; steps >> level; level++)
        if (steps >> level & 1)
            advance(self, level);
    return norm(self);
}

static bool has_reached_end(const power_table *self)
{
    const step_matrix *step = self->step;
    return cblas_dnrm2(step->last_rows * step->inputs,
                       self->columns + (step->size - step->last_rows) * step->inputs,
                       1) > REACHED_END;
}

static bool is_visible(const double *power, int n)
{
    for (int i = 0; i < n * n; i++)
        if (!(fabs(power[i] - (i % (n + 1) == 0)) < VISIBLE_CHANGE))
            return true;
    return false;
}

/* Returns the level of the stride at the largest norm, or -1 when memory runs out. */
static int watch(silw_powers *seen, int *peak, power_table *self)
{
    int level = 0;
    while (level < LEVELS / 2 && square(self, level) &&
           !is_visible(square(self, level), self->step->size))
        level++;
    int peak_level = level;
    seen->count = 1;
    *peak = 0;
    seen->steps[0] = 0;
    seen->norms[0] = 1;
    restart(self);
    for (int64_t n = 0; level < LEVELS && seen->count < SILW_MAX_POWERS;) {
        if (!square(self, level))
            return -1;
        advance(self, level);
        n += (int64_t)1 << level;
        const double size = seen->norms[seen->count] = norm(self);
        seen->steps[seen->count++] = (double)n;
        level += n >> level == STRIDES;
        if (size > seen->norms[*peak]) {
            *peak = seen->count - 1;
            peak_level = level;
        }
        if (size < LEAST_NORM || size > MOST_NORM || has_reached_end(self))
            break;
    }
    return peak_level;
}

/* A guess at the norm that a longer section would reach: the largest of the second half of the
 * time, plus twice what that half added. */
static double prospect(const silw_powers *seen)
{
    const double end = seen->steps[seen->count - 1];
    double late = 0, earlier = 0;
    for (int i = 0; i < seen->count; i++)
        if (seen->steps[i] > end / 2)
            late = fmax(late, seen->norms[i]);
        else
            earlier = fmax(seen->steps[i] > end / 4 ? earlier : 0, seen->norms[i]);
    return late + 2 * fmax(0, late - earlier);
}

static silw_status find_peak(measure *out, silw_powers *seen, power_table *self)
{
    int peak = 0;
    const int level = watch(seen, &peak, self);
    if (level < 0)
        return SILW_ENOMEM;
    const int64_t end = (int64_t)seen->steps[seen->count - 1];
    int64_t at = (int64_t)seen->steps[peak];
    double best = seen->norms[peak];
    for (int half = level - 1; half >= 0 && half >= level - HALVINGS; half--) {
        const int64_t centre = at, stride = (int64_t)1 << half;
        for (int64_t n = centre - stride; n <= centre + stride && n < end; n += 2 * stride) {
            if (n > 0 && !square(self, ilogb((double)n)))
                return SILW_ENOMEM;
            const double size = n > 0 ? norm_after(self, n) : 0;
            at = size > best ? n : at;
            best = fmax(best, size);
        }
    }
    *out = (measure){{.value = best, .time = (double)at * self->step->duration},
                     fmax(best, prospect(seen))};
    return SILW_OK;
}

silw_status measure_growth(measure *out, silw_powers *seen, const step_matrix *step)
{
    const size_t n = (size_t)step->size, k = (size_t)step->inputs;
    power_table table = {.step = step};
    double *memory = malloc((2 * n + k + 1) * k * sizeof *memory);
    if (!memory)
        return SILW_ENOMEM;
    table.columns = memory;
    table.spare = table.columns + n * k;
    table.gram = table.spare + n * k;
    const silw_status status = find_peak(out, seen, &table);
    for (int i = 0; i < table.levels; i++)
        free(table.squares[i]);
    free(memory);
    return status;
}
