#include "halfline/blocks/finite.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { WORK_COLUMNS = 96 /* for LAPACK's blocked code */, REFERENCE_FADES = 3 /* nodes */ };

/* By columns. */
static void fill_side(double complex *out, const finite_piece *self, int size, bool is_left)
{
    const balanced_interior *interior = self->interior;
    const balanced_rows *rows = self->rows;
    const int m = interior->size, own = rows ? rows->size : 0;
    memset(out, 0, (size_t)size * (size_t)size * sizeof *out);
    for (int row = 0; row < own; row++)
        for (int j = 0; j < rows->columns && j < size; j++)
            out[row + j * size] = (is_left ? rows->left : rows->right)[row * rows->columns + j];
    for (int row = own; row < size; row++)
        for (int j = 0; j < (interior->r + interior->reach + 1) * m; j++) {
            const int k = j / m - interior->r, column = (row / m + k) * m + j % m;
            const int entry = balanced_entry(interior, k, row % m, j % m);
            if (column >= 0 && column < size)
                out[row + column * size] = (is_left ? interior->left : interior->right)[entry];
        }
}

static bool divide_by_left(double complex *q, double complex *left, int size, memory_watch *memory)
{
    bool is_diagonal = true;
    for (int i = 0; i < size * size && is_diagonal; i++)
        is_diagonal = (left[i] != 0) == (i % (size + 1) == 0);
    for (int row = 0; row < size && is_diagonal; row++)
        for (int j = 0; j < size && left[row + row * size] != 1; j++)
            q[row + j * size] /= left[row + row * size];
    if (is_diagonal)
        return true;
    lapack_int *pivots = memory_take(memory, (size_t)size * sizeof *pivots);
    const bool solved =
        pivots && !LAPACKE_zgesv_work(LAPACK_COL_MAJOR, size, size, left, size, pivots, q, size);
    free(pivots);
    return solved;
}

static void fade(double complex *q, const finite_piece *self, int nodes)
{
    const int m = self->interior->size, size = nodes * m, start = nodes / 2;
    for (int row = 0; row < size && self->layer_rate != 0; row++) {
        const int node = row / m;
        const double near = self->rows ? 0 : 1 - (double)node / REFERENCE_FADES;
        const double depth = fmax(0, fmax(near, (node + 1.0 - start) / (nodes - start)));
        for (int j = 0; j < size && depth > 0; j++)
            q[row + j * size] *= 1 - depth * depth;
        q[row + row * size] -= depth * depth * self->layer_rate;
    }
}

/* The real solver is faster, and gives exact conjugate pairs. `room` has as many entries as q. */
static bool solve(silw_complex *out, double complex *q, double complex *room, int size,
                  const finite_piece *self)
{
    double complex *work =
        memory_take(self->memory, (size_t)size * (WORK_COLUMNS + 2) * sizeof *work);
    double *parts = (double *)work, *real = (double *)room;
    bool solved = work != NULL;
    for (int i = 0; i < size * size; i++) {
        solved = solved && isfinite(creal(q[i]) + cimag(q[i]));
        real[i] = creal(q[i]);
    }
    if (solved && self->is_real)
        solved =
            !LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, real, size, parts, parts + size,
                                NULL, 1, NULL, 1, parts + 2 * size, WORK_COLUMNS * size);
    else if (solved)
        solved = !LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, q, size, work, NULL, 1, NULL,
                                     1, work + size, WORK_COLUMNS * size, real);
    for (int i = 0; i < size && solved; i++)
        out[i] = self->is_real ? (silw_complex){parts[i], parts[size + i]}
                               : (silw_complex){creal(work[i]), cimag(work[i])};
    free(work);
    return solved;
}

bool finite_eigenvalues(silw_complex *out, const finite_piece *self, int nodes, bool jitter)
{
    const int size = nodes * self->interior->size;
    const size_t square = (size_t)size * (size_t)size;
    double complex *q = memory_take(self->memory, 2 * square * sizeof *q);
    if (!q)
        return false;
    fill_side(q, self, size, false);
    fill_side(q + square, self, size, true);
    for (unsigned i = 0; jitter && i < square; i++)
        if ((int)i % size < self->rows->size)
            q[i] *= 1 + ((i * i * 2654435761U) >> 31 ? 2 : -2) * DBL_EPSILON;
    bool solved = divide_by_left(q, q + square, size, self->memory);
    fade(q, self, nodes);
    solved = solved && solve(out, q, q + square, size, self);
    free(q);
    return solved;
}

double finite_norm(const finite_piece *self)
{
    double largest = 1;
    for (int i = 0; self->rows && i < self->rows->size * self->rows->columns; i++)
        largest = fmax(largest, cabs(self->rows->right[i]));
    return largest;
}
