/* Scheme files through the program. */
#include <stdbool.h>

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

/* The result of `check`, for a file that starts with `equation`. */
static json_t *check_with(const char *equation, const char *rest, const char *options)
{
    text file = {0};
    text_add(&file, "[equation]\n%s\n%s", equation, rest);
    scratch_write("x.ini", text_string(&file));
    text_clear(&file);
    program_output run = program_run("check --scheme x.ini --ca 1/2 --format json %s", options);
    assert_that(run.status < 2, "%s", text_string(&run.err));
    json_t *found = json_loads(text_string(&run.out), 0, NULL);
    assert_non_null(found);
    json_object_del(found, "command_line");
    program_clear(&run);
    return found;
}

TEST(an_option_is_the_same_as_its_key_in_the_equation)
{
    static const char ghosts[] =
        "[interior]\nfamily = central\norder = 4\n[boundary]\nghost1 = -1\nghost2 = 0 -1\n";
    static const char named[] = "[interior]\norder = 3\n[boundary]\nclosure = ilw\n";
    /* The keys in full, the keys beside the options, the options, and the rest of the file. */
    static const char *const cases[][4] = {
        {"name = diffusion", "", "--equation diffusion", ghosts},
        {"name = diffusion\ncondition = neumann", "\ncondition = neumann", "--equation diffusion",
         "[interior]\nfirst = -1\nderivative = 1 -2 1\n[boundary]\nrow0 = -2 2\n"},
        {"name = diffusion", "", "--equation diffusion",
         "[interior]\norder = 2\n[boundary]\nrow0 = 0.999999 -2.000000 1.000000\n"},
        {"name = convection-diffusion\npeclet = 2", "\npeclet = 2",
         "--equation convection-diffusion", ghosts},
        {"name = convection-diffusion\npeclet = 2", "\npeclet = 5",
         "--equation convection-diffusion --peclet 2", ghosts},
        {"name = euler\ncondition = inflow\nmach = 0.3",
         "name = euler\ncondition = wall\nmach = 0.3", "--condition inflow", named},
        {"name = acoustics\nsplitting = lax-friedrichs", "\nsplitting = lax-friedrichs",
         "--equation acoustics", named}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        json_t *keys = check_with(cases[i][0], cases[i][3], "");
        json_t *options = check_with(cases[i][1], cases[i][3], cases[i][2]);
        assert_that(json_equal(keys, options), "%s differs from its keys", cases[i][2]);
        json_decref(keys);
        json_decref(options);
    }
}

TEST(too_many_rows_are_counted)
{
    static const struct {
        const char *key, *cause;
        int first, last;
    } cases[] = {{"row", "there are 33 boundary rows; the limit is 32", 0, 32},
                 {"row", "there are 40 such rows; the limit is 32", 0, 39},
                 {"row", "there are 33 such rows; the limit is 32", 1, 33},
                 {"ghost", "there are 20 such rows; the limit is 16", 1, 20}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        text file = {0};
        text_add(&file, "[boundary]\n");
        for (int n = cases[i].first; n <= cases[i].last; n++)
            text_add(&file, "%s%d = -1 1\n", cases[i].key, n);
        scratch_write("x.ini", text_string(&file));
        text_clear(&file);
        program_refuses(cases[i].cause, "check -d 1 --scheme x.ini");
    }
}

/* Each list is off in its seventh digit, and printed to sixteen. */
TEST(digits_says_how_many_to_believe)
{
    static const struct {
        const char *section, *order;
        int expected;
        bool is_refused;
    } cases[] = {
        {"[time]\na2 = 0.5000000312345678\na3 = -1.000000123456789 2.000000212345678\n"
         "b = 0.1666667412345678 0.6666668175308644 0.1666667412345678\n",
         "accuracy.time", 3, true},
        {"[time]\na1 = 0.5000001234567891\nb = 1.000000312345678\n", "accuracy.time", 2, true},
        {"[interior]\nfirst = -2\nderivative = 0.1666667412345678 -1.000000123456789 "
         "0.5000002312345678 0.3333334412345678\n",
         "accuracy.interior", 3, true},
        {"[boundary]\nrow0 = -1.500000123456789 2.000000412345678 -0.4999999123456789\n"
         "penalty = 2\n",
         "accuracy.closure", 2, false}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const char *options = cases[i].is_refused ? "-d 3 --closure ilw" : "-d 1";
        text file = {0};
        text_add(&file, "%s", cases[i].section);
        scratch_write("x.ini", text_string(&file));
        if (cases[i].is_refused)
            program_refuses("'digits = 6'", "check --scheme x.ini %s", options);
        text_add(&file, "digits = 7\n");
        scratch_write("x.ini", text_string(&file));
        text_clear(&file);
        json_t *found = program_json(0, "check --scheme x.ini --cfl 0.1 %s", options);
        assert_near(number_at(found, cases[i].order), cases[i].expected, 0);
        assert_near(number_at(found, "adjusted.0.size"), 5e-7, 4.9e-7);
        json_decref(found);
        if (cases[i].is_refused)
            program_refuses("read as typed", "check --scheme x.ini --as-typed %s", options);
    }
    scratch_write("x.ini", "[time]\nb = 1.000000000123456\ndigits = 14\n");
    program_refuses("inconsistent", "check -d 1 --closure ilw --scheme x.ini");
    scratch_write("x.ini", "[time]\nb = 1\ndigits = 2\n");
    program_refuses("x.ini:3: 'digits' is 2", "check -d 1 --closure ilw --scheme x.ini");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_built_in_scheme_in_a_file_gives_the_built_in_result),
        cmocka_unit_test(a_mistyped_row_shows_in_the_order),
        cmocka_unit_test(a_conflict_with_the_options_names_the_line),
        cmocka_unit_test(an_option_is_the_same_as_its_key_in_the_equation),
        cmocka_unit_test(too_many_rows_are_counted),
        cmocka_unit_test(digits_says_how_many_to_believe),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
