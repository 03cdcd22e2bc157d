/* `response` and the sentence of `check`, against closed forms. */
#include "support/program.h"
#include "support/testing.h"

#include <string.h>

#include "questions/result/result.h"

#define EXAMPLE  SILW_SOURCE_DIR "/data/schemes/"
#define CENTRAL2 "-d 2 --family central --side outflow"

static double value_of(const char *key, const char *options)
{
    json_t *root = program_json(0, "response %s", options);
    const double value = number_at(json_at(root, "rows.0"), key);
    json_decref(root);
    return value;
}

TEST(the_error_at_an_inflow)
{
    json_t *root = program_json(0, "response -d 5 -k 2 -a 1 --ca 0.5 --points 8,16,32");
    assert_int_equal(json_array_size(json_at(root, "rows")), 3);
    assert_near(number_at(root, "rows.0.points"), 8, 0);
    assert_near(number_at(root, "rows.0.error"), 3.571908e-3, 1e-9);
    assert_true(json_is_null(json_at(root, "rows.0.reflection")));
    assert_string_at(root, "curves.0.verdict", "stable");
    json_decref(root);
}

/* The central stencil has sin xi = omega. Extrapolation of order p reflects tan(xi / 2)^p, and a
 * ghost of 0 everything. The Lax-Wendroff scheme at CFL 1 is exact. */
TEST(reflections_have_their_closed_forms)
{
    for (int order = 1; order <= 3; order++)
        for (int points = 8; points <= 64; points *= 2) {
            const phrase options =
                phrase_of(CENTRAL2 " --closure-order %d --points %d", order, points);
            const double xi = asin(2 * M_PI / points), phase = xi * points - 2 * M_PI;
            assert_near(value_of("reflection", options.words) / pow(tan(xi / 2), order), 1, 1e-10);
            if (order == 1)
                assert_near(value_of("interior_error", options.words), 2 * fabs(sin(phase / 2)),
                            1e-10);
        }
    assert_near(value_of("reflection", CENTRAL2 " --closure dirichlet --points 16"), 1, 1e-10);
    assert_near(
        value_of("error",
                 "-d 2 --family lax-wendroff --cfl 1 --closure dirichlet --ca 0.25 --points 8"),
        2 * sin(0.75 * M_PI / 8), 1e-10);
}

/* On long waves the error is the error constant times xi^d: here 1e-50, far below a double's. */
TEST(long_waves_give_the_error_constant)
{
    json_t *root = program_json(0, "check -d 13 -k 4 -a 1.6 --ca 0.25 --merit");
    assert_near(value_of("error", "-d 13 -k 4 -a 1.6 --ca 0.25 --points 10000") /
                    pow(2 * M_PI / 10000, 13) / number_at(root, "error_constant"),
                1, 0.01);
    json_decref(root);
}

TEST(the_worst_offset_is_no_better_than_any_other)
{
    const double worst = value_of("error", "-d 5 -k 2 -a 1.02 --points 8");
    const double at = value_of("error_ca", "-d 5 -k 2 -a 1.02 --points 8");
    assert_true(at > 0.05 && at < 0.95);
    for (int i = -3; i <= 3; i++) {
        const phrase options = phrase_of("-d 5 -k 2 -a 1.02 --points 8 --ca %.4f", at + 0.01 * i);
        const double share = value_of("error", options.words) / worst;
        assert_true(i ? share < 1 : fabs(share - 1) < 1e-12);
    }
}

/* With u injected, the one-sided row for p is the central one with a mirror: it is exact. */
TEST(a_wall_reflects_as_the_equation_does)
{
    json_t *root = program_json(0, "response --equation acoustics -d 5 -k 2 -a 1 --points 16,32");
    assert_near(number_at(root, "rows.0.exact_reflection"), 1, 1e-12);
    assert_near(number_at(root, "rows.0.reflection"), 1,
                number_at(root, "rows.0.spurious_reflection"));
    assert_near(log2(number_at(root, "rows.0.spurious_reflection") /
                     number_at(root, "rows.1.spurious_reflection")),
                5, 0.3);
    json_decref(root);
    scratch_write("wall.ini", "[interior]\nfamily = central\norder = 2\n[boundary]\nrow0 = -1 1\n");
    const char *mirror = "--equation acoustics --points 8 --scheme wall.ini";
    assert_near(value_of("reflection", mirror), 1, 1e-12);
    assert_near(value_of("spurious_reflection", mirror), 0, 1e-12);
}

TEST(several_curves_share_one_picture)
{
    json_t *root = program_json(0, "response -d 5 -k 2 -a 0.8,2 --points 16,8 --plot curves.svg "
                                   "--beside \"" EXAMPLE "designed-5.ini," EXAMPLE "sbp42.ini\"");
    assert_int_equal(json_array_size(json_at(root, "rows")), 8);
    assert_string_at(root, "rows.6.curve", "sbp42.ini");
    assert_near(number_at(root, "rows.7.error"),
                value_of("error", "--points 8 --scheme \"" EXAMPLE "sbp42.ini\""), 0);
    assert_non_null(strstr(json_string_value(json_at(root, "warnings.0")), "alpha = 0.8"));
    text picture = scratch_read("curves.svg");
    assert_non_null(strstr(text_string(&picture), "designed-5.ini"));
    text_clear(&picture);
    json_decref(root);
}

TEST(check_names_a_strong_reflection)
{
    json_t *root = program_json(0, "check " CENTRAL2 " --closure-order 1 --time rk4");
    assert_near(number_at(root, "strong_reflection.amplitude"), tan(asin(M_PI / 8) / 2), 1e-10);
    assert_true(json_is_false(json_at(root, "strong_reflection.dies_out")));
    json_decref(root);
    /* The one root that comes back from this outflow is 1 / 2.73. */
    root = program_json(0, "check -d 3 --side outflow --closure dirichlet");
    assert_true(json_is_true(json_at(root, "strong_reflection.dies_out")));
    json_decref(root);
    static const char *const quiet[] = {CENTRAL2, "-d 5 -k 2 -a 1",
                                        "--equation acoustics -d 5 -k 2 -a 1"};
    for (int i = 0; i < COUNT(quiet); i++) {
        root = program_json(0, "check %s", quiet[i]);
        assert_true(json_is_null(json_at(root, "strong_reflection")));
        json_decref(root);
    }
}

TEST(bad_requests_are_refused)
{
    scratch_write("downwind.ini", "[interior]\nfirst = 0\nderivative = -1 1\n");
    program_refuses("amplifies", "response --scheme downwind.ini --closure dirichlet --cfl 0.5");
    program_refuses("--points", "response -d 3 -k 2 -a 1 --points 2");
    program_refuses("--peclet", "response -d 3 -k 2 -a 1 --equation convection-diffusion");
    program_refuses("commas", "response -d 3 -k 2 -a 1 --beside a.ini,");
    program_refuses("none.ini", "response -d 3 -k 2 -a 1 --beside none.ini");
    program_refuses("--beside upwind5-tableau.ini",
                    "response -d 3 -k 2 -a 1 --beside \"" EXAMPLE "upwind5-tableau.ini\"");
    program_refuses("the limit is 16", "response -d 3 -k 2 -a 1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_error_at_an_inflow),
        cmocka_unit_test(reflections_have_their_closed_forms),
        cmocka_unit_test(long_waves_give_the_error_constant),
        cmocka_unit_test(the_worst_offset_is_no_better_than_any_other),
        cmocka_unit_test(a_wall_reflects_as_the_equation_does),
        cmocka_unit_test(several_curves_share_one_picture),
        cmocka_unit_test(check_names_a_strong_reflection),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
