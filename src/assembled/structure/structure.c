#include "assembled/structure/structure.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "assembled/structure/compact.h"
#include "assembled/structure/fields.h"
#include "halfline/blocks/blocks.h"

/* Rows count as equal within STRICT_LIKENESS, and GRID_ROUNDING for each row: the spacing of n
 * computed nodes varies by about n roundings. If that shows no structure, they do within
 * LOOSE_LIKENESS or the last digit of the file, but never beyond LOOSEST_LIKENESS. */
#define STRICT_LIKENESS  4e-12
#define GRID_ROUNDING    8
#define LOOSE_LIKENESS   1e-8
#define LOOSEST_LIKENESS 1e-3

enum { LEAST_ROWS = 16 }; /* with fewer, the cause of a refusal is that the matrix is short */

static int user_row(const matrix_structure *self, int position)
{
    return self->pencil.origins[ordering_wrap(&self->pencil, position)] + 1;
}

static bool has_same_rows(matrix_structure *self, const matrix_place *one,
                          const matrix_place *other)
{
    const int before = one->before.block, after = one->after.block;
    if (one->kind != other->kind || before != other->before.block || after != other->after.block)
        return false;
    if (one->kind != PLACE_INTERIOR)
        return one->end - one->first == other->end - other->first &&
               stretches_match(&self->stretches, &self->pencil, one->first - before,
                               other->first - before, before + one->end - one->first + after);
    for (int phase = 0; phase < after; phase++)
        if (stretches_match(&self->stretches, &self->pencil, one->first, other->first + phase,
                            after))
            return true;
    return false;
}

/* An end or a joint must be a half-line problem: few rows, which reach only into its stretches. */
static silw_status check_place(const matrix_structure *self, const matrix_place *place,
                               silw_error *error)
{
    const int count = place->end - place->first;
    if (count > BLOCKS_MAX_ROWS)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the rows do not repeat from row %d on, for longer than the %d rows that "
                         "an end or a joint may have",
                         user_row(self, place->first), BLOCKS_MAX_ROWS);
    const int lowest = place->before.block ? place->before.first : place->first;
    const int highest = place->after.block ? place->after.end : place->end;
    for (int side = 0; side < self->pencil.side_count; side++)
        for (int i = place->first; i < place->end; i++) {
            const user_matrix *matrix = self->pencil.sides + side;
            const int row = ordering_wrap(&self->pencil, i);
            for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
                if (i + matrix->columns[k] < lowest || i + matrix->columns[k] >= highest)
                    return SILW_FAIL(error, SILW_EDOMAIN,
                                     "row %d reaches past the repeating rows beside it, to column "
                                     "%d: the matrix is too short, or not banded",
                                     user_row(self, i), user_row(self, i + matrix->columns[k]));
        }
    return SILW_OK;
}

/* `index` gets its place in the list. */
static silw_status add_place(int *index, matrix_structure *self, matrix_place place,
                             silw_error *error)
{
    if (place.kind != PLACE_INTERIOR)
        SILW_TRY(check_place(self, &place, error));
    for (*index = 0; *index < self->place_count; ++*index)
        if (has_same_rows(self, self->places + *index, &place))
            break;
    if (*index == MAX_PLACES)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the rows change too often: there are more than %d different stretches "
                         "and joints",
                         MAX_PLACES);
    if (*index == self->place_count)
        self->places[self->place_count++] = place;
    self->places[*index].copies++;
    return SILW_OK;
}

static silw_status add_gap(matrix_structure *self, place_kind kind, stretch before, stretch after,
                           silw_error *error)
{
    const matrix_place place = {kind, before.end, after.first, before, after, 0};
    return add_place(&(int){0}, self, place, error);
}

static silw_status list_places(matrix_structure *self, silw_error *error)
{
    const int count = self->stretches.count, size = self->pencil.size;
    stretch *each = self->stretches.each;
    for (stretch *s = each; s < each + count; s++)
        SILW_TRY(add_place(&s->kind, self,
                           (matrix_place){PLACE_INTERIOR, s->first, s->end, .after = *s}, error));
    self->interior_count = self->place_count;
    if (!self->pencil.is_periodic)
        SILW_TRY(add_gap(self, PLACE_LEFT_END, (stretch){0}, each[0], error));
    for (int i = 1; i < count; i++)
        SILW_TRY(add_gap(self, PLACE_JOINT, each[i - 1], each[i], error));
    stretch last = each[count - 1];
    if (!self->pencil.is_periodic)
        return add_gap(self, PLACE_RIGHT_END, last, (stretch){.first = size}, error);
    if (last.end - last.first == size && size % last.block == 0)
        return SILW_OK;
    last.first -= size;
    last.end -= size;
    return add_gap(self, PLACE_JOINT, last, each[0], error);
}

static silw_status find_places(matrix_structure *self, int block, double likeness,
                               silw_error *error)
{
    SILW_TRY(stretches_find(&self->stretches, &self->pencil, block, likeness, error));
    if (self->stretches.spread > LOOSE_LIKENESS && stretches_drift(&self->stretches, &self->pencil))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "no rows repeat: the coefficients vary slowly along the line, by more "
                         "than their rounding explains");
    if (self->stretches.count)
        return list_places(self, error);
    if (self->pencil.size < LEAST_ROWS * (block ? block : 1))
        return SILW_FAIL(
            error, SILW_EDOMAIN,
            "the matrix is too short to show repeating rows: assemble it on more cells");
    if (block)
        return SILW_FAIL(error, SILW_EDOMAIN, "no rows repeat in blocks of %d", block);
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "no rows repeat, in blocks of up to %d: the coefficients vary, or the matrix "
                     "is too short for its stencil",
                     BLOCKS_MAX_SIZE);
}

/* Rows outside the stretches, and one for each stretch; INT_MAX with no structure. */
static int irregularity(const matrix_structure *self)
{
    int count = self->pencil.size;
    for (int i = 0; i < self->stretches.count; i++)
        count -= self->stretches.each[i].end - self->stretches.each[i].first - 1;
    return self->place_count ? count : INT_MAX;
}

/* Such a joint is the rounding of a grid far from its origin. */
static bool has_faint_joint(const matrix_structure *self)
{
    return stretches_have_faint_joint(&self->stretches, &self->pencil, LOOSE_LIKENESS);
}

/* So that no other reading is tried. */
static bool is_convincing(const matrix_structure *self)
{
    return irregularity(self) <= self->pencil.size / 4 && !has_faint_joint(self);
}

static void clear_reading(matrix_structure *self)
{
    ordering_clear(&self->pencil);
    stretches_clear(&self->stretches);
}

typedef struct {
    user_pencil pencil;
    int block;
    double likeness, dropped;
} reading;

/* Tries each number of fields. Another reading replaces `best` only if it is much more regular.
 * `cause` is that of the reading that came furthest. */
static silw_status try_fields(matrix_structure *best, const reading *how, silw_error *cause)
{
    bool has_come_far = false;
    for (int count = 1; count <= MAX_FIELDS && !is_convincing(best); count++) {
        field_layout fields;
        if (how->block % count || !fields_guess(&fields, &how->pencil, count))
            continue;
        matrix_structure next = {
            .is_given = best->is_given, .given_count = best->given_count, .dropped = how->dropped};
        silw_error why = {0};
        silw_status status =
            ordering_make(&next.pencil, &how->pencil, best->is_given, &fields, &why);
        const bool is_banded = status == SILW_OK;
        if (is_banded)
            status = find_places(&next, how->block, how->likeness, &why);
        if (status != SILW_OK &&
            (count == 1 || status == SILW_ENOMEM || (is_banded && !has_come_far)))
            *cause = why;
        has_come_far |= is_banded && (next.stretches.count || count > 1);
        const bool is_better =
            status == SILW_OK &&
            irregularity(&next) < irregularity(best) / (has_faint_joint(best) ? 1 : 2);
        clear_reading(is_better ? best : &next);
        if (is_better)
            *best = next;
        if (status == SILW_ENOMEM)
            return status;
    }
    return SILW_OK;
}

static double file_likeness(const user_pencil *from)
{
    double share = 0;
    for (int side = 0; side < 2 && from->sides[side]; side++) {
        const user_matrix *matrix = from->sides[side];
        if (matrix->shown.is_single)
            share = fmax(share, GRID_ROUNDING * FLT_EPSILON * (double)matrix->size);
        if (matrix->shown.digits)
            share = fmax(share, 2 * pow(10, 1 - matrix->shown.digits));
    }
    return fmin(share, LOOSEST_LIKENESS);
}

/* As it stands, unless it is plainly noisy; then without its noise; then with rows that are less
 * alike. */
static silw_status try_readings(matrix_structure *out, user_matrix quiet[2], reading how,
                                silw_error *cause)
{
    const user_matrix *right = how.pencil.sides[SIDE_RIGHT];
    const int *middle = right->starts + right->size / 2;
    const bool is_noisy = ordering_count_signal(right) < middle[1] - middle[0];
    if (!is_noisy)
        SILW_TRY(try_fields(out, &how, cause));
    if (is_convincing(out))
        return SILW_OK;
    for (int side = 0; side < 2 && how.pencil.sides[side]; side++) {
        SILW_TRY(ordering_drop_noise(quiet + side, &how.dropped, how.pencil.sides[side], cause));
        how.pencil.sides[side] = quiet + side;
    }
    if (how.dropped > 0 || is_noisy)
        SILW_TRY(try_fields(out, &how, cause));
    const double looser[] = {LOOSE_LIKENESS, file_likeness(&how.pencil)};
    for (int i = 0; i < 2; i++) {
        if (looser[i] <= how.likeness)
            continue;
        how.likeness = looser[i];
        SILW_TRY(try_fields(out, &how, cause));
    }
    return SILW_OK;
}

static silw_status read_pencil(matrix_structure *out, const user_pencil *from, int block,
                               silw_error *cause)
{
    const int size = from->sides[SIDE_RIGHT]->size;
    const reading how = {*from, block, STRICT_LIKENESS + GRID_ROUNDING * DBL_EPSILON * size, 0};
    user_matrix quiet[2] = {0};
    const silw_status status = try_readings(out, quiet, how, cause);
    matrix_clear(quiet + SIDE_RIGHT);
    matrix_clear(quiet + SIDE_LEFT);
    return status;
}

static silw_status read_as_compact(matrix_structure *out, const user_pencil *from, int block,
                                   silw_error *cause)
{
    user_matrix sides[2] = {0};
    silw_status status = compact_recover(sides, from->sides[SIDE_RIGHT], cause);
    if (status == SILW_OK && sides[SIDE_LEFT].size)
        status = read_pencil(out, &(user_pencil){{sides, sides + 1}, from->is_step}, block, cause);
    out->is_compact = out->place_count > 0;
    matrix_clear(sides + SIDE_RIGHT);
    matrix_clear(sides + SIDE_LEFT);
    return status;
}

silw_status structure_find(matrix_structure *out, const user_pencil *from, int block,
                           silw_error *error)
{
    const int size = from->sides[SIDE_RIGHT]->size;
    *out = (matrix_structure){.is_given = calloc((size_t)size, sizeof(bool))};
    if (!out->is_given)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    out->given_count = ordering_mark_given(out->is_given, from);
    if (out->given_count == size)
        return SILW_FAIL(error, SILW_EDOMAIN, "the matrix changes none of its unknowns");
    silw_error cause = {0};
    silw_status status =
        from->sides[SIDE_LEFT] ? SILW_OK : read_as_compact(out, from, block, &cause);
    if (status == SILW_OK && !out->is_compact)
        status = read_pencil(out, from, block, &cause);
    if (status == SILW_OK && out->place_count)
        return SILW_OK;
    return SILW_FAIL(error, status == SILW_OK ? SILW_EDOMAIN : status, "%s", cause.message);
}

void structure_clear(matrix_structure *self)
{
    clear_reading(self);
    free(self->is_given);
    *self = (matrix_structure){0};
}

/* Of positions that do not go round. Each field is met within a few cells of both ends. */
static void add_ranges(row_ranges *out, const ordered_pencil *pencil, int first, int end)
{
    for (int f = 0; f < pencil->fields.count; f++) {
        int lowest = INT_MAX, highest = -1;
        for (int i = first; i < end; i++) {
            const int row = pencil->origins[i];
            if (row >= pencil->fields.cuts[f] && row < pencil->fields.cuts[f + 1]) {
                lowest = row < lowest ? row : lowest;
                highest = row;
            }
            if (i == first + BLOCKS_MAX_ROWS && end - BLOCKS_MAX_ROWS > i)
                i = end - BLOCKS_MAX_ROWS;
        }
        if (highest < 0)
            continue;
        const bool continues = out->count && out->last[out->count - 1] == lowest;
        if (!continues)
            out->first[out->count++] = lowest + 1;
        out->last[out->count - 1] = highest + 1;
    }
}

row_ranges structure_rows(const matrix_structure *self, int first, int end)
{
    const int size = self->pencil.size;
    row_ranges out = {0};
    if (!self->pencil.is_periodic || end - first >= size) {
        const bool is_all = end - first >= size;
        add_ranges(&out, &self->pencil, is_all || first < 0 ? 0 : first,
                   is_all || end > size ? size : end);
        return out;
    }
    const int start = ordering_wrap(&self->pencil, first), stop = start + end - first;
    add_ranges(&out, &self->pencil, start, stop < size ? stop : size);
    add_ranges(&out, &self->pencil, 0, stop - size);
    return out;
}

row_ranges structure_place_rows(const matrix_structure *self, const matrix_place *place)
{
    const int beside = place->first == place->end;
    return structure_rows(self, place->first - beside, place->end + beside);
}
