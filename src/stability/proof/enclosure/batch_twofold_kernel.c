/* With u = 2^-53, rounding to nearest and M = |sum| + |a b|, real_add_product(sum, a, b) errs by
 * less than 18 u^2 M. Its leading product and both of its sums of leading parts are exact. It drops
 * the product of the rests, u^2 M, and rounds six numbers of at most 1, 2, 1, 3, 4 and 5 times u M.
 */
#define REALS_TWOFOLD
#include <math.h>

#include "base/reals.h"
#include "stability/proof/enclosure/batch_kernel.h"

/* 64 u^2: a complex product takes two of those steps for each part, which makes 36. */
#define ROUNDING 0x1p-100

/* Covers the rounding of the radius's own sum, and sizes that leave out the rests. */
#define INFLATION (1 + 0x1p-46)

/* Covers underflow, which makes even the exact steps err by 2^-1074. */
#define UNDERFLOW 0x1p-1000

typedef struct {
    pair value;
    lanes radius;
} ball;

UNROLLED ball load(const batch_balls *from, int lane)
{
    return (ball){{{lanes_load(from->re[0] + lane), lanes_load(from->re[1] + lane)},
                   {lanes_load(from->im[0] + lane), lanes_load(from->im[1] + lane)}},
                  lanes_load(from->radius + lane)};
}

UNROLLED void store(batch_balls *to, int lane, ball a)
{
    lanes_store(to->re[0] + lane, a.value.re.lead);
    lanes_store(to->re[1] + lane, a.value.re.rest);
    lanes_store(to->im[0] + lane, a.value.im.lead);
    lanes_store(to->im[1] + lane, a.value.im.rest);
    lanes_store(to->radius + lane, a.radius + 0 * pair_size(a.value));
}

UNROLLED ball spread(const batch_ball *a)
{
    return (ball){{real_of_split(a->re), real_of_split(a->im)}, lanes_all(a->radius)};
}

/* Of sum + a b, where |a| is `size`. */
UNROLLED lanes next_radius(ball sum, lanes size, lanes radius, ball b)
{
    const lanes other = pair_size(b.value);
    return INFLATION * (sum.radius + size * b.radius + radius * (other + b.radius) +
                        ROUNDING * (pair_size(sum.value) + size * other)) +
           UNDERFLOW;
}

UNROLLED ball add_product(ball sum, ball a, ball b)
{
    const pair turned = {real_neg(b.value.im), b.value.re};
    const pair first = pair_settle(pair_accumulate(sum.value, a.value.re, b.value));
    return (ball){pair_settle(pair_accumulate(first, a.value.im, turned)),
                  next_radius(sum, pair_size(a.value), a.radius, b)};
}

/* The same for a real a. */
UNROLLED ball add_multiple(ball sum, ball a, ball b)
{
    return (ball){pair_settle(pair_accumulate(sum.value, a.value.re, b.value)),
                  next_radius(sum, lanes_abs(a.value.re.lead), a.radius, b)};
}

/* By Laplace's expansion, which does not divide. minors[set] is that of the first rows and a set of
 * columns. */
static void determinant(batch_balls *out, const batch_ball *rows, const batch_balls *corrections,
                        const batch_balls *factor, int kd, int r)
{
    const ball zero = {pair_all(0), lanes_all(0)};
    ball entries[BATCH_MAX_KD][BATCH_MAX_KD], minors[1 << BATCH_MAX_KD];
    for (int lane = 0; lane < BATCH_WIDTH; lane += LANES) {
        for (int l = 0; l < kd; l++)
            for (int k = 0; k < kd; k++)
                entries[l][k] = spread(rows + l * (kd + r) + k);
        for (int p = 0; p < r; p++)
            for (int l = 0; l < kd; l++)
                for (int k = 0; k < kd; k++)
                    entries[l][k] = add_multiple(entries[l][k], load(corrections + k * r + p, lane),
                                                 spread(rows + l * (kd + r) + kd + p));
        minors[0] = (ball){pair_all(1), lanes_all(0)};
        for (unsigned set = 1; set < 1U << kd; set++) {
            const ball *row = entries[__builtin_popcount(set) - 1];
            minors[set] = zero;
            for (int k = BATCH_MAX_KD - 1, passed = 0; k >= 0; k--) {
                if (!(set >> k & 1))
                    continue;
                const ball entry = {passed++ % 2 ? pair_neg(row[k].value) : row[k].value,
                                    row[k].radius};
                minors[set] = add_product(minors[set], entry, minors[set - (1U << k)]);
            }
        }
        store(out, lane, add_multiple(zero, load(factor, lane), minors[(1U << kd) - 1]));
    }
}

static void combine(batch_balls *out, const batch_ball *weights, const batch_balls *terms,
                    long stride, int count)
{
    ball sums[BATCH_WIDTH / LANES];
    for (int i = 0; i < BATCH_WIDTH / LANES; i++)
        sums[i] = (ball){pair_all(0), lanes_all(0)};
    for (int k = 0; k < count; k++)
        for (int i = 0; i < BATCH_WIDTH / LANES; i++)
            sums[i] =
                add_multiple(sums[i], spread(weights + k), load(terms + k * stride, i * LANES));
    for (int i = 0; i < BATCH_WIDTH / LANES; i++)
        store(out, i * LANES, sums[i]);
}

const batch_kernel LANES_NAME(batch) = {determinant, combine};
