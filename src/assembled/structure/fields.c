/* If all fields had one length, each would start at a multiple of it. An unknown well clear of such
 * a place lies plainly in the left or the right half of its field. One near it lies at the same end
 * of the line as the unknowns that it is coupled to, and that tells where the field starts. */
#include "assembled/structure/fields.h"

#include <math.h>
#include <stdlib.h>

enum {
    LEAST_LENGTH = 6,
    MOST_SLACK = 24, /* how far a field can start from that multiple */
    NEAR = 96,       /* the rows within this of it are looked at */
    SAMPLES = 61,
};

typedef struct {
    const user_pencil *from;
    int count, size, slack;
    double length;
    /* Of the unknowns near each cut: 1 at the left end, -1 at the right end, 0 if not known. */
    signed char ends[MAX_FIELDS + 1][2 * MOST_SLACK + 1];
    bool has_changed, joins_ends, joins_fields;
} guess;

static int even_cut(const guess *self, int f)
{
    return (int)lround(f * self->length);
}

/* `plain` is room for the answer where it needs no search. */
static signed char *end_of(guess *self, int row, signed char *plain)
{
    const int f = (int)lround(row / self->length), past = row - even_cut(self, f);
    *plain = past >= 0 ? 1 : -1;
    const bool is_near = f > 0 && f < self->count && abs(past) <= self->slack;
    return is_near ? &self->ends[f][past + MOST_SLACK] : plain;
}

/* From the nearest cut, in unknowns. */
static double depth_of(const guess *self, int row)
{
    return remainder(row, self->length);
}

static void spread_row(guess *self, const user_matrix *matrix, int row)
{
    for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
        const int column = matrix->columns[k];
        signed char rooms[2], *own = end_of(self, row, rooms),
                              *other = end_of(self, column, rooms + 1);
        self->joins_fields |= fabs(remainder(column - row, self->size)) > self->length / 2;
        if (fabs(depth_of(self, row)) + fabs(depth_of(self, column)) > 0.75 * self->length)
            continue; /* they meet across the middle of a field */
        self->joins_ends |= *own * *other < 0;
        if (!*own != !*other) {
            *own = *other = (signed char)(*own + *other);
            self->has_changed = true;
        }
    }
}

static void spread(guess *self, const user_matrix *matrix)
{
    const int near = (int)fmin(NEAR, self->length / 2);
    for (int f = 0; f <= self->count; f++)
        for (int row = even_cut(self, f) - near; row <= even_cut(self, f) + near; row++)
            if (row >= 0 && row < self->size)
                spread_row(self, matrix, row);
}

/* The cut with the most unknowns on their proper side; of several, the nearest to the even one. */
static int best_cut(const guess *self, int f)
{
    int best = 0, best_score = -1;
    for (int past = -self->slack, score = 2 * MOST_SLACK + 1; past <= self->slack; past++) {
        if (score > best_score || (score == best_score && abs(past) < abs(best))) {
            best = past;
            best_score = score;
        }
        score -= self->ends[f][past + MOST_SLACK];
    }
    return even_cut(self, f) + best;
}

/* Whether a sample of rows couples only unknowns that would be neighbours. */
static bool looks_banded(const guess *self, const user_matrix *matrix)
{
    const double furthest = fmin(2 * NEAR, self->length / 3 + 2);
    int misfits = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const int row = (int)((i + 0.5) * self->size / SAMPLES);
        bool fits = true;
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1] && fits; k++)
            fits = fabs(depth_of(self, matrix->columns[k] - row)) <= furthest;
        misfits += !fits;
    }
    return misfits < SAMPLES / 4;
}

bool fields_guess(field_layout *out, const user_pencil *from, int count)
{
    const int size = from->sides[SIDE_RIGHT]->size;
    guess self = {.from = from, .count = count, .size = size, .length = (double)size / count};
    self.slack = (int)fmin(MOST_SLACK, self.length / 4);
    *out = (field_layout){.count = count};
    out->cuts[count] = size;
    if (count == 1)
        return true;
    if (self.length < LEAST_LENGTH || !looks_banded(&self, from->sides[SIDE_RIGHT]))
        return false;
    do {
        self.has_changed = false;
        for (int side = 0; side < 2 && from->sides[side]; side++)
            spread(&self, from->sides[side]);
    } while (self.has_changed);
    /* The fields of a periodic line have one length. */
    for (int f = 1; f < count; f++)
        out->cuts[f] =
            self.joins_ends && size % count == 0 ? even_cut(&self, f) : best_cut(&self, f);
    return self.joins_fields;
}
