/* Stable sets. */
#include <silw/scan.h>

#include "support/schemes.h"
#include "support/testing.h"

static const silw_search papers = {.hi = 10, .step = 0.01, .offset = SILW_ALL_OFFSETS};

static silw_scan scan(const silw_scheme *scheme, silw_search search, silw_execution execution)
{
    silw_scan found;
    assert_ok(silw_scan_intervals(&found, scheme, &search, &execution, &error));
    assert_int_equal(found.undecided, 0);
    return found;
}

static bool is_stable(const silw_scheme *scheme, double offset, silw_method which)
{
    silw_verdict verdict;
    assert_ok(silw_stability_decide(&verdict, scheme, offset, which, NULL, &error));
    return verdict.outcome == SILW_STABLE;
}

TEST(fifth_order_edges_are_the_same_on_any_threads_and_instructions)
{
    specimen it = specimen_paper(5, 2, 1);
    for (silw_isa isa = SILW_ISA_PORTABLE; isa <= SILW_ISA_AVX512; isa++) {
        const silw_scan one = scan(&it.scheme, papers, (silw_execution){1, isa, NULL});
        const silw_scan many = scan(&it.scheme, papers, (silw_execution){5, isa, NULL});
        const silw_interval *a = one.intervals, *b = many.intervals;
        assert_true(one.count == 1 && many.count == 1);
        assert_near(a->lo.at, 0.91923, 0.5e-5);
        assert_near(a->hi.at, 5.11539, 0.5e-5);
        assert_near(a->lo.verdict.offset, 0.422, 1e-3);
        assert_near(a->hi.verdict.offset, 0.704, 1e-3);
        assert_true(a->lo.at == b->lo.at && a->hi.at == b->hi.at &&
                    a->lo.verdict.offset == b->lo.verdict.offset &&
                    one.error_ratio == many.error_ratio);
    }
    specimen_clear(&it);
}

TEST(the_dense_method_finds_the_same_edge)
{
    specimen it = specimen_paper(3, 2, 1);
    silw_search search = {.lo = 0.6, .hi = 0.61, .step = 0.01, .offset = 0};
    const double expected = scan(&it.scheme, search, (silw_execution){0}).intervals[0].lo.at;
    search.method = SILW_METHOD_DENSE;
    assert_near(scan(&it.scheme, search, (silw_execution){0}).intervals[0].lo.at, expected, 1e-6);
    assert_near(expected, 0.605, 0.005);
    specimen_clear(&it);
}

/* At this CFL number the last stable window, between 1.43 and 1.44, is about to close. */
TEST(a_window_between_grid_points_is_found)
{
    specimen it = specimen_paper(13, 3, 1);
    it.scheme.cfl = 0.87;
    const silw_scan found = scan(&it.scheme, papers, (silw_execution){0});
    const silw_interval *window = found.intervals;
    assert_true(found.count == 1 && isnan(window->lo.grid));
    assert_true(window->hi.at - window->lo.at < 0.002);
    it.scheme.closure.alpha = silw_scan_recommend(&found);
    assert_true(is_stable(&it.scheme, SILW_ALL_OFFSETS, SILW_METHOD_DENSE));
    it.scheme.closure.alpha = 1.43;
    assert_false(is_stable(&it.scheme, window->lo.verdict.offset, SILW_METHOD_DENSE));
    it.scheme.closure.alpha = 1.44;
    assert_false(is_stable(&it.scheme, window->hi.verdict.offset, SILW_METHOD_DENSE));
    specimen_clear(&it);
}

/* The scan clears whole boxes of alpha and C_a from a few samples. Points must bear it out. */
TEST(random_points_agree_with_the_intervals)
{
    uint64_t seed = 9;
    int inside = 0;
    for (int i = 0; i < cases_to_run(12); i++) {
        specimen it = specimen_random(&seed, (silw_family)(i % 3), 9);
        silw_closure *closure = &it.scheme.closure;
        closure->kind = SILW_CLOSURE_NEW;
        it.scheme.side = SILW_SIDE_INFLOW;
        const silw_scan found = scan(&it.scheme, papers, (silw_execution){0});
        for (int j = 0; j < 40; j++) {
            closure->alpha = exp(random_uniform(&seed, log(0.01), log(10)));
            bool listed = false;
            for (int k = 0; k < found.count; k++)
                listed |= found.intervals[k].lo.at <= closure->alpha &&
                          closure->alpha <= found.intervals[k].hi.at;
            const double offset = listed ? random_uniform(&seed, 0, 1) : SILW_ALL_OFFSETS;
            assert_that(is_stable(&it.scheme, offset, SILW_METHOD_HALFLINE) == listed,
                        "%s, with the new closure at alpha = %.17g, C_a = %.17g", it.words,
                        closure->alpha, offset);
            inside += listed;
        }
        specimen_clear(&it);
    }
    assert_true(inside > 3 * cases_to_run(12));
}

TEST(the_original_closure_loses_stability_between_two_cfl_numbers)
{
    specimen it = specimen_paper(5, 2, 1);
    it.scheme.closure.kind = SILW_CLOSURE_ORIGINAL;
    for (silw_method which = 0; which <= SILW_METHOD_DENSE; which++) {
        it.scheme.cfl = 1.02;
        assert_true(is_stable(&it.scheme, SILW_ALL_OFFSETS, which));
        it.scheme.cfl = 1.03;
        assert_false(is_stable(&it.scheme, SILW_ALL_OFFSETS, which));
    }
    specimen_clear(&it);
}

TEST(stable_cfl_numbers_can_be_two_intervals)
{
    specimen it = specimen_of(SILW_FAMILY_LAX_WENDROFF, 2, 2, "euler");
    it.scheme.closure.kind = SILW_CLOSURE_ORIGINAL;
    const silw_search search = {SILW_AXIS_CFL, 0, 2, 0.01, SILW_ALL_OFFSETS, 0, false};
    const silw_scan found = scan(&it.scheme, search, (silw_execution){0});
    assert_int_equal(found.count, 2);
    it.scheme.cfl = (found.intervals[0].hi.at + found.intervals[1].lo.at) / 2;
    assert_false(is_stable(&it.scheme, SILW_ALL_OFFSETS, SILW_METHOD_DENSE));
    it.scheme.cfl = (found.intervals[1].lo.at + found.intervals[1].hi.at) / 2;
    assert_true(is_stable(&it.scheme, SILW_ALL_OFFSETS, SILW_METHOD_DENSE));
    specimen_clear(&it);
}

TEST(a_map_holds_the_verdicts_of_its_points)
{
    specimen it = specimen_paper(5, 2, 1);
    const double cfls[] = {0.5, 1.43, 1.5}, alphas[] = {0.5, 1, 3, 6};
    const silw_map_side sides[] = {{SILW_AXIS_CFL, 3, cfls}, {SILW_AXIS_ALPHA, 4, alphas}};
    silw_verdict by_rows[12], by_columns[12], one;
    assert_ok(silw_scan_map(by_rows, &it.scheme, 0.7, sides, sides + 1, 0, NULL, &error));
    assert_ok(silw_scan_map(by_columns, &it.scheme, 0.7, sides + 1, sides, 0, NULL, &error));
    for (int k = 0; k < 12; k++) {
        it.scheme.cfl = cfls[k % 3];
        it.scheme.closure.alpha = alphas[k / 3];
        assert_ok(silw_stability_decide(&one, &it.scheme, 0.7, SILW_METHOD_DENSE, NULL, &error));
        assert_int_equal(by_rows[k].outcome, one.outcome);
        assert_int_equal(by_columns[k % 3 * 4 + k / 3].outcome, one.outcome);
    }
    specimen_clear(&it);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fifth_order_edges_are_the_same_on_any_threads_and_instructions),
        cmocka_unit_test(the_dense_method_finds_the_same_edge),
        cmocka_unit_test(a_window_between_grid_points_is_found),
        cmocka_unit_test(random_points_agree_with_the_intervals),
        cmocka_unit_test(the_original_closure_loses_stability_between_two_cfl_numbers),
        cmocka_unit_test(stable_cfl_numbers_can_be_two_intervals),
        cmocka_unit_test(a_map_holds_the_verdicts_of_its_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
