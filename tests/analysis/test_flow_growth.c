/* growth and --problem, as a user runs them. */
#include <string.h>

#include "questions/request/question.h"
#include "support/program.h"
#include "support/testing.h"

#define TUBE SILW_SOURCE_DIR "/data/problems/shock-tube.ini"

/* Just outside the paper's ranges of alpha, and below its k_d; by LAPACK, and by ARPACK. */
TEST(on_a_line_growth_equals_check)
{
    static const char *const rows[] = {"-d 3 -k 2 -a 0.6 --cfl 1.62 --ca 0",
                                       "-d 3 -k 1 -a 1 --cfl 1.62 --ca 0",
                                       "-d 5 -k 2 -a 0.91 --cfl 1.43 --ca 0.418",
                                       "-d 5 -k 2 -a 5.12 --cfl 1.43 --ca 0.704",
                                       "-d 5 -k 1 -a 1 --cfl 1.43 --ca 0",
                                       "-d 5 -k 2 --closure original --cfl 1.43 --ca 0"};
    for (int k = 0; k < COUNT(rows); k++) {
        json_t *check = program_json(1, "check %s", rows[k]);
        json_t *growth = program_json(1, "growth advection -n 80,520 %s", rows[k]);
        assert_near(number_at(growth, "rows.0.max_gain"), number_at(check, "max_gain"), 1e-6);
        assert_near(number_at(growth, "rows.1.max_gain"), number_at(check, "max_gain"), 1e-6);
        assert_string_at(growth, "rows.0.method", "lapack");
        assert_string_at(growth, "rows.1.method", "arpack");
        assert_string_at(growth, "trend", "stays");
        assert_true(json_is_false(json_at(growth, "stable")));
        assert_true(json_is_true(json_at(growth, "confirmed")));
        assert_near(number_at(growth, "rate") * number_at(growth, "dt"),
                    log(number_at(growth, "max_gain")), 1e-12);
        assert_true(number_at(growth, "x") < -0.8);
        json_decref(check);
        json_decref(growth);
    }
}

TEST(a_verdict_comes_with_its_resolution_and_its_status)
{
    json_t *result = program_json(0, "growth channel -d 3 -n 16 --angle 24.6 --mach 0.3");
    assert_true(json_is_true(json_at(result, "stable")) && number_at(result, "max_gain") < 1);
    assert_near(number_at(result, "sure_resolution"), 1e-4, 0);
    assert_near(number_at(result, "settings.mach"), 0.3, 0);
    json_decref(result);
    result = program_json(3, "growth box -d 3 -n 16 --max-steps 300");
    assert_true(json_is_null(json_at(result, "stable")));
    json_decref(result);
}

TEST(the_mode_is_drawn_on_a_line_and_in_the_plane)
{
    static const char *const lines[] = {"advection -k 1 --cfl 1.43", "channel -d 3 -n 16 -a 0.2"};
    for (int k = 0; k < COUNT(lines); k++) {
        program_output run = program_run("growth %s --plot mode.svg", lines[k]);
        assert_that(run.status == 1, "%s", text_string(&run.err));
        text picture = scratch_read("mode.svg");
        assert_non_null(strstr(text_string(&picture), "the mode that grows fastest"));
        text_clear(&picture);
        program_clear(&run);
    }
}

TEST(a_checkpoint_holds_its_problem_and_its_angle)
{
    static const char *const flows[] = {"--problem " TUBE,
                                        "box --variant blast -d 3 -n 16 --angle 33 --t-end 0.2"};
    for (int k = 0; k < COUNT(flows); k++) {
        json_t *whole = program_json(0, "solve %s", flows[k]);
        json_decref(program_json(0, "solve %s --steps 5 --checkpoint part", flows[k]));
        json_t *resumed = program_json(0, "solve --resume part");
        assert_near(number_at(resumed, "mass"), number_at(whole, "mass"), 0);
        assert_near(number_at(resumed, "max_density"), number_at(whole, "max_density"), 0);
        json_decref(whole);
        json_decref(resumed);
    }
    program_refuses("another problem", "solve --resume part --problem " TUBE);
}

TEST(bad_usage_is_refused)
{
    static const char *const cases[][2] = {
        {"growth", "or give --problem FILE"},
        {"growth box --problem " TUBE, "in place of a case"},
        {"growth --problem absent.ini", "absent.ini: it cannot be read"},
        {"growth --problem /dev/zero", "bytes, which is the limit"},
        {"growth box --mach 0.3", "it is for channel"},
        {"solve vortex --angle 3", "it is for box and channel"},
        {"growth box -n 32,16", "must rise"},
        {"growth box --resolution 0", "--resolution"},
        {"growth box --angle 0 -n 560", "at most 1200000 unknowns"}};
    for (int k = 0; k < COUNT(cases); k++)
        program_refuses(cases[k][1], "%s", cases[k][0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_a_line_growth_equals_check),
        cmocka_unit_test(a_verdict_comes_with_its_resolution_and_its_status),
        cmocka_unit_test(the_mode_is_drawn_on_a_line_and_in_the_plane),
        cmocka_unit_test(a_checkpoint_holds_its_problem_and_its_angle),
        cmocka_unit_test(bad_usage_is_refused),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
