/* The dense method: the eigenvalues of Q at two sizes, and at larger ones while any that matters
 * still moves. An eigenvalue's distance from the nearest at the smaller size estimates its error,
 * from truncation and from rounding alike. No determinant and no winding is used. */
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/search.h"
#include "stability/section.h"

enum {
    FIRST_SIZE = 40, /* or twice what the closure touches, down to: */
    LEAST_FIRST_SIZE = 20,
    LAST_SIZE = 640,
    LAST_SIZE_IN_BALLS = 120,
    OFFSETS = 101,
    CURVE_POINTS = 256, /* on the upper half of the symbol's curve */
};

/* Eigenvalues that depend on N lie further apart than this, and a fixed one that moves less has
 * been recognised. */
#define SETTLING 1e-3

/* A mode is listed when it moves less than this, relative to max(1, |s|). */
#define SETTLED 1e-7

/* A stencil that damps the sawtooth less than this reflects it from the far end. */
#define WEAK_DAMPING 0.25

typedef struct dense {
    far_end far;
    silw_complex curve[CURVE_POINTS + 1];
} dense;

/* The eigenvalues at the larger of two sizes, each with how far it moved. */
typedef struct {
    int size;
    silw_complex s[LAST_SIZE];
    double moved[LAST_SIZE];
} ladder;

typedef struct {
    silw_verdict verdict;
    bool open;   /* some eigenvalue could be on either side of the edge */
    bool slow;   /* some mode has not settled */
    double gain; /* the largest of a mode; 0 with none */
} reading;

static const char *prepare(analyser *self)
{
    self->dense = malloc(sizeof *self->dense);
    if (!self->dense)
        return "out of memory";
    const bool damps = wide_abs(symbol_at(&self->interior, -1)) >= WEAK_DAMPING;
    self->dense->far = damps ? FAR_ZERO : FAR_ABSORBING;
    for (int i = 0; i <= CURVE_POINTS; i++) {
        const wide s = symbol_at(&self->interior, cexp(I * M_PI * i / CURVE_POINTS));
        self->dense->curve[i] = (silw_complex){(double)creall(s), (double)cimagl(s)};
    }
    return NULL;
}

static void release(analyser *self)
{
    free(self->dense);
}

/* By the signed crossings of a vertical line through s, above and below it. */
static bool is_inside_symbol(const dense *self, silw_complex s)
{
    int winding = 0;
    for (int i = 0; i < CURVE_POINTS; i++) {
        const silw_complex a = self->curve[i], b = self->curve[i + 1];
        if ((a.re > s.re) == (b.re > s.re))
            continue;
        const double height = a.im + (b.im - a.im) * (s.re - a.re) / (b.re - a.re);
        if (fabs(height) > fabs(s.im))
            winding += (height > 0) == (a.re > s.re) ? 1 : -1;
    }
    return winding != 0;
}

/* Goes on to `size`. The first rung is jittered, and has nothing to be compared with. */
static bool climb(ladder *self, const section *piece, int size, int bits)
{
    silw_complex fresh[LAST_SIZE];
    if (!section_eigenvalues(fresh, piece, size, bits, self->size == 0))
        return false;
    for (int i = 0; i < size; i++) {
        long double nearest = INFINITY;
        for (int j = 0; j < self->size; j++) {
            const long double gap =
                wide_norm(wide_make(fresh[i].re - self->s[j].re, fresh[i].im - self->s[j].im));
            nearest = gap < nearest ? gap : nearest;
        }
        self->moved[i] =
            (double)sqrtl(nearest) + 16 * DBL_EPSILON * hypot(fresh[i].re, fresh[i].im);
    }
    for (int i = 0; i < size; i++)
        self->s[i] = fresh[i];
    self->size = size;
    return true;
}

static reading read_ladder(const analyser *self, const ladder *rung, double offset)
{
    reading out = {.verdict = {.outcome = SILW_STABLE, .offset = offset}};
    double stable_ratio = 0, unstable_ratio = 1;
    for (int i = 0; i < rung->size; i++) {
        const wide s = wide_make(rung->s[i].re, rung->s[i].im);
        double slope;
        const double gain = symbol_gain(&self->interior, s, &slope);
        const double moved = rung->moved[i] / fmax(1, wide_abs(s));
        const bool drifts = !(moved < SETTLING);
        if (gain < 1 &&
            (is_inside_symbol(self->dense, rung->s[i]) || (drifts && self->dense->far != FAR_ZERO)))
            continue;
        const double ratio = isinf(gain) ? moved : slope * rung->moved[i] / fabs(gain - 1);
        out.slow |= moved > SETTLED;
        out.gain = fmax(out.gain, gain);
        if (!(ratio < 1) || (gain > 1 && drifts)) {
            out.open = true;
        } else if (gain > 1) {
            out.verdict.unstable_modes++;
            unstable_ratio = fmin(unstable_ratio, ratio);
        } else {
            stable_ratio = fmax(stable_ratio, ratio);
        }
    }
    out.verdict.error_ratio = out.verdict.unstable_modes ? unstable_ratio : stable_ratio;
    if (out.verdict.unstable_modes)
        out.verdict.outcome = SILW_UNSTABLE;
    else if (out.open)
        out.verdict = verdict_undecided(offset, "an eigenvalue near the edge has not settled at "
                                                "the largest N");
    return out;
}

/* How much is wanted: the outcome, the number of unstable modes too, or all the modes. */
typedef enum { WANT_OUTCOME, WANT_COUNT, WANT_MODES } want;

static bool is_enough(const reading *found, want wanted)
{
    if (wanted == WANT_OUTCOME && found->verdict.outcome == SILW_UNSTABLE)
        return true;
    return !found->open && (wanted != WANT_MODES || !found->slow);
}

static int first_size(const section *piece)
{
    const int wanted = 2 * section_least_size(piece);
    return wanted < LEAST_FIRST_SIZE ? LEAST_FIRST_SIZE : wanted < FIRST_SIZE ? wanted : FIRST_SIZE;
}

static reading climb_until(ladder *rung, const analyser *self, const section *piece, double offset,
                           want wanted, int bits, int last_size)
{
    reading found = {verdict_undecided(offset, "the eigenvalue solver failed"), .open = true};
    const int least = section_least_size(piece) + 4;
    rung->size = 0;
    /* Balls are slow, and a very unstable mode settles at once, so they start small. */
    for (int size = bits ? least : first_size(piece); size <= last_size;
         size = bits ? size + size / 2 : 2 * size) {
        const bool first = rung->size == 0;
        if (!climb(rung, piece, size, bits))
            break;
        if (first)
            continue;
        const reading here = read_ladder(self, rung, offset);
        if (size < 2 * first_size(piece) && here.verdict.outcome != SILW_UNSTABLE)
            continue;
        found = here;
        if (is_enough(&found, wanted))
            break;
    }
    found.verdict.precision = bits ? bits : DBL_MANT_DIG;
    return found;
}

static reading examine(ladder *rung, const analyser *self, const placement *at, want wanted)
{
    section piece;
    section_init(&piece, &self->scheme, at, self->dense->far);
    const bool trusted = section_suits_doubles(&piece);
    reading found = climb_until(rung, self, &piece, at->offset, wanted, 0,
                                trusted ? LAST_SIZE : 2 * FIRST_SIZE);
    if (!trusted && !(found.verdict.outcome == SILW_UNSTABLE && wanted == WANT_OUTCOME))
        found = climb_until(rung, self, &piece, at->offset, wanted, section_bits(&piece),
                            LAST_SIZE_IN_BALLS);
    section_clear(&piece);
    return found;
}

static silw_verdict decide_at(const analyser *self, const placement *at)
{
    ladder rung;
    return examine(&rung, self, at, WANT_COUNT).verdict;
}

/* Adds the verdict at one offset to `all`, and returns the gain there. */
static double sample(silw_verdict *all, const analyser *self, const silw_closure *closure,
                     double offset)
{
    ladder rung;
    const reading found = examine(&rung, self, &(placement){*closure, offset}, WANT_OUTCOME);
    verdict_merge(all, &found.verdict);
    return found.gain;
}

static double offset_number(int i)
{
    return fmin((double)i / (OFFSETS - 1), SILW_LAST_OFFSET);
}

static silw_verdict decide_all(const analyser *self, const silw_closure *closure, double suspect)
{
    silw_verdict all = {.outcome = SILW_STABLE};
    double gains[OFFSETS] = {0};
    sample(&all, self, closure, suspect);
    /* In strides of 38, near the golden section, so that the samples spread quickly. */
    for (int n = 0, i = 0; n < OFFSETS && all.outcome != SILW_UNSTABLE; n++, i = (i + 38) % OFFSETS)
        gains[i] = sample(&all, self, closure, offset_number(i));
    for (int i = 0; i < OFFSETS && all.outcome == SILW_STABLE; i++) {
        const int left = i > 0 ? i - 1 : i + 1, right = i + 1 < OFFSETS ? i + 1 : i - 1;
        const double lower = fmin(gains[left], gains[right]);
        /* A peak between samples rises above the best by less than that falls to its neighbours. */
        if (gains[i] < fmax(gains[left], gains[right]) || 2 * gains[i] - lower < 1)
            continue;
        search peak = search_start(offset_number(i > 0 ? i - 1 : 0), offset_number(i + 1));
        while (peak.hi - peak.lo > 1e-5 && all.outcome == SILW_STABLE)
            search_tell(&peak, sample(&all, self, closure, peak.next));
    }
    return all;
}

static void find_modes(silw_modes *out, const analyser *self, const placement *at, bool polish)
{
    (void)polish;
    ladder rung;
    examine(&rung, self, at, WANT_MODES);
    for (int i = 0; i < rung.size; i++) {
        const wide s = wide_make(rung.s[i].re, rung.s[i].im);
        const bool grows = symbol_gain(&self->interior, s, NULL) > 1;
        symbol_point point;
        if (rung.moved[i] <= (grows ? SETTLING : 10 * SETTLED) * fmax(1, wide_abs(s)) &&
            symbol_solve(&point, &self->interior, s, 0, NULL))
            analyser_add_mode(out, self, &point, rung.moved[i]);
    }
}

const method dense_method = {
    .prepare = prepare,
    .release = release,
    .decide_at = decide_at,
    .decide_all = decide_all,
    .find_modes = find_modes,
};
