/* LOCAL(mag, size); declares the FLINT or Arb number `size`, of type mag_t, and sets it to 0. It is
 * cleared when its block is left, by whichever way. */
#ifndef SILW_BASE_LOCAL_H
#define SILW_BASE_LOCAL_H

#include "base/rational/exact.h"

#include <acb.h>
#include <acb_poly.h>
#include <arb.h>
#include <arf.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <mag.h>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names
#define LOCAL(type, name)                                                                          \
    __attribute__((cleanup(local_clear_##type))) type##_t name;                                    \
    type##_init(name)

#define LOCAL_ALLOW(type)                                                                          \
    static inline void local_clear_##type(type##_t *number)                                        \
    {                                                                                              \
        type##_clear(*number);                                                                     \
    }
// NOLINTEND(bugprone-macro-parentheses)

LOCAL_ALLOW(acb)
LOCAL_ALLOW(acb_poly)
LOCAL_ALLOW(arb)
LOCAL_ALLOW(arf)
LOCAL_ALLOW(fmpq)
LOCAL_ALLOW(fmpq_poly)
LOCAL_ALLOW(fmpz)
LOCAL_ALLOW(fmpz_poly)
LOCAL_ALLOW(mag)

#endif
