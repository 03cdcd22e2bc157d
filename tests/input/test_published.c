/* Schemes as they are published or pasted, through the program. Each file has its credit. */
#include <string.h>

#include "support/program.h"
#include "support/testing.h"

#define SCHEME "--scheme " SILW_SOURCE_DIR "/tests/input/published/"

TEST(each_has_its_cauchy_limit)
{
    static const struct {
        const char *name;
        int order, moves;
        double limit;
    } cases[] = {
        {"ralston-rk4-as-published", 5, 1, 1.731975},
        {"upwind7-8-digits", 7, 1, 1.243779},
        {"central16-from-numpy-solve", 16, 1, 0.847023},
        {"spiteri-ruuth-ssp54-14-digits", 5, 1, 1.989623},
        {"ssp54-shu-osher", 5, 2, 1.989623},
        {"carpenter-kennedy-2n", 5, 1, 1.994616},
        {"dormand-prince-bhat", 5, 0, 1.791415},
        {"gill-sqrt2", 5, 0, 1.731975},
        {"fortran-kind-suffix", 3, 0, 1.625891},
        {"latex-frac", 3, 0, 1.625891},
        {"matlab-common-denominator", 3, 0, 1.625891},
        {"numpy-array", 3, 0, 1.625891},
        {"hu-lddrk4", 5, 0, 0},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        json_t *root = program_json(0, "cfl " SCHEME "%s.ini", cases[i].name);
        assert_near(number_at(root, "cfl_max"), cases[i].limit, 1e-6);
        assert_near(number_at(root, "settings.order"), cases[i].order, 0);
        assert_int_equal(json_array_size(json_at(root, "adjusted")), cases[i].moves);
        assert_null(json_object_get(root, "warnings"));
        json_decref(root);
    }
}

TEST(each_has_its_verdict_and_its_orders)
{
    static const struct {
        const char *arguments;
        int status, closure, time;
    } cases[] = {
        {"ralston-rk4-as-published.ini -k 2 -a 1.5 --ca 0.5", 0, 5, 4},
        {"carpenter-kennedy-2n.ini -k 2 -a 1.5 --ca 0.5", 0, 5, 4},
        {"ssp54-shu-osher.ini -k 2 -a 1.5 --ca 0.5", 0, 5, 4},
        {"gill-sqrt2.ini -k 2 -a 1.5 --ca 0.5 --as-typed", 0, 5, 4},
        {"ghost-rows-8-digits.ini", 0, 5, 3},
        {"own-c-export-rows.ini", 0, 3, 3},
        {"ghost-rows-thin-space-digit-groups.ini", 0, 3, 3},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        json_t *root = program_json(cases[i].status, "check " SCHEME "%s", cases[i].arguments);
        assert_near(number_at(root, "accuracy.closure"), cases[i].closure, 0);
        assert_near(number_at(root, "accuracy.time"), cases[i].time, 0);
        json_decref(root);
    }
}

TEST(rounding_hides_no_instability_and_no_stable_alpha)
{
    json_t *root = program_json(1, "check -k 2 -a 0.8 --ca 0 " SCHEME "tam-drp7-8-digits.ini");
    assert_near(number_at(root, "accuracy.interior"), 4, 0);
    assert_near(number_at(root, "max_gain"), 1.3094, 1e-4);
    json_decref(root);
    root = program_json(0, "table " SCHEME "upwind7-8-digits.ini");
    assert_near(number_at(root, "rows.0.kd_min"), 2, 0);
    assert_near(number_at(root, "rows.0.alpha.0.0"), 1.34, 1e-9);
    assert_near(number_at(root, "rows.0.alpha.0.1"), 1.99, 1e-9);
    json_decref(root);
}

TEST(rounded_rows_converge_as_the_exact_ones_do)
{
    json_t *root = program_json(0, "verify " SCHEME "ghost-rows-8-digits.ini");
    assert_near(number_at(root, "error_linf"), 8.9e-6, 1e-7);
    json_decref(root);
}

TEST(a_move_is_told_in_every_format)
{
    static const char *const formats[] = {"text", "latex", "markdown", "csv"};
    for (int i = 0; i < 4; i++) {
        program_output run = program_run(
            "check -k 2 -a 1.5 --ca 0 --format %s " SCHEME "upwind7-8-digits.ini", formats[i]);
        assert_non_null(strstr(text_string(i < 3 ? &run.out : &run.err), "up to 3.3e-09"));
        program_clear(&run);
    }
}

TEST(a_proof_names_the_numbers_that_it_is_for)
{
    json_t *root =
        program_json(0, "prove -k 2 -a 1.5 --ca 0 " SCHEME "ralston-rk4-as-published.ini");
    assert_string_at(root, "claim.adjusted.0.section", "time");
    assert_string_at(root, "claim.adjusted.0.used.4", "1/24");
    assert_near(number_at(root, "claim.adjusted.0.size"), 6.6e-9, 1e-10);
    assert_true(json_equal(json_at(root, "claim.adjusted"), json_at(root, "adjusted")));
    json_decref(root);
    root = program_json(1, "prove -k 2 -a 1.5 --as-typed " SCHEME "ralston-rk4-as-published.ini");
    assert_int_equal(json_array_size(json_at(root, "adjusted")), 0);
    json_decref(root);
    root = program_json(0, "cfl --time rk4 " SCHEME "ralston-rk4-as-published.ini");
    assert_int_equal(json_array_size(json_at(root, "adjusted")), 0);
    json_decref(root);
    program_refuses("sum to 0.99999999991",
                    "check -k 2 -a 1 --as-typed " SCHEME "spiteri-ruuth-ssp54-14-digits.ini");
}

TEST(exact_numbers_are_not_moved)
{
    json_t *root =
        program_json(1, "prove -d 5 -k 2 -a 1 --cfl 1.43 " SCHEME "fraction-moved-silently.ini");
    assert_non_null(strstr(json_string_value(json_at(root, "warnings.0")), "nearly met"));
    json_decref(root);
    root = program_json(0, "ghosts -d 1 " SCHEME "ghost-weight-moved-silently.ini");
    assert_string_at(root, "interior.0.1", "5");
    json_decref(root);
}

/* Each line that starts a row of the first matrix is given a key. */
TEST(exported_rows_can_be_pasted)
{
    static const struct {
        const char *format, *before, *row_start, *after;
    } exports[] = {{"c", "_interior[", "    {", "};"},
                   {"python", "_interior =", "    [", "]"},
                   {"julia", "_interior =", "    [", "))"},
                   {"fortran", "_interior(", "    ", "    ]"},
                   {"matlab", "  interior =", "        ", "    ]"}};
    for (size_t i = 0; i < sizeof exports / sizeof exports[0]; i++) {
        program_output run =
            program_run("ghosts -d 7 -k 2 -a 1.5 --ca 0.37 --format %s", exports[i].format);
        const size_t indent = strlen(exports[i].row_start);
        text file = {0};
        text_add(&file, "[boundary]\n");
        const char *line = strstr(text_string(&run.out), exports[i].before);
        assert_non_null(line);
        for (int p = 1; line += strcspn(line, "\n") + 1,
                 strncmp(line, exports[i].after, strlen(exports[i].after)) != 0;) {
            if (strncmp(line, exports[i].row_start, indent) == 0 && line[indent] != ' ')
                text_add(&file, "ghost%d =", p++);
            text_add_bytes(&file, line, strcspn(line, "\n") + 1);
        }
        scratch_write("x.ini", text_string(&file));
        json_t *root = program_json(0, "check -d 7 --scheme x.ini");
        assert_near(number_at(root, "accuracy.closure"), 7, 0);
        json_decref(root);
        text_clear(&file);
        program_clear(&run);
    }
}

TEST(surplus_rows_are_named)
{
    program_refuses("ghost3 and ghost4 are surplus",
                    "check --side outflow " SCHEME "sbp42-rows-typed-as-ghosts.ini");
    json_decref(program_json(0, "ghosts --ghosts 4 " SCHEME "sbp42-rows-typed-as-ghosts.ini"));
    json_t *root = program_json(0, "ghosts --side outflow " SCHEME "own-c-export-rows.ini");
    assert_non_null(strstr(json_string_value(json_at(root, "warnings.0")), "ghost2 is not used"));
    json_decref(root);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_has_its_cauchy_limit),
        cmocka_unit_test(each_has_its_verdict_and_its_orders),
        cmocka_unit_test(rounding_hides_no_instability_and_no_stable_alpha),
        cmocka_unit_test(rounded_rows_converge_as_the_exact_ones_do),
        cmocka_unit_test(a_move_is_told_in_every_format),
        cmocka_unit_test(a_proof_names_the_numbers_that_it_is_for),
        cmocka_unit_test(exact_numbers_are_not_moved),
        cmocka_unit_test(exported_rows_can_be_pasted),
        cmocka_unit_test(surplus_rows_are_named),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
