/* Scheme files through the program. */
#include "support/program.h"
#include "support/testing.h"

#define EXAMPLES SILW_SOURCE_DIR "/data/schemes/"

static void assert_same_at(const char *key, int status, const char *typed, const char *built_in)
{
    json_t *a = program_json(status, "%s", typed), *b = program_json(status, "%s", built_in);
    assert_that(json_equal(json_at(a, key), json_at(b, key)), "%s differs for %s", key, typed);
    json_decref(a);
    json_decref(b);
}

TEST(a_built_in_scheme_in_a_file_gives_the_built_in_result)
{
    assert_same_at("edges", 0, "scan -k 2 --scheme " EXAMPLES "upwind5-tableau.ini",
                   "scan -k 2 -d 5 --time rk4");
    assert_same_at("max_gain", 1, "check -a 0.5 --scheme " EXAMPLES "upwind5-rk4.ini",
                   "check -a 0.5 -d 5 -k 2 --time rk4");
    assert_same_at("cfl_max", 0, "cfl --scheme " EXAMPLES "upwind3-rows.ini", "cfl -d 3");
}

TEST(a_mistyped_row_shows_in_the_order)
{
    scratch_write("x.ini", "[boundary]\nghost1 = 3/32 3/16 -1/32\nghost2 = 27/32 27/16 -9/32\n");
    json_t *right = program_json(0, "check -d 3 --scheme x.ini");
    scratch_write("x.ini", "[boundary]\nghost1 = 3/32 3/16 -1/32\nghost2 = 27/32 27/61 -9/32\n");
    json_t *wrong = program_json(0, "check -d 3 --scheme x.ini");
    assert_near(number_at(right, "accuracy.closure"), 3, 0);
    assert_near(number_at(wrong, "accuracy.closure"), 0, 0);
    json_decref(right);
    json_decref(wrong);
}

TEST(a_conflict_with_the_options_names_the_line)
{
    scratch_write("x.ini", "[boundary]\n\nghost1 = 1\n");
    program_refuses("x.ini:3: the stencil needs 3 ghost rows", "check -d 5 --scheme x.ini");
    program_refuses("x.ini:3: the stencil needs 2", "check -d 5 --side outflow --scheme x.ini");
    scratch_write("x.ini", "[boundary]\nalpha = 1.00000000000000000001\n");
    program_refuses("x.ini:2: the number cannot be held exactly", "prove -d 5 -k 2 --scheme x.ini");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_built_in_scheme_in_a_file_gives_the_built_in_result),
        cmocka_unit_test(a_mistyped_row_shows_in_the_order),
        cmocka_unit_test(a_conflict_with_the_options_names_the_line),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
