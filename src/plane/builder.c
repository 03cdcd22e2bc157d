#include "plane/builder.h"

#include "plane/kinds/closures.h"

/* Two rows that were found apart are the same within this many times the noise of a weight. */
static const double same_row_margin = 100;

static silw_status (*const builders[])(plane_scheme *, int, const plane_setting *, silw_error *) = {
    [PLANE_FIT_SOLVER] = solver_closure_build,
    [PLANE_FIT_PLAIN] = paper_closure_build,
    [PLANE_FIT_LINE] = paper_closure_build,
};

/* The level of a column, which can be negative. */
static int level_of(int column, int size)
{
    return column >= 0 ? column / size : -((size - 1 - column) / size);
}

/* Drops the rows of the last level if they are the interior's. */
static bool drop_interior_level(plane_scheme *self)
{
    const int first = (self->nodes - 1) * self->size;
    couplings *rows = &self->rows, last = {0};
    int kept = rows->count;
    while (kept > 0 && rows->items[kept - 1].row >= first)
        kept--;
    for (int k = kept; k < rows->count; k++) {
        const coupling c = rows->items[k];
        couplings_add(&last, (coupling){c.row - first, c.column - first, c.shift, c.weight});
    }
    const bool same = couplings_agree(&last, &self->interior, same_row_margin * self->noise);
    rows->failed |= last.failed;
    couplings_clear(&last);
    if (same) {
        rows->count = kept;
        self->nodes--;
    }
    return same;
}

static silw_status finish(plane_scheme *self, silw_error *error)
{
    couplings_merge(&self->interior, self->noise);
    couplings_merge(&self->rows, self->noise);
    for (int k = 0; k < self->interior.count; k++) {
        const int level = level_of(self->interior.items[k].column, self->size);
        self->r = -level > self->r ? -level : self->r;
        self->reach = level > self->reach ? level : self->reach;
    }
    const int given = self->nodes;
    while (self->nodes > 1 && self->nodes > self->r && drop_interior_level(self))
        continue;
    if (self->interior.failed || self->rows.failed)
        return FAIL_PLANE_MEMORY(error);
    if (self->nodes == given)
        return SILW_FAIL(error, SILW_ELIMIT, "the closure acts on more than %d levels", given - 1);
    self->width = self->nodes;
    for (int k = 0; k < self->rows.count; k++)
        if (self->rows.items[k].column >= self->width * self->size)
            self->width = self->rows.items[k].column / self->size + 1;
    return SILW_OK;
}

silw_status plane_build(plane_scheme *out, const plane_setting *setting, const plane_place *place,
                        const double *flow_angles, int count, silw_error *error)
{
    for (int k = 0; k < count; k++)
        out[k] = (plane_scheme){.place = {place->normal, flow_angles[k], place->offset, 0},
                                .size = setting->equation->size};
    for (int k = 0; k < count; k++) {
        SILW_TRY(plane_place_check(setting, &out[k].place, error));
        out[k].dt = stream_at(setting, place->normal, flow_angles[k]).dt;
    }
    SILW_TRY(builders[setting->fit](out, count, setting, error));
    for (int k = 0; k < count; k++)
        SILW_TRY(finish(&out[k], error));
    return SILW_OK;
}

void plane_scheme_clear(plane_scheme *self)
{
    couplings_clear(&self->interior);
    couplings_clear(&self->rows);
}

double plane_scheme_bandwidth(const plane_scheme *self)
{
    return fmax(couplings_widest_shift(&self->rows), couplings_widest_shift(&self->interior)) /
           normal_period(self->place.normal);
}

/* `count` zeros, and after them the factor of each shift in `list`: `factors` points to that of
 * shift 0. */
static double complex *entries_with_factors(const double complex **factors, int count,
                                            const couplings *list, double phase_per_shift)
{
    const int widest = couplings_widest_shift(list);
    double complex *entries = calloc((size_t)count + 2 * (size_t)widest + 1, sizeof *entries);
    if (!entries)
        return NULL;
    double complex *middle = entries + count + widest;
    for (int t = 0; t <= widest; t++) {
        middle[t] = CMPLX(cos(t * phase_per_shift), sin(t * phase_per_shift));
        middle[-t] = conj(middle[t]);
    }
    *factors = middle;
    return entries;
}

block_interior plane_interior_at(double complex **entries, const plane_scheme *self, double phase)
{
    const int m = self->size;
    const double complex *factors;
    *entries = entries_with_factors(&factors, (self->r + self->reach + 1) * m * m, &self->interior,
                                    phase / normal_period(self->place.normal));
    for (int k = 0; *entries && k < self->interior.count; k++) {
        const coupling c = self->interior.items[k];
        const int column = c.column + self->r * m;
        (*entries)[(column / m * m + c.row) * m + column % m] += c.weight * factors[c.shift];
    }
    return (block_interior){.size = m, .r = self->r, .reach = self->reach, .right = *entries};
}

block_rows plane_rows_at(double complex **entries, const plane_scheme *self, double phase)
{
    const int columns = self->width * self->size;
    const double complex *factors;
    *entries = entries_with_factors(&factors, self->nodes * self->size * columns, &self->rows,
                                    phase / normal_period(self->place.normal));
    for (int k = 0; *entries && k < self->rows.count; k++) {
        const coupling c = self->rows.items[k];
        (*entries)[c.row * columns + c.column] += c.weight * factors[c.shift];
    }
    return (block_rows){.nodes = self->nodes, .width = self->width, .right = *entries};
}
