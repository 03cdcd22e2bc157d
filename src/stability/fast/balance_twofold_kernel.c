/* Changes the bases of the factors of kernels.h so that doubles suffice at high order.
 *
 * The columns of g and the rows of B are nearly dependent, which costs up to 14 digits at order 31.
 * Adding a multiple of one row of (T B) to another, or of one column of T and g, leaves the
 * determinant as it is. Three eliminations with pivoting make g and B well conditioned,
 * and leave one entry in each row of T. */
#define REALS_TWOFOLD
#include <math.h>

#include "base/reals.h"
#include "stability/fast/kernels.h"

/* The rounding of pairs of doubles, over that of doubles. */
#define TWOFOLD_SHARE 0x1p-50

/* Stands for the scale of a line of zeros. Its square is not 0, whatever a long double is. */
#define NO_SCALE (WIDE_HOLDS_SQUARES ? 0x1p-1000L * 0x1p-1000L : 0x1p-500L)

/* The rows of (T B), or the columns of T and g. */
typedef struct {
    int count, length; /* of the lines, and of their part outside T */
    panel_factor *outer, *own;
    int outer_step, own_step, own_stride; /* from line to line, and along a line of T */
    long double scale[SILW_MAX_ORDER];    /* of each line outside T */
    bool is_done[SILW_MAX_ORDER];
    /* NULL, or each line as a sum of the first ones. Sizes are then errors of those, until
     * carry_errors: to add them up step by step would overrate them by many digits. */
    double (*made_of)[SILW_MAX_ORDER];
} lines;

static inline void add_multiple(panel_factor *to, const panel_factor *from, int stride, int count,
                                real multiple, bool is_backward)
{
    const double size = fabs(multiple.lead[0]);
    for (int i = 0; i < count * stride; i += stride) {
        if (from[i].size == 0)
            continue;
        to[i].size += size * (is_backward ? fabs(from[i].value.lead) : from[i].size);
        if (from[i].value.lead != 0)
            to[i].value = real_to_split(real_add_product(real_of_split(to[i].value), multiple,
                                                         real_of_split(from[i].value)));
    }
}

/* Line `pivot` is done. It clears, in each line that is not, the entry that is `at` in its own. */
static void eliminate(lines *self, int pivot, panel_factor *at, int step)
{
    const real over = real_div(real_all(-1), real_of_split(at->value));
    self->is_done[pivot] = true;
    for (int i = 0; i < self->count; i++) {
        panel_factor *cleared = at + (i - pivot) * step;
        if (self->is_done[i] || cleared->value.lead == 0)
            continue;
        const real multiple = real_mul(real_of_split(cleared->value), over);
        add_multiple(self->outer + i * self->outer_step, self->outer + pivot * self->outer_step, 1,
                     self->length, multiple, self->made_of);
        add_multiple(self->own + i * self->own_step, self->own + pivot * self->own_step,
                     self->own_stride, self->count, multiple, self->made_of);
        for (int j = 0; self->made_of && j <= pivot; j++)
            self->made_of[i][j] += multiple.lead[0] * self->made_of[pivot][j];
        cleared->value = (split){0, 0};
    }
}

static void carry_errors(const lines *self, panel_factor *first, int step, int stride, int count)
{
    for (int i = self->count - 1; i > 0; i--)
        for (int j = 0; j < i; j++)
            for (int n = 0; n < count * stride; n += stride)
                first[i * step + n].size += fabs(self->made_of[i][j]) * first[j * step + n].size;
}

/* Makes the lines' outer parts independent, and notes their scales. */
static void reduce(lines *self)
{
    double made_of[SILW_MAX_ORDER][SILW_MAX_ORDER];
    for (int i = 0; i < self->count; i++)
        for (int j = 0; j < self->count; j++)
            made_of[i][j] = i == j;
    self->made_of = made_of;
    for (int i = 0; i < self->count; i++) {
        panel_factor *line = self->outer + i * self->outer_step, *largest = line;
        for (int j = 1; j < self->length; j++)
            largest = fabs(line[j].value.lead) > fabs(largest->value.lead) ? line + j : largest;
        self->scale[i] = largest->value.lead != 0 ? fabs(largest->value.lead) : NO_SCALE;
        if (largest->value.lead != 0)
            eliminate(self, i, largest, self->outer_step);
    }
    carry_errors(self, self->outer, self->outer_step, 1, self->length);
    carry_errors(self, self->own, self->own_step, self->own_stride, self->count);
    self->made_of = NULL;
    memset(self->is_done, 0, sizeof self->is_done);
}

static void diagonalise(panel_factors *factors, lines *rows, lines *columns)
{
    for (int done = 0; done < factors->rank; done++) {
        int row = 0, column = 0;
        long double largest = 0;
        for (int l = 0; l < factors->rank; l++)
            for (int k = 0; k < factors->rank && !rows->is_done[l]; k++) {
                const long double size =
                    fabs(factors->own[l][k].value.lead) / (rows->scale[l] * columns->scale[k]);
                if (columns->is_done[k] || !(size > largest))
                    continue;
                largest = size;
                row = l;
                column = k;
            }
        if (largest == 0)
            return;
        eliminate(rows, row, &factors->own[row][column], rows->own_step);
        eliminate(columns, column, &factors->own[row][column], columns->own_step);
    }
}

static void round_sizes(panel_factor *line, int count)
{
    for (int i = 0; i < count; i++)
        line[i].size = fabs(line[i].value.lead) + TWOFOLD_SHARE * line[i].size;
}

static void balance(panel_factors *out, const panel_factors *from, int order, int r)
{
    const int rank = out->rank = from->rank;
    for (int l = 0; l < rank; l++) {
        memcpy(out->own[l], from->own[l], (size_t)rank * sizeof(panel_factor));
        memcpy(out->taylor[l], from->taylor[l], (size_t)order * sizeof(panel_factor));
        memcpy(out->ghosts[l], from->ghosts[l], (size_t)r * sizeof(panel_factor));
    }
    out->is_balanced = true;
    panel_factor *own = (panel_factor *)out->own;
    lines rows = {rank,           order,          (panel_factor *)out->taylor, own, SILW_MAX_ORDER,
                  SILW_MAX_ORDER, .own_stride = 1};
    lines columns = {rank,
                     r,
                     (panel_factor *)out->ghosts,
                     own,
                     SILW_MAX_GHOSTS,
                     1,
                     .own_stride = SILW_MAX_ORDER};
    reduce(&rows);
    reduce(&columns);
    diagonalise(out, &rows, &columns);
    for (int l = 0; l < rank; l++) {
        round_sizes(out->own[l], rank);
        round_sizes(out->taylor[l], order);
        round_sizes(out->ghosts[l], r);
    }
}

const balance_kernel LANES_NAME(balance) = {balance};
