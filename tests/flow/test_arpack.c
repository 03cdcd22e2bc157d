/* The ways in which ARPACK can end a search. This program's dnaupd_c comes before the library's. */
#include <dlfcn.h>

#include <arpack.h>

#include "flow/geometries.h"
#include "flow/growth/leading.h"

static int normal_exits;
static a_int forced_code;

/* With so wide a tolerance, ARPACK is content as soon as its basis is full. */
void dnaupd_c(a_int *ido, char const *bmat, a_int n, char const *which, a_int nev, double tol,
              double *resid, a_int ncv, double *v, a_int ldv, a_int *iparam, a_int *ipntr,
              double *workd, double *workl, a_int lworkl, a_int *info)
{
    __typeof__(dnaupd_c) *real;
    *(void **)&real = dlsym(dlopen("libarpack.so.2", RTLD_NOW), "dnaupd_c");
    real(ido, bmat, n, which, nev, fmax(tol, 1e100), resid, ncv, v, ldv, iparam, ipntr, workd,
         workl, lworkl, info);
    normal_exits += *ido == 99 && *info == 0;
    if (forced_code) {
        *ido = 99;
        *info = forced_code;
    }
}

/* Gas between mirrors, on so few nodes that the basis soon fills. */
static silw_status search(leading *found, double *exact_gain, double cfl, silw_error *failure)
{
    static silw_step_gain gains[SILW_DENSE_UNKNOWNS];
    static double mode[2 * SILW_DENSE_UNKNOWNS];
    const formula still = {{uniform_air}, {0}};
    setup s;
    silw_flow *flow;
    tangent map;
    noise start;
    setup_line(&s, air, &still.field, 100);
    s.conditions[0].kind = s.conditions[1].kind = SILW_CONDITION_MIRROR;
    s.method = (silw_flow_method){.order = 3, .cfl = cfl};
    assert_ok(silw_grid_interval(&s.grid, 0, 1, 11, 0.5, 0.5, &error));
    assert_ok(silw_flow_create(&flow, &s.problem, &s.grid, &s.method, &one_thread, &error));
    assert_ok(tangent_init(&map, flow, &error));
    assert_ok(noise_init(&start, &map, 0, &error));
    assert_ok(noise_run(&start, &map, 4, INFINITY, &error));
    *found = (leading){.gains = gains, .mode = mode};
    assert_ok(leading_by_matrix(found, &map, &error));
    *exact_gain = found->gain;
    *found = (leading){.gains = gains, .mode = mode};
    const silw_growth_options options = {.resolution = 1e-5, .max_steps = 100000};
    const silw_status status = leading_by_arnoldi(found, &map, &start, &options, failure);
    arena_clear(&map.memory);
    silw_flow_destroy(flow);
    return status;
}

TEST(a_normal_exit_is_no_failure)
{
    for (int k = 0; k < 8; k++) {
        leading found;
        double gain;
        assert_ok(search(&found, &gain, 0.25 * (k + 1), &error));
        assert_near(found.gain, gain, 1e-6 + 10 * found.error);
        assert_true(gain <= fmax(found.gain + found.error, 1 + found.sure_bound) + 1e-6);
    }
    assert_true(normal_exits > 0);
}

TEST(an_error_of_arpack_is_named)
{
    leading found;
    double gain;
    silw_error error;
    forced_code = -9999;
    assert_int_equal(search(&found, &gain, 1, &error), SILW_ENUMERIC);
    assert_string_equal(error.message, "ARPACK stopped with the code -9999");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_normal_exit_is_no_failure),
        cmocka_unit_test(an_error_of_arpack_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
