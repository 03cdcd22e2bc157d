#include "assembled/structure/ordering.h"

#include <math.h>
#include <stdlib.h>

#include "halfline/blocks/blocks.h"

/* A hundredth of the least tolerance. The tails of a compact scheme's inverse fall below it within
 * the reach that an interior may have. */
#define NOISE_SHARE 1e-12

/* A value, its rate and the rate of that. A longer chain is a scheme, not a boundary value. */
enum { GIVEN_PASSES = 3 };

static silw_status no_memory(silw_error *error)
{
    return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
}

/* Whether the row has nothing off the diagonal but in given columns. */
static bool stands_alone(double complex *diagonal, const user_matrix *matrix, int row,
                         const bool *is_given)
{
    *diagonal = matrix ? 0 : 1;
    for (int k = matrix ? matrix->starts[row] : 0; matrix && k < matrix->starts[row + 1]; k++) {
        if (matrix->columns[k] == row)
            *diagonal = matrix_entry(matrix, k);
        else if (!is_given[matrix->columns[k]])
            return false;
    }
    return true;
}

int ordering_mark_given(bool *is_given, const user_pencil *from)
{
    int count = 0;
    for (int pass = 0, before = -1; pass < GIVEN_PASSES && count > before; pass++) {
        const int size = from->sides[SIDE_RIGHT]->size;
        int *found = NULL, fresh = 0;
        before = count;
        for (int row = 0; row < size; row++) {
            double complex right, left;
            if (is_given[row] || !stands_alone(&right, from->sides[SIDE_RIGHT], row, is_given) ||
                !stands_alone(&left, from->sides[SIDE_LEFT], row, is_given) ||
                (left != 0 && right != (from->is_step ? left : 0)))
                continue;
            if (found || (found = malloc((size_t)size * sizeof *found)))
                found[fresh++] = row;
        }
        for (count += fresh; fresh > 0;)
            is_given[found[--fresh]] = true;
        free(found);
    }
    return count;
}

static double size_at(const user_matrix *matrix, int k)
{
    return fabs(matrix->re[k]) + (matrix->im ? fabs(matrix->im[k]) : 0);
}

int ordering_count_signal(const user_matrix *matrix)
{
    const int first = matrix->starts[matrix->size / 2], end = matrix->starts[matrix->size / 2 + 1];
    double largest = 0;
    int count = 0;
    for (int k = first; k < end; k++)
        largest = fmax(largest, size_at(matrix, k));
    for (int k = first; k < end; k++)
        count += size_at(matrix, k) > NOISE_SHARE * largest;
    return count;
}

static silw_status keep_signal(entry_list *kept, double *dropped, const user_matrix *from,
                               const double *column_sizes, silw_error *error)
{
    for (int row = 0; row < from->size; row++) {
        double largest = 0, sum = 0;
        for (int k = from->starts[row]; k < from->starts[row + 1]; k++)
            largest = fmax(largest, size_at(from, k));
        for (int k = from->starts[row]; k < from->starts[row + 1]; k++) {
            if (size_at(from, k) <= NOISE_SHARE * fmin(largest, column_sizes[from->columns[k]]))
                sum += size_at(from, k) / largest;
            else
                SILW_TRY(entries_add(kept, row, from->columns[k], from->re[k],
                                     from->im ? from->im[k] : 0, error));
        }
        *dropped = fmax(*dropped, sum);
    }
    return SILW_OK;
}

silw_status ordering_drop_noise(user_matrix *out, double *dropped, const user_matrix *from,
                                silw_error *error)
{
    double *column_sizes = calloc((size_t)from->size, sizeof *column_sizes);
    if (!column_sizes)
        return no_memory(error);
    for (int k = 0; k < from->starts[from->size]; k++)
        column_sizes[from->columns[k]] = fmax(column_sizes[from->columns[k]], size_at(from, k));
    entry_list kept = {0};
    silw_status status = keep_signal(&kept, dropped, from, column_sizes, error);
    if (status == SILW_OK)
        status = matrix_from_entries(out, &kept, from->size, error);
    out->shown = from->shown;
    entries_clear(&kept);
    free(column_sizes);
    return status;
}

/* The first unknown of each field, then the second of each, and so on. A given one has no position.
 */
static void interleave(ordered_pencil *out, int *positions, const bool *is_given)
{
    const int *cuts = out->fields.cuts, count = out->fields.count;
    for (int k = 0, seen = 0; seen < cuts[count]; k++)
        for (int f = 0; f < count; f++) {
            const int row = cuts[f] + k;
            if (row >= cuts[f + 1])
                continue;
            seen++;
            positions[row] = is_given[row] ? -1 : out->size;
            if (!is_given[row])
                out->origins[out->size++] = row;
        }
}

/* An entry in a corner joins the two ends. Only the rows of the outer thirds can have one. */
static bool wraps(const ordered_pencil *self, const user_matrix *from, const int *positions)
{
    const int third = self->size / 3,
              reach = third < BLOCKS_MAX_COLUMNS ? third : BLOCKS_MAX_COLUMNS;
    for (int n = 0; n < 2 * reach; n++) {
        const int i = n < reach ? n : self->size - 1 - (n - reach), row = self->origins[i];
        for (int k = from->starts[row]; k < from->starts[row + 1]; k++)
            if (positions[from->columns[k]] >= 0 &&
                abs(positions[from->columns[k]] - i) >= self->size - third)
                return true;
    }
    return false;
}

/* Into the row that starts at `first` and so far ends before `last`. */
static void insert(user_matrix *to, int first, int last, int offset, const user_matrix *from, int k)
{
    for (; last > first && to->columns[last - 1] > offset; last--) {
        to->columns[last] = to->columns[last - 1];
        to->re[last] = to->re[last - 1];
        if (to->im)
            to->im[last] = to->im[last - 1];
    }
    to->columns[last] = offset;
    to->re[last] = from->re[k];
    if (to->im && from->im)
        to->im[last] = from->im[k];
}

static silw_status copy_side(user_matrix *to, const ordered_pencil *self, const user_matrix *from,
                             const int *positions, silw_error *error)
{
    const int n = self->size;
    const size_t room = (size_t)from->starts[from->size] + 1;
    *to = (user_matrix){.size = n, .shown = from->shown};
    to->starts = calloc((size_t)n + 1, sizeof *to->starts);
    to->columns = malloc(room * sizeof *to->columns);
    to->re = malloc(room * sizeof *to->re);
    to->im = from->im ? malloc(room * sizeof *to->im) : NULL;
    if (!to->starts || !to->columns || !to->re || (from->im && !to->im))
        return no_memory(error);
    for (int i = 0, count = 0; i < n; to->starts[++i] = count) {
        const int row = self->origins[i];
        for (int k = from->starts[row]; k < from->starts[row + 1]; k++) {
            if (positions[from->columns[k]] < 0)
                continue;
            int offset = positions[from->columns[k]] - i;
            if (self->is_periodic && 2 * abs(offset) > n)
                offset += offset < 0 ? n : -n;
            if (abs(offset) >= BLOCKS_MAX_COLUMNS)
                return SILW_FAIL(error, SILW_EDOMAIN,
                                 "the matrix is not banded, by node or by field: row %d has an "
                                 "entry in column %d",
                                 row + 1, from->columns[k] + 1);
            insert(to, to->starts[i], count++, offset, from, k);
        }
    }
    return SILW_OK;
}

silw_status ordering_make(ordered_pencil *out, const user_pencil *from, const bool *is_given,
                          const field_layout *fields, silw_error *error)
{
    const size_t size = (size_t)from->sides[SIDE_RIGHT]->size;
    *out = (ordered_pencil){
        .side_count = from->sides[SIDE_LEFT] ? 2 : 1, .is_step = from->is_step, .fields = *fields};
    out->origins = calloc(size, sizeof *out->origins);
    int *positions = calloc(size, sizeof *positions);
    silw_status status = out->origins && positions ? SILW_OK : no_memory(error);
    if (status == SILW_OK)
        interleave(out, positions, is_given);
    for (int side = 0; side < 2 && from->sides[side] && status == SILW_OK; side++)
        out->is_periodic |= wraps(out, from->sides[side], positions);
    for (int side = 0; side < 2 && from->sides[side] && status == SILW_OK; side++)
        status = copy_side(out->sides + side, out, from->sides[side], positions, error);
    free(positions);
    return status;
}

void ordering_clear(ordered_pencil *self)
{
    matrix_clear(self->sides + SIDE_RIGHT);
    matrix_clear(self->sides + SIDE_LEFT);
    free(self->origins);
    *self = (ordered_pencil){0};
}
