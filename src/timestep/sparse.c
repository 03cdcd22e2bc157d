#include "timestep/sparse.h"

#include <float.h>
#include <stdlib.h>

/* A pivot that has lost all but this share of the largest entry in its column is rounding. */
#define SINGULAR (64 * LDBL_EPSILON)

/* Counts each row's entries, and once there is room for them, fills them in. */
static void visit_rows(sparse *self, const grid *from, grid_side side)
{
    grid_entry entries[GRID_ROW_SIZE];
    for (int node = 0; node < from->nodes; node++)
        for (int field = 0; field < from->interior->fields; field++) {
            const int row = grid_unknown(from, node, field);
            const int count = row < 0 ? 0 : grid_row(entries, from, side, node, field);
            if (row >= 0 && !self->values)
                self->starts[row + 1] = count;
            for (int i = 0; i < count && self->values; i++) {
                self->columns[self->starts[row] + i] = entries[i].column;
                self->values[self->starts[row] + i] =
                    exact_ratio(entries[i].numerator, entries[i].denominator);
            }
        }
}

silw_status sparse_init(sparse *self, const grid *from, grid_side side, silw_error *error)
{
    *self = (sparse){.size = grid_size(from)};
    self->starts = calloc((size_t)self->size + 1, sizeof *self->starts);
    if (!self->starts)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    visit_rows(self, from, side);
    for (int i = 0; i < self->size; i++)
        self->starts[i + 1] += self->starts[i];
    self->columns = calloc((size_t)self->starts[self->size] + 1, sizeof *self->columns);
    self->values = calloc((size_t)self->starts[self->size] + 1, sizeof *self->values);
    if (!self->columns || !self->values)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    visit_rows(self, from, side);
    return SILW_OK;
}

void sparse_clear(sparse *self)
{
    free(self->starts);
    free(self->columns);
    free(self->values);
    *self = (sparse){0};
}

void sparse_multiply(long double *out, const sparse *self, const long double *v)
{
    for (int i = 0; i < self->size; i++) {
        long double sum = 0;
        for (int k = self->starts[i]; k < self->starts[i + 1]; k++)
            sum += self->values[k] * v[self->columns[k]];
        out[i] = sum;
    }
}

static wide *at(const banded *self, int row, int column)
{
    return self->entries + (ptrdiff_t)row * (self->below + self->above) + self->below + column;
}

/* Widens the band to hold `factor` times the matrix; and once there is room, adds that. */
static void add(banded *self, wide factor, const sparse *matrix)
{
    for (int i = 0; i < matrix->size && factor != 0; i++)
        for (int k = matrix->starts[i]; k < matrix->starts[i + 1]; k++) {
            const int j = matrix->columns[k];
            self->below = FLINT_MAX(self->below, i - j);
            self->above = FLINT_MAX(self->above, j - i);
            if (!self->entries)
                continue;
            *at(self, i, j) += factor * matrix->values[k];
            self->ends[i] = FLINT_MAX(self->ends[i], j + 1);
        }
}

/* Leaves the multipliers under the diagonal, and on it the reciprocal of the pivot. */
static bool eliminate(banded *self, int k)
{
    const int last = FLINT_MIN(k + self->below, self->size - 1);
    int pivot = k;
    long double largest = 0;
    for (int i = FLINT_MAX(k - self->above, 0); i <= last; i++) {
        const long double norm = wide_norm(*at(self, i, k));
        largest = norm > largest ? norm : largest;
        pivot = i > k && norm > wide_norm(*at(self, pivot, k)) ? i : pivot;
    }
    if (!(wide_norm(*at(self, pivot, k)) > SINGULAR * SINGULAR * largest))
        return false;
    self->pivots[k] = pivot;
    self->ends[k] = self->ends[pivot] = FLINT_MAX(self->ends[k], self->ends[pivot]);
    for (int j = k; j < self->ends[k]; j++) {
        const wide kept = *at(self, k, j);
        *at(self, k, j) = *at(self, pivot, j);
        *at(self, pivot, j) = kept;
    }
    *at(self, k, k) = wide_div(1, *at(self, k, k));
    for (int i = k + 1; i <= last; i++) {
        const wide multiplier = *at(self, i, k) = wide_mul(*at(self, i, k), *at(self, k, k));
        for (int j = k + 1; j < self->ends[k] && multiplier != 0; j++)
            *at(self, i, j) -= wide_mul(multiplier, *at(self, k, j));
        self->ends[i] = FLINT_MAX(self->ends[i], multiplier != 0 ? self->ends[k] : 0);
    }
    return true;
}

silw_status banded_init(banded *self, wide a, const sparse *left, wide b, const sparse *right,
                        silw_error *error)
{
    *self = (banded){.size = left->size};
    add(self, a, left);
    add(self, b, right);
    self->above += self->below;
    const size_t size = (size_t)self->size;
    self->entries = calloc(size * (size_t)(self->below + self->above + 1), sizeof *self->entries);
    self->pivots = calloc(size, sizeof *self->pivots);
    self->ends = calloc(size, sizeof *self->ends);
    if (!self->entries || !self->pivots || !self->ends)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    add(self, a, left);
    add(self, b, right);
    for (int k = 0; k < self->size; k++)
        if (!eliminate(self, k))
            return SILW_FAIL(error, SILW_EDOMAIN, "%s is singular on this grid",
                             b == 0 ? "the left side" : "the system of an implicit step");
    return SILW_OK;
}

void banded_clear(banded *self)
{
    free(self->entries);
    free(self->pivots);
    free(self->ends);
    *self = (banded){0};
}

void banded_solve(wide *x, const banded *self)
{
    for (int k = 0; k < self->size; k++) {
        const wide value = x[self->pivots[k]];
        x[self->pivots[k]] = x[k];
        x[k] = value;
        for (int i = k + 1; i <= k + self->below && i < self->size; i++)
            x[i] -= wide_mul(*at(self, i, k), value);
    }
    for (int k = self->size - 1; k >= 0; k--) {
        wide sum = x[k];
        for (int j = k + 1; j < self->ends[k]; j++)
            sum -= wide_mul(*at(self, k, j), x[j]);
        x[k] = wide_mul(sum, *at(self, k, k));
    }
}
