/* Real and complex numbers in vector lanes, in one of two precisions. They are doubles, unless the
 * file defines REALS_TWOFOLD first: then each is the sum of two doubles, and an operation errs by a
 * few times 2^-106 of its operands. Such a file is named *_twofold_kernel.c, and is compiled with
 * no fused operations but those that it asks for. */
#ifndef SILW_BASE_REALS_H
#define SILW_BASE_REALS_H

#include "base/lanes.h"
#include "base/split.h"

#ifdef REALS_TWOFOLD

#if defined(LANES_AVX512) || defined(LANES_AVX2)
#include <immintrin.h>
#endif

typedef struct {
    lanes lead, rest;
} real;

/* a b + c, rounded once where the processor can. */
UNROLLED lanes lanes_fused(lanes a, lanes b, lanes c)
{
#if defined(LANES_AVX512)
    return _mm512_fmadd_pd(a, b, c);
#elif defined(LANES_AVX2)
    return _mm256_fmadd_pd(a, b, c);
#else
    return a * b + c;
#endif
}

/* Knuth's sum and Dekker's product, which lose nothing. */
UNROLLED real exact_sum(lanes a, lanes b)
{
    const lanes sum = a + b, of_b = sum - a;
    return (real){sum, (a - (sum - of_b)) + (b - of_b)};
}

UNROLLED real exact_product(lanes a, lanes b)
{
    const lanes product = a * b;
#if defined(LANES_AVX512) || defined(LANES_AVX2)
    return (real){product, lanes_fused(a, b, -product)};
#else
    const double shift = 0x1p27 + 1;
    const lanes a1 = shift * a - (shift * a - a), a2 = a - a1;
    const lanes b1 = shift * b - (shift * b - b), b2 = b - b1;
    return (real){product, a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2};
#endif
}

/* Brings `rest` below the last place of `lead` again, after real_accumulate. */
UNROLLED real real_settle(real a)
{
    return exact_sum(a.lead, a.rest);
}

/* sum + a b, not settled. Only `sum` may be so. */
UNROLLED real real_accumulate(real sum, real a, real b)
{
    const real product = exact_product(a.lead, b.lead), total = exact_sum(sum.lead, product.lead);
    const lanes cross = lanes_fused(a.lead, b.rest, lanes_fused(a.rest, b.lead, product.rest));
    return (real){total.lead, sum.rest + (total.rest + cross)};
}

UNROLLED real real_add(real a, real b)
{
    const real sum = exact_sum(a.lead, b.lead);
    return exact_sum(sum.lead, sum.rest + (a.rest + b.rest));
}

UNROLLED real real_mul(real a, real b)
{
    const real product = exact_product(a.lead, b.lead);
    const lanes cross = lanes_fused(a.lead, b.rest, lanes_fused(a.rest, b.lead, product.rest));
    const lanes lead = product.lead + cross;
    return (real){lead, cross - (lead - product.lead)};
}

UNROLLED real real_neg(real a)
{
    return (real){-a.lead, -a.rest};
}

UNROLLED real real_make(lanes lead, lanes rest)
{
    return (real){lead, rest};
}

UNROLLED lanes real_lead(real a)
{
    return a.lead;
}

UNROLLED lanes real_rest(real a)
{
    return a.rest;
}

UNROLLED real real_div(real a, real b)
{
    const lanes first = a.lead / b.lead;
    const real left = real_accumulate(a, (real){-first, lanes_all(0)}, b);
    return exact_sum(first, (left.lead + left.rest) / b.lead);
}

#else

typedef lanes real;

UNROLLED real real_settle(real a)
{
    return a;
}

UNROLLED real real_accumulate(real sum, real a, real b)
{
    return sum + a * b;
}

UNROLLED real real_add(real a, real b)
{
    return a + b;
}

UNROLLED real real_mul(real a, real b)
{
    return a * b;
}

UNROLLED real real_neg(real a)
{
    return -a;
}

UNROLLED real real_make(lanes lead, lanes rest)
{
    (void)rest;
    return lead;
}

UNROLLED lanes real_lead(real a)
{
    return a;
}

UNROLLED lanes real_rest(real a)
{
    (void)a;
    return lanes_all(0);
}

UNROLLED real real_div(real a, real b)
{
    return a / b;
}

#endif

UNROLLED real real_all(double value)
{
    return real_make(lanes_all(value), lanes_all(0));
}

UNROLLED real real_of_split(split value)
{
    return real_make(lanes_all(value.lead), lanes_all(value.rest));
}

/* Its first lane. */
UNROLLED split real_to_split(real a)
{
    return (split){real_lead(a)[0], real_rest(a)[0]};
}

UNROLLED real real_sub(real a, real b)
{
    return real_add(a, real_neg(b));
}

/* sum + a b */
UNROLLED real real_add_product(real sum, real a, real b)
{
    return real_settle(real_accumulate(sum, a, b));
}

typedef struct {
    real re, im;
} pair;

UNROLLED pair pair_all(double value)
{
    return (pair){real_all(value), real_all(0)};
}

UNROLLED pair pair_neg(pair a)
{
    return (pair){real_neg(a.re), real_neg(a.im)};
}

UNROLLED pair pair_add(pair a, pair b)
{
    return (pair){real_add(a.re, b.re), real_add(a.im, b.im)};
}

UNROLLED pair pair_sub(pair a, pair b)
{
    return pair_add(a, pair_neg(b));
}

UNROLLED pair pair_settle(pair a)
{
    return (pair){real_settle(a.re), real_settle(a.im)};
}

/* sum + weight a, not settled */
UNROLLED pair pair_accumulate(pair sum, real weight, pair a)
{
    return (pair){real_accumulate(sum.re, weight, a.re), real_accumulate(sum.im, weight, a.im)};
}

/* sum + a b */
UNROLLED pair pair_add_product(pair sum, pair a, pair b)
{
    return pair_settle(
        pair_accumulate(pair_accumulate(sum, a.re, b), a.im, (pair){real_neg(b.im), b.re}));
}

UNROLLED pair pair_mul(pair a, pair b)
{
    return (pair){real_add_product(real_mul(a.re, b.re), real_neg(a.im), b.im),
                  real_add_product(real_mul(a.re, b.im), a.im, b.re)};
}

/* |re| + |im| */
UNROLLED lanes pair_size(pair a)
{
    return lanes_abs(real_lead(a.re)) + lanes_abs(real_lead(a.im));
}

/* |a|^2 must be within the range of a double. */
UNROLLED pair pair_inverse(pair a)
{
    const real over_norm =
        real_div(real_all(1), real_add_product(real_mul(a.re, a.re), a.im, a.im));
    return (pair){real_mul(a.re, over_norm), real_neg(real_mul(a.im, over_norm))};
}

#endif
