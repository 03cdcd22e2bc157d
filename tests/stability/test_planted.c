/* Unstable modes that are known beforehand. SILW_TEST_SCALE=139 plants 20,016 of the first three
 * kinds, and 8,340 of the others. */
#include <float.h>

#include <stdio.h>

#include <silw/modes.h>

#include "support/planted.h"
#include "support/testing.h"

enum {
    REPORT_EVERY = 500,
    QUICK_CASES = 48, /* of each kind */
    QUICK_OTHER_CASES = 20,
    DENSE_LISTED =
        49, /* the dense method lists its modes, which takes longer, in one case of these */
};

/* A listed mode this near, relative to max(1, |s|), is meant to be the planted one. */
#define SAME_MODE 1e-5

/* Of the planted s itself, which is computed in long double. */
#define PLANTED_ROUNDING (92 * LDBL_EPSILON)

/* Whether the planted mode is listed, within its stated error. Asserts that it is not listed with
 * too small an error. */
static bool is_listed(const planted *truth, const silw_modes *found, const char *by)
{
    const double scale = fmax(1, wide_abs(truth->s));
    double nearest = INFINITY, stated = 0;
    for (const silw_mode *mode = found->modes; mode < found->modes + found->count; mode++) {
        const double gap = wide_abs(wide_make(mode->s.re, mode->s.im) - truth->s);
        if (gap <= mode->error + PLANTED_ROUNDING * scale)
            return true;
        stated = gap < nearest ? mode->error : stated;
        nearest = fmin(gap, nearest);
    }
    assert_that(nearest > SAME_MODE * scale,
                "%s: by the %s method %g off, with a stated error of %g", truth->it.words, by,
                nearest, stated);
    return false;
}

static void plant(planted_kind kind)
{
    const int cases = cases_to_run(kind <= PLANTED_ONE_STEP ? QUICK_CASES : QUICK_OTHER_CASES);
    int unstable = 0, located = 0, alone = 0, dense[SILW_INTERIOR_UNSTABLE + 1] = {0};
    for (int number = 0; number < cases; number++) {
        planted truth;
        silw_modes found;
        silw_verdict verdict;
        planted_init(&truth, kind, number);
        const silw_scheme *scheme = &truth.it.scheme;
        assert_ok(silw_stability_decide(&verdict, scheme, 0, SILW_METHOD_HALFLINE, NULL, &error));
        assert_that(verdict.outcome == SILW_UNSTABLE || verdict.outcome == SILW_UNDECIDED,
                    "%s: %s on the half-line", truth.it.words, silw_outcome_name(verdict.outcome));
        unstable += verdict.outcome == SILW_UNSTABLE;
        alone += verdict.unstable_modes == (cimagl(truth.kappa) == 0 ? 1 : 2);
        assert_ok(silw_modes_find(&found, scheme, 0, SILW_METHOD_HALFLINE, NULL, &error));
        located += is_listed(&truth, &found, "half-line");

        assert_ok(silw_stability_decide(&verdict, scheme, 0, SILW_METHOD_DENSE, NULL, &error));
        assert_that(verdict.outcome == SILW_UNSTABLE || verdict.outcome == SILW_UNDECIDED,
                    "%s: %s by the dense method", truth.it.words,
                    silw_outcome_name(verdict.outcome));
        dense[verdict.outcome]++;
        if (verdict.outcome == SILW_UNSTABLE && number % DENSE_LISTED == 5) {
            assert_ok(silw_modes_find(&found, scheme, 0, SILW_METHOD_DENSE, NULL, &error));
            is_listed(&truth, &found, "dense");
        }
        planted_clear(&truth);
        if (number + 1 < cases && (number + 1) % REPORT_EVERY)
            continue;
        print_message("%d planted, %d the only unstable mode; half-line: %d unstable, %d located; "
                      "dense: %d unstable, %d undecided\n",
                      number + 1, alone, unstable, located, dense[SILW_UNSTABLE],
                      dense[SILW_UNDECIDED]);
    }
    assert_true(unstable >= 0.99 * cases && located >= 0.99 * cases);
    /* Another unstable mode would make the verdict easy. */
    assert_true(alone > cases / 2 && dense[SILW_UNSTABLE] > cases / 3);
}

TEST(in_upwind_schemes)
{
    plant(PLANTED_UPWIND);
}

TEST(in_central_schemes)
{
    plant(PLANTED_CENTRAL);
}

TEST(in_one_step_schemes)
{
    plant(PLANTED_ONE_STEP);
}

TEST(with_any_time_method)
{
    plant(PLANTED_ANY_TIME);
}

TEST(in_boundary_rows)
{
    plant(PLANTED_ROWS);
}

TEST(in_compact_schemes)
{
    plant(PLANTED_COMPACT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(in_upwind_schemes),   cmocka_unit_test(in_central_schemes),
        cmocka_unit_test(in_one_step_schemes), cmocka_unit_test(with_any_time_method),
        cmocka_unit_test(in_boundary_rows),    cmocka_unit_test(in_compact_schemes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
