#include "assembled/structure/stretches.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "halfline/blocks/blocks.h"

/* Beside the largest entry of its row, a difference this small is the rounding of a sum. */
#define CANCELLED (16 * DBL_EPSILON)

/* Rounding alone makes the spread about as large as the largest jump from one cell to the next. */
#define MOST_JUMPS 3

enum {
    LEAST_CELLS = 4,
    /* A stretch with fewer cells, beside one twice as long, is part of an end or of a joint. */
    OWN_CELLS = 12,
};

static double size_of(double complex value)
{
    return fabs(creal(value)) + fabs(cimag(value));
}

/* Fields can have very different units, so a difference is set against the row's largest entry in
 * the same unknown of any cell. */
static double share_of(double difference, const user_matrix *matrix, int row, int offset, int block)
{
    double largest = 0, alike = 0;
    for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
        const double size = size_of(matrix_entry(matrix, k));
        largest = size > largest ? size : largest;
        alike = size > alike && (block == 1 || (matrix->columns[k] - offset) % block == 0) ? size
                                                                                           : alike;
    }
    return difference <= CANCELLED * largest ? difference / largest : difference / alike;
}

/* The largest share by which two rows differ; it stops once that passes `enough`. */
static double difference(const user_matrix *matrix, int one, int other, int block, double enough)
{
    int a = matrix->starts[one], b = matrix->starts[other];
    const int a_end = matrix->starts[one + 1], b_end = matrix->starts[other + 1];
    double worst = 0;
    while ((a < a_end || b < b_end) && worst <= enough) {
        const int at_a = a < a_end ? matrix->columns[a] : INT_MAX,
                  at_b = b < b_end ? matrix->columns[b] : INT_MAX;
        const double complex x = at_a <= at_b ? matrix_entry(matrix, a++) : 0,
                             y = at_b <= at_a ? matrix_entry(matrix, b++) : 0;
        if (x == y)
            continue;
        const double gap = size_of(x - y);
        const double share = gap <= enough * size_of(x)
                                 ? gap / size_of(x)
                                 : share_of(gap, matrix, one, at_a < at_b ? at_a : at_b, block);
        worst = share > worst ? share : worst;
    }
    return worst;
}

/* It raises `spread` if they are. */
static bool are_equal(double *spread, const ordered_pencil *pencil, int one, int other, int block,
                      double likeness)
{
    double worst = *spread;
    for (int side = 0; side < pencil->side_count && worst <= likeness; side++) {
        const double share = difference(pencil->sides + side, ordering_wrap(pencil, one),
                                        ordering_wrap(pencil, other), block, likeness);
        worst = share > worst ? share : worst;
    }
    *spread = worst <= likeness ? worst : *spread;
    return worst <= likeness;
}

bool stretches_match(stretch_list *self, const ordered_pencil *pencil, int one, int other,
                     int count)
{
    double spread = self->spread;
    for (int i = 0; i < count; i++)
        if (!are_equal(&spread, pencil, one + i, other + i, self->each->block, self->likeness))
            return false;
    self->spread = spread;
    return true;
}

bool stretches_have_faint_joint(const stretch_list *self, const ordered_pencil *pencil,
                                double share)
{
    for (int i = 0; i + 1 < self->count && share > self->likeness; i++) {
        const stretch *each = self->each + i;
        if (are_equal(&(double){0}, pencil, each->end - each->block, each->end, each->block, share))
            return true;
    }
    return false;
}

bool stretches_drift(const stretch_list *self, const ordered_pencil *pencil)
{
    double jump = 0;
    for (const stretch *each = self->each; each < self->each + self->count; each++)
        for (int i = each->first; i + each->block < each->end && MOST_JUMPS * jump < self->spread;
             i++)
            are_equal(&jump, pencil, i, i + each->block, each->block, self->likeness);
    return MOST_JUMPS * jump < self->spread;
}

int stretch_model_row(const stretch *self, const ordered_pencil *pencil, int position)
{
    const int middle = (self->first + self->end - self->block) / 2;
    const int phase = ((position - middle) % self->block + self->block) % self->block;
    return ordering_wrap(pencil, middle + phase);
}

typedef struct {
    const ordered_pencil *pencil;
    int block; /* or 0 */
    int end;   /* of the positions to look at */
    double likeness;
} search;

/* Each row is compared with the first cell, so that a slow drift does not pass for a stretch. */
static stretch run_from(double *spread, const search *in, int first, int block)
{
    stretch found = {.first = first, .end = first + block, .block = block};
    for (int phase = 0; found.end < in->end; phase = phase + 1 < block ? phase + 1 : 0) {
        if (!are_equal(spread, in->pencil, first + phase, found.end, block, in->likeness))
            break;
        found.end++;
    }
    return found;
}

/* Sets its reach. A stretch must be longer than that, for its rows to be seen to repeat. */
static bool is_long_enough(stretch *self, const ordered_pencil *pencil)
{
    const int length = self->end - self->first;
    if (length < LEAST_CELLS * self->block)
        return false;
    for (int side = 0; side < pencil->side_count; side++)
        for (int phase = 0; phase < self->block; phase++) {
            const user_matrix *matrix = pencil->sides + side;
            const int row = stretch_model_row(self, pencil, phase);
            for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
                self->before =
                    -matrix->columns[k] > self->before ? -matrix->columns[k] : self->before;
                self->after = matrix->columns[k] > self->after ? matrix->columns[k] : self->after;
            }
        }
    return length > self->before + self->after + self->block;
}

/* The longest stretch from `first`; its block is 0 if there is none. By the theorem of Fine and
 * Wilf, a run of block m and length L can be outrun only by a block above L - m. */
static stretch longest_from(double *spread, const search *in, int first)
{
    const int unit = in->block ? in->block : in->pencil->fields.count;
    const int most = in->block ? in->block : BLOCKS_MAX_SIZE;
    stretch best = {.end = first};
    for (int block = unit, outrun = 0; block <= most; block += unit) {
        if (block <= outrun || first + LEAST_CELLS * block > in->end)
            continue;
        double own_spread = 0;
        stretch found = run_from(&own_spread, in, first, block);
        outrun = found.end - first - block > outrun ? found.end - first - block : outrun;
        if (found.end > best.end && is_long_enough(&found, in->pencil)) {
            best = found;
            *spread = own_spread;
        }
    }
    return best;
}

static bool append(stretch_list *self, stretch found)
{
    if (self->count == self->room) {
        stretch *larger = realloc(self->each, (size_t)(2 * self->room + 4) * sizeof *larger);
        if (!larger)
            return false;
        self->each = larger;
        self->room = 2 * self->room + 4;
    }
    self->each[self->count++] = found;
    return true;
}

/* It gives up after more rows than an end or a joint can have, twice over. */
static bool scan(stretch_list *out, const search *in, int first)
{
    for (int last = first; first < in->end && first - last <= 2 * BLOCKS_MAX_ROWS;) {
        double spread = 0;
        const stretch found = longest_from(&spread, in, first);
        if (found.block && !append(out, found))
            return false;
        out->spread = fmax(out->spread, spread);
        first = found.block ? (last = found.end) : first + 1;
    }
    return true;
}

static void drop_short(stretch_list *self)
{
    int longest = 0, kept = 0;
    for (const stretch *each = self->each; each < self->each + self->count; each++)
        longest = each->end - each->first > longest ? each->end - each->first : longest;
    for (int i = 0; i < self->count; i++) {
        const int length = self->each[i].end - self->each[i].first;
        if (length >= OWN_CELLS * self->each[i].block || 2 * length >= longest)
            self->each[kept++] = self->each[i];
    }
    self->count = kept;
}

silw_status stretches_find(stretch_list *out, const ordered_pencil *pencil, int block,
                           double likeness, silw_error *error)
{
    *out = (stretch_list){.likeness = likeness};
    search in = {pencil, block, pencil->size, likeness};
    bool ok = scan(out, &in, 0);
    /* A periodic line is scanned again from where a stretch ends, so that none is cut in two. */
    if (ok && pencil->is_periodic && out->count && out->each->end < pencil->size) {
        const int start = out->each->end;
        in.end += start;
        out->count = 0;
        ok = scan(out, &in, start);
    }
    if (out->count)
        drop_short(out);
    return ok ? SILW_OK : SILW_FAIL(error, SILW_ENOMEM, "out of memory");
}

void stretches_clear(stretch_list *self)
{
    free(self->each);
    *self = (stretch_list){0};
}
