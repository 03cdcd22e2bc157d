/* The search under an NLopt that differs from the one it was built for. This program's functions
 * come before the library's. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for RTLD_NEXT
#include "support/schemes.h"
#include "support/testing.h"

#include <dlfcn.h>
#include <string.h>

#include <nlopt.h>

#include <silw/design.h>

static struct {
    int shift; /* of the numbers of the algorithms */
    bool knows_no_names;
    nlopt_result failure; /* of every run after the good ones, or 0 */
    int good_runs;
} mock;

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

nlopt_algorithm nlopt_algorithm_from_string(const char *name)
{
    return mock.knows_no_names ? -1 : (int)REAL(nlopt_algorithm_from_string)(name) + mock.shift;
}

nlopt_opt nlopt_create(nlopt_algorithm algorithm, unsigned n)
{
    return REAL(nlopt_create)((int)algorithm - mock.shift, n);
}

nlopt_result nlopt_optimize(nlopt_opt opt, double *x, double *opt_f)
{
    return mock.failure && mock.good_runs-- <= 0 ? mock.failure
                                                 : REAL(nlopt_optimize)(opt, x, opt_f);
}

/* The error constant of a small design, or NaN. */
static double search(silw_error *error)
{
    const silw_design_request small = {.kd = 1, .nodes = 4, .degree = 1, .growth = 4};
    specimen it = specimen_paper(3, 1, 1);
    silw_design found;
    const silw_status status = silw_design_search(&found, &it.scheme, &small, NULL, error);
    assert_true(found.found == (status == SILW_OK));
    const double constant = found.found ? found.error_constant : NAN;
    silw_design_clear(&found);
    specimen_clear(&it);
    memset(&mock, 0, sizeof mock);
    return constant;
}

TEST(other_numbers_for_the_algorithms_change_nothing)
{
    const double usual = search(NULL);
    mock.shift = -1;
    assert_near(search(NULL), usual, 1e-9 * usual);
}

TEST(a_missing_algorithm_is_named)
{
    silw_error error;
    mock.knows_no_names = true;
    assert_true(isnan(search(&error)));
    assert_non_null(strstr(error.message, "LD_LBFGS of the installed NLopt"));
}

TEST(no_run_that_does_nothing_passes_for_a_search)
{
    const nlopt_result results[] = {NLOPT_FAILURE,
                                    NLOPT_INVALID_ARGS,
                                    NLOPT_OUT_OF_MEMORY,
                                    NLOPT_ROUNDOFF_LIMITED,
                                    NLOPT_FORCED_STOP,
                                    NLOPT_SUCCESS,
                                    -99};
    for (size_t i = 0; i < sizeof results / sizeof *results; i++)
        for (int good_runs = 0; good_runs <= 2; good_runs += 2) {
            silw_error error;
            mock.failure = results[i];
            mock.good_runs = good_runs;
            assert_true(isnan(search(&error)));
            assert_int_equal(error.status,
                             results[i] == NLOPT_OUT_OF_MEMORY ? SILW_ENOMEM : SILW_ENUMERIC);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_numbers_for_the_algorithms_change_nothing),
        cmocka_unit_test(a_missing_algorithm_is_named),
        cmocka_unit_test(no_run_that_does_nothing_passes_for_a_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
