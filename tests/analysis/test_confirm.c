/* The second opinion must be able to disagree. */
#include <string.h>

#include "study/confirm.h"
#include "support/schemes.h"
#include "support/testing.h"

TEST(a_wrong_interval_end_is_reported)
{
    specimen it = specimen_paper(3, 2, 1);
    const silw_search search = {.hi = 10, .step = 0.01, .offset = SILW_ALL_OFFSETS};
    const silw_execution execution = {0};
    silw_minimum found;
    confirmation second = {.integrates = true};
    text doubts = {0};
    assert_ok(silw_scan_minimum(&found, &it.scheme, &search, NULL, &error));
    assert_ok(confirm_minimum(&second, &doubts, &it.scheme, &search, &found, &execution, &error));
    assert_true(second.by_method.agreed > 0 && second.by_time.agreed > 0 && doubts.length == 0);
    found.scan.intervals[0].lo.grid -= search.step;
    assert_ok(confirm_minimum(&second, &doubts, &it.scheme, &search, &found, &execution, &error));
    assert_true(second.by_method.disagreed == 1 && second.by_time.disagreed == 1);
    assert_non_null(
        strstr(text_string(&doubts), "DISAGREE at d = 3, k_d = 2, alpha = 0.6, C_a = 0"));
    text_clear(&doubts);
    specimen_clear(&it);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_wrong_interval_end_is_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
