/* cmocka, with assertions on doubles and statuses, and a seeded generator. */
#ifndef SILW_TESTS_TESTING_H
#define SILW_TESTS_TESTING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include <silw/status.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

/* The abort is never reached. It tells the static analyser that a failure does not return. */
#define assert_that(condition, ...)                                                                \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg(__VA_ARGS__);                                                                 \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define assert_near(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        const double near_actual = (actual), near_expected = (expected);                           \
        assert_that(fabs(near_actual - near_expected) <= (tolerance), "%s is %.17g, not %.17g",    \
                    #actual, near_actual, near_expected);                                          \
    } while (0)

/* assert_ok(silw_call(..., &error)): declares the `error` that the call names. */
#define assert_ok(call)                                                                            \
    do {                                                                                           \
        silw_error error = {0};                                                                    \
        assert_that((call) == SILW_OK, "%s: %s", #call, error.message);                            \
    } while (0)

/* SplitMix64: uniform in [lo, hi), and among lo ... hi. */
double random_uniform(uint64_t *seed, double lo, double hi);
int random_integer(uint64_t *seed, int lo, int hi);

#endif
