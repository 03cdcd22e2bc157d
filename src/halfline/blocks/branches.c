#include "halfline/blocks/branches.h"

#include <math.h>
#include <stdlib.h>

#include "halfline/blocks/angles.h"
#include "halfline/blocks/small_algebra.h"

enum {
    LEAST_SAMPLES = 64,
    SAMPLES_PER_NODE = 32, /* of the stencil's width: several on each lobe of |z| */
    MOST_HALVINGS = 34,    /* of one range */
    BUDGET = 100000,       /* halvings in all: enough for a thousand meetings */
};

/* A second difference of this share of the measure is rounding. */
#define MEASURE_NOISE 1e-13

/* Shares of the largest |s|. A meeting is followed down to the first. Two branches that keep closer
 * than the second may be one multiple branch, which rounding has split. */
#define LEAST_MEETING 1e-9
#define WIDEST_SPLIT  0.05

/* A branch is not resolved while its second difference is over the first share of its own size,
 * plus the second of the largest |s|. That is so beside a theta at which the left side is nearly
 * singular. */
#define ROUGH_BEND       0.1
#define LEAST_ROUGH_BEND 0.01

/* Nor while it moves by this share of the larger of those two: its second difference can vanish by
 * chance. The first samples keep an explicit stencil's step under a fifth. */
#define ROUGH_STEP 0.3

/* Two branches may meet where (s_i - s_j)^2 is nearer to 0 than this share of its change from
 * sample to sample. A half would do for two alone, but where a third passes they can be mistaken.
 */
#define MEETING_SHARE 1.0

typedef struct {
    double theta;
    double complex s[BLOCKS_MAX_SIZE];
    double measures[BLOCKS_MAX_SIZE];
} sample;

typedef struct {
    branch_search *search;
    int size, budget;
    silw_error *error;
} tracer;

static silw_status take_sample(sample *out, tracer *self, double theta)
{
    branch_search *search = self->search;
    out->theta = theta;
    if (!angle_eigenvalues(out->s, search->interior, theta, 0, 0))
        return angle_failure(remainder(theta, 2 * M_PI), self->error);
    for (int i = 0; i < self->size; i++) {
        out->measures[i] = search->measure(search, out->s[i]);
        if (out->measures[i] > search->largest) {
            search->largest = out->measures[i];
            search->theta = remainder(theta, 2 * M_PI);
            search->s = out->s[i];
        }
    }
    return SILW_OK;
}

/* Orders its eigenvalues so that no exchange lessens the sum of their squared distances from those
 * of `like`. That keeps branches apart that move side by side. */
static void match(sample *self, const sample *like, int size)
{
    bool has_moved = true;
    for (int sweep = 0; sweep < size && has_moved; sweep++) {
        has_moved = false;
        for (int i = 0; i < size; i++)
            for (int j = 0; j < i; j++) {
                const double complex s = self->s[i];
                const double measure = self->measures[i];
                if (creal((s - self->s[j]) * conj(like->s[i] - like->s[j])) >= 0)
                    continue;
                self->s[i] = self->s[j];
                self->measures[i] = self->measures[j];
                self->s[j] = s;
                self->measures[j] = measure;
                has_moved = true;
            }
    }
}

static double widest_gap(const sample three[3], int i, int j)
{
    double widest = 0;
    for (int k = 0; k < 3; k++)
        widest = fmax(widest, cabs(three[k].s[i] - three[k].s[j]));
    return widest;
}

/* Whether the rounding of the entries moves one of the two by a quarter of their distance. */
static bool is_split_by_rounding(const tracer *self, const sample *at, int i, int j, double gap)
{
    double complex moved[BLOCKS_MAX_SIZE];
    for (int pattern = 2; pattern < ANGLE_PATTERNS && gap < WIDEST_SPLIT * self->search->radius;
         pattern++)
        if (angle_eigenvalues(moved, self->search->interior, at->theta, DOUBLE_ROUNDING, pattern) &&
            gap < 4 * fmax(roots_distance(moved, self->size, at->s[i]),
                           roots_distance(moved, self->size, at->s[j])))
            return true;
    return false;
}

/* Whether the two may meet, at a place where that could raise the largest measure. */
static bool may_meet(const tracer *self, const sample three[3], int i, int j)
{
    double complex squares[3];
    for (int k = 0; k < 3; k++) {
        const double complex apart = (three[k].s[i] - three[k].s[j]) / self->search->radius;
        squares[k] = apart * apart;
    }
    if (fmin(modulus(squares[0]), fmin(modulus(squares[1]), modulus(squares[2]))) >
        MEETING_SHARE * fmax(modulus(squares[1] - squares[0]), modulus(squares[2] - squares[1])))
        return false;
    const double gap = widest_gap(three, i, j);
    const double complex centre = (three[1].s[i] + three[1].s[j]) / 2;
    const double reach = gap + cabs(three[2].s[i] + three[2].s[j] - 2 * centre);
    for (int k = 0; k < 4 && gap > LEAST_MEETING * self->search->radius; k++)
        if (self->search->measure(self->search, centre + reach * cexp(I * M_PI_2 * k)) >=
            self->search->largest * (1 - MEASURE_NOISE))
            return !is_split_by_rounding(self, three + 1, i, j, gap);
    return false;
}

/* The largest second difference that leaves room for a larger measure; or 0. One that halving has
 * not lessened is rounding, unless the largest measure is among its samples. */
static double peak_bend(const tracer *self, const sample three[3], double bend_before)
{
    const double largest = self->search->largest;
    double found = 0;
    for (int i = 0; i < self->size; i++) {
        const double a = three[0].measures[i], b = three[1].measures[i], c = three[2].measures[i];
        const double bend = 2 * b - a - c, top = fmax(fmax(a, b), c);
        if (bend > MEASURE_NOISE * largest && top + bend > largest &&
            (bend < bend_before / 2 || top == largest))
            found = fmax(found, bend);
    }
    return found;
}

static bool is_rough(const tracer *self, const sample three[3])
{
    const double radius = self->search->radius;
    for (int i = 0; i < self->size; i++) {
        const double complex before = three[1].s[i] - three[0].s[i];
        const double complex after = three[2].s[i] - three[1].s[i];
        const double size = wide_abs(three[1].s[i]);
        if (wide_abs(after - before) > ROUGH_BEND * size + LEAST_ROUGH_BEND * radius ||
            fmax(wide_abs(before), wide_abs(after)) > ROUGH_STEP * fmax(size, radius))
            return true;
    }
    return false;
}

/* Up branch i, while the middle sample is its highest. The halves of refine can both be convex
 * beside such a peak. */
static silw_status climb(tracer *self, const sample start[3], int i)
{
    sample five[5] = {[0] = start[0], [2] = start[1], [4] = start[2]};
    for (int depth = 0; depth < MOST_HALVINGS; depth++) {
        const double top = five[2].measures[i], largest = self->search->largest;
        const double bend = 2 * top - five[0].measures[i] - five[4].measures[i];
        if (top < fmax(five[0].measures[i], five[4].measures[i]) ||
            !(bend > MEASURE_NOISE * largest && top + bend > largest))
            break;
        int best = 2;
        for (int k = 1; k < 5; k += 2) {
            SILW_TRY(take_sample(five + k, self, (five[k - 1].theta + five[k + 1].theta) / 2));
            match(five + k, five + 2, self->size);
            best = five[k].measures[i] > five[best].measures[i] ? k : best;
        }
        const sample next[3] = {five[best - 1], five[best], five[best + 1]};
        for (int k = 0; k < 3; k++)
            five[2 * k] = next[k];
    }
    return SILW_OK;
}

/* Sets `meets` if two branches may meet in the range. */
static silw_status refine(bool *meets, tracer *self, sample three[3], double bend_before, int depth)
{
    match(three, three + 1, self->size);
    match(three + 2, three + 1, self->size);
    *meets = false;
    for (int i = 0; i < self->size && !*meets; i++)
        for (int j = 0; j < i && !*meets; j++)
            *meets = may_meet(self, three, i, j);
    const double bend = peak_bend(self, three, bend_before);
    const bool is_open = *meets || is_rough(self, three);
    bool meets_within = false;
    for (int half = 0; half < 2 && (is_open || bend > 0) && depth < MOST_HALVINGS; half++) {
        sample part[3] = {three[half], {.theta = 0}, three[half + 1]};
        bool part_meets;
        if (self->budget-- == 0)
            return SILW_FAIL(
                self->error, SILW_ENUMERIC,
                "the eigenvalues of the interior's symbol lie too close together to be "
                "followed, near theta = %.4g",
                remainder(three[1].theta, 2 * M_PI));
        SILW_TRY(take_sample(part + 1, self, (part[0].theta + part[2].theta) / 2));
        SILW_TRY(refine(&part_meets, self, part, is_open ? INFINITY : bend, depth + 1));
        meets_within |= part_meets;
    }
    for (int i = 0; i < self->size && is_open && !*meets; i++)
        SILW_TRY(climb(self, three, i));
    if (*meets && !meets_within && self->search->at_meeting)
        self->search->at_meeting(self->search, remainder(three[1].theta, 2 * M_PI));
    return SILW_OK;
}

static bool is_real(const block_interior *interior)
{
    const int m = interior->size;
    for (int i = 0; i < (interior->r + interior->reach + 1) * m * m; i++)
        if (cimag(interior->right[i]) != 0 || (interior->left && cimag(interior->left[i]) != 0))
            return false;
    return true;
}

/* There is room for a sample on either side of all[0] ... all[last]. */
static silw_status trace(tracer *self, sample *all, int last)
{
    branch_search *search = self->search;
    for (int k = -1; k <= last + 1; k++) {
        SILW_TRY(take_sample(all + k, self, 2 * M_PI * k / search->samples));
        for (int i = 0; i < self->size; i++)
            search->radius = fmax(search->radius, wide_abs(all[k].s[i]));
    }
    for (int k = 0; k <= last; k++) {
        match(all + k - 1, all + k, self->size);
        match(all + k + 1, all + k, self->size);
        for (int i = 0; i < self->size; i++)
            SILW_TRY(climb(self, all + k - 1, i));
    }
    for (int k = 0; k < last; k += 2) {
        bool meets;
        SILW_TRY(refine(&meets, self, all + k, INFINITY, 0));
    }
    return SILW_OK;
}

/* A real interior is the same at -theta. */
silw_status branch_search_run(branch_search *self, silw_error *error)
{
    const block_interior *interior = self->interior;
    SILW_TRY(blocks_check_interior(interior, error));
    self->samples = LEAST_SAMPLES + SAMPLES_PER_NODE * (interior->r + interior->reach);
    self->largest = self->radius = self->theta = 0;
    self->s = 0;
    const int last = is_real(interior) ? self->samples / 2 : self->samples;
    sample *all = calloc((size_t)last + 3, sizeof *all);
    if (!all)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    tracer run = {self, interior->size, BUDGET, error};
    const silw_status status = trace(&run, all + 1, last);
    free(all);
    return status;
}
