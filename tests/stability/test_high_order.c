/* What makes new orders fast, against what it replaces: the quicker arithmetics against Arb alone,
 * and modes that are followed against modes that are sought afresh. SILW_TEST_SCALE=667 gives 2,001
 * cases of the first. */
#include <silw/modes.h>
#include <silw/scan.h>

#include "stability/determinant/evaluator.h"
#include "support/schemes.h"
#include "support/testing.h"

static silw_verdict decide_from(const specimen *it, arithmetic first, silw_isa isa)
{
    solver owner;
    assert_ok(solver_init_scheme(&owner, &it->scheme, it->offset, SILW_METHOD_HALFLINE,
                                 &(silw_execution){.isa = isa}, &error));
    owner.halfline->first = first;
    const silw_verdict verdict = solver_decide(
        &owner, &(placement){owner.problem.scheme.closure, it->offset}, (offset_plan){0});
    solver_clear(&owner);
    return verdict;
}

/* Two in three lie near where the stable sets are, at k_d = d / 2 and alpha = d / 8. */
static specimen high_order(uint64_t *seed, int order, bool is_anywhere)
{

    specimen it = specimen_of(SILW_FAMILY_UPWIND, order, SILW_DEFAULT_BIAS,
                              random_integer(seed, 0, 2) ? "rk3" : "rk4");
    silw_closure *closure = &it.scheme.closure;
    closure->kd =
        is_anywhere ? random_integer(seed, 1, order - 1) : order / 2 + random_integer(seed, -1, 3);
    closure->alpha = is_anywhere ? exp(random_uniform(seed, log(0.01), log(100)))
                                 : order / 8.0 * random_uniform(seed, 0.8, 1.4);
    closure->alpha = ceil(1000 * closure->alpha) / 1000;
    it.offset = random_integer(seed, 0, 999) / 1000.0;
    return it;
}

TEST(verdicts_equal_those_of_arb_alone)
{
    uint64_t seed = 16;
    const int cases = cases_to_run(3);
    int stable = 0, past_doubles = 0, in_balls = 0;
    for (int i = 0; i < cases; i++) {
        specimen it = high_order(&seed, 15 + (16 + 5 * i) % 17, i % 3 == 2);
        const silw_verdict fast = decide_from(&it, IN_MACHINE, (silw_isa)(1 + i % 4 % 3));
        const silw_verdict slow = decide_from(&it, IN_BALLS, SILW_ISA_AUTO);
        assert_that(fast.outcome == slow.outcome && fast.unstable_modes == slow.unstable_modes &&
                        fast.outcome != SILW_UNDECIDED,
                    "%s, k_d = %d, alpha = %g, C_a = %g: %s with %d modes, in Arb %s with %d",
                    it.words, it.scheme.closure.kd, it.scheme.closure.alpha, it.offset,
                    silw_outcome_name(fast.outcome), fast.unstable_modes,
                    silw_outcome_name(slow.outcome), slow.unstable_modes);
        stable += fast.outcome == SILW_STABLE;
        past_doubles += fast.precision > 53;
        in_balls += fast.precision > 106;
        specimen_clear(&it);
    }
    print_message("%d cases: %d stable, %d past doubles, %d of them in Arb\n", cases, stable,
                  past_doubles, in_balls);
    assert_true(stable > 0 && stable < cases && past_doubles > 0);
}

/* The window is 0.004 wide, among modes that cross the edge on both sides of it. */
TEST(the_window_at_order_21_is_found_without_arb)
{
    specimen it = specimen_paper(21, 8, 1);
    const silw_search search = {
        .lo = 2, .hi = 3, .step = 0.01, .offset = SILW_ALL_OFFSETS, .grid_only = true};
    silw_scan found;
    assert_ok(silw_scan_intervals(&found, &it.scheme, &search, NULL, &error));
    assert_true(found.count == 1 && found.undecided == 0 && found.precision <= 106);
    assert_true(found.intervals->lo.grid == 2.39 && found.intervals->hi.grid == 2.39);
    specimen_clear(&it);
}

static bool is_same(double a, double b)
{
    return isnan(a) ? isnan(b) : a == b || fabs(a - b) <= 1e-6 * fmax(1, a);
}

TEST(followed_modes_are_those_found_afresh)
{
    enum { POINTS = 61, STRIDE = 4 };
    uint64_t seed = 17;
    int compared = 0, with_gain = 0, missed = 0, others = 0, other_missed = 0;
    for (int i = 0; i < cases_to_run(10); i++) {
        specimen it = specimen_random(&seed, (silw_family)(i % 3), 9);
        silw_gain points[POINTS];
        for (int k = 0; k < POINTS; k++)
            points[k].offset = (double)k / POINTS;
        assert_ok(silw_modes_gain(points, POINTS, &it.scheme, SILW_METHOD_HALFLINE, NULL, &error));
        for (int k = i % STRIDE; k < POINTS; k += STRIDE, compared++) {
            silw_gain alone = {.offset = points[k].offset};
            assert_ok(silw_modes_gain(&alone, 1, &it.scheme, SILW_METHOD_HALFLINE, NULL, &error));
            assert_that(alone.outcome == points[k].outcome &&
                            (alone.outcome != SILW_UNSTABLE || is_same(alone.gain, points[k].gain)),
                        "%s: at %g, %g against %g", it.words, alone.offset, points[k].gain,
                        alone.gain);
            with_gain += !isnan(alone.gain);
            missed += !is_same(alone.gain, points[k].gain) && !isnan(alone.gain) &&
                      !(points[k].gain > alone.gain);
            others += !isnan(alone.nondecaying_gain);
            other_missed += !is_same(alone.nondecaying_gain, points[k].nondecaying_gain);
        }
        specimen_clear(&it);
    }
    print_message("%d offsets: %d with a mode, %d missed; %d not decaying, %d differ\n", compared,
                  with_gain, missed, others, other_missed);
    assert_true(with_gain > compared / 4 && missed <= compared / 500 &&
                other_missed <= compared / 50);
}

/* An argument is a pattern for the tests to run. */
int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(followed_modes_are_those_found_afresh),
        cmocka_unit_test(the_window_at_order_21_is_found_without_arb),
        cmocka_unit_test(verdicts_equal_those_of_arb_alone),
    };
    cmocka_set_test_filter(argc > 1 ? argv[1] : "*");
    return cmocka_run_group_tests(tests, NULL, NULL);
}
