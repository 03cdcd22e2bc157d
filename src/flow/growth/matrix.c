/* A small step as a matrix, and all its eigenvalues. */
#include <float.h>

#include <lapacke.h>

#include "flow/growth/leading.h"

typedef struct {
    double re[SILW_DENSE_UNKNOWNS], im[SILW_DENSE_UNKNOWNS];
    double balance[SILW_DENSE_UNKNOWNS], condition[SILW_DENSE_UNKNOWNS];
    double unused[SILW_DENSE_UNKNOWNS];
    double entries[]; /* the matrix, its left eigenvectors and its right ones */
} workspace;

/* By central differences. `column_error` gets the usual length of the error in a column: a
 * one-sided difference errs by as much as the two sides differ, and their mean by less. */
static silw_status assemble(double *matrix, double *column_error, double *spare, tangent *map,
                            silw_error *error)
{
    const int n = map->size;
    double squares = 0;
    for (int k = 0; k < n; k++) {
        double *column = matrix + k * n, *opposite = spare + k * n;
        column[k] = 1;
        opposite[k] = -1;
        SILW_TRY(tangent_apply(map, column, 1, error));
        SILW_TRY(tangent_apply(map, opposite, 1, error));
        for (int i = 0; i < n; i++) {
            squares += (column[i] + opposite[i]) * (column[i] + opposite[i]);
            column[i] = (column[i] - opposite[i]) / 2;
        }
    }
    *column_error = sqrt(squares / n) / 2 + DBL_EPSILON / map->amplitude;
    return SILW_OK;
}

silw_status leading_by_matrix(leading *out, tangent *map, silw_error *error)
{
    const int n = map->size;
    workspace *w = arena_take(&map->memory, 1, sizeof *w + 3 * (size_t)(n * n) * sizeof(double));
    if (!w)
        return FAIL_NO_MEMORY(error);
    double *matrix = w->entries, *left = matrix + n * n, *right = left + n * n, norm, column_error;
    SILW_TRY(assemble(matrix, &column_error, left, map, error));
    int lo, hi, top = 0;
    if (LAPACKE_dgeevx(LAPACK_COL_MAJOR, 'N', 'V', 'V', 'E', n, matrix, n, w->re, w->im, left, n,
                       right, n, &lo, &hi, w->balance, &norm, w->condition, w->unused))
        return SILW_FAIL(error, SILW_ENUMERIC, "the eigenvalues of the step did not converge");
    for (int k = 0; k < n; k++) {
        if (w->im[k] < 0)
            continue;
        out->gains[out->count++] = (silw_step_gain){w->re[k], w->im[k]};
        if (hypot(w->re[k], w->im[k]) > hypot(w->re[top], w->im[top]))
            top = k;
    }
    memcpy(out->mode, right + top * n, (size_t)(w->im[top] > 0 ? 2 * n : n) * sizeof(double));
    out->gain = hypot(w->re[top], w->im[top]);
    out->angle = atan2(w->im[top], w->re[top]);
    out->error = column_error / w->condition[top];
    out->converged = true;
    out->bound = out->sure_bound = larger(out->gain - 1, SILW_NEUTRAL_GROWTH);
    return SILW_OK;
}
