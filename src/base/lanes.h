/* Vector lanes. A file named *_kernel.c is compiled once for each instruction set, and exports one
 * const descriptor, LANES_NAME(name). Its header says LANES_DECLARE(type, name), and a caller picks
 * a copy with LANES_CHOOSE(name, silw_execution_isa(execution)). */
#ifndef SILW_BASE_LANES_H
#define SILW_BASE_LANES_H

#include <stdint.h>
#include <string.h>

#include <silw/execution.h>

#if defined(LANES_AVX512)
#define LANES            8
#define LANES_NAME(name) name##_avx512
#elif defined(LANES_AVX2)
#define LANES            4
#define LANES_NAME(name) name##_avx2
#else
#define LANES            2
#define LANES_NAME(name) name##_portable
#endif

#define LANES_DECLARE(type, name) extern const type name##_portable, name##_avx2, name##_avx512

#ifdef LANES_X86
#define LANES_CHOOSE(name, isa)                                                                    \
    ((isa) == SILW_ISA_AVX512 ? &name##_avx512                                                     \
     : (isa) == SILW_ISA_AVX2 ? &name##_avx2                                                       \
                              : &name##_portable)
#else
#define LANES_CHOOSE(name, isa) ((void)(isa), &name##_portable)
#endif

/* Copied into each caller, so that values stay in registers and loops of a known length unroll. */
#define UNROLLED static inline __attribute__((always_inline))

typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));
typedef int64_t lanes_mask __attribute__((vector_size(LANES * sizeof(double))));

static inline lanes lanes_all(double value)
{
    return value - (lanes){0};
}

static inline lanes lanes_load(const double *from)
{
    lanes value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void lanes_store(double *to, lanes value)
{
    memcpy(to, &value, sizeof value);
}

static inline lanes lanes_select(lanes_mask mask, lanes yes, lanes no)
{
    return (lanes)((mask & (lanes_mask)yes) | (~mask & (lanes_mask)no));
}

static inline lanes lanes_abs(lanes a)
{
    return (lanes)((lanes_mask)a & INT64_MAX);
}

static inline lanes lanes_max(lanes a, lanes b)
{
    return lanes_select((lanes_mask)(a > b), a, b);
}

static inline lanes lanes_min(lanes a, lanes b)
{
    return lanes_select((lanes_mask)(a < b), a, b);
}

static inline lanes lanes_sqrt(lanes a)
{
    lanes root = a;
    for (int i = 0; i < LANES; i++)
        root[i] = __builtin_sqrt(a[i]);
    return root;
}

#endif
