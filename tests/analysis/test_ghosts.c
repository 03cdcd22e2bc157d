/* The ghosts command's fractions and refusals. */
#include <string.h>

#include <flint/fmpz.h>

#include <silw/source.h>

#include "base/rational/exact.h"
#include "support/program.h"
#include "support/testing.h"

static void assert_prints(const char *arguments, const char *expected)
{
    program_output output = program_run("ghosts %s", arguments);
    assert_int_equal(output.status, 0);
    assert_that(strstr(text_string(&output.out), expected), "no '%s' in:\n%s", expected,
                text_string(&output.out));
    program_clear(&output);
}

TEST(every_table_format_has_the_fractions)
{
    assert_prints("-d 3 -k 2 -a 1 --ca 0.5", "u[-2]  u[1]  27/16     1.6875");
    assert_prints("-d 3 -k 2 -a 1 --ca 0.5 --format csv", "u[-1],u[2],-1/32,-0.03125\n");
    assert_prints("-d 3 -k 2 -a 1 --ca 0.5 --format latex", "& 27/16 & 1.6875 \\\\");
    assert_prints("-d 3 -k 2 -a 1 --ca 0.5 --format markdown", "| 27/16 | 1.6875 |");
    assert_prints("-d 3 -k 2 -a 1.1 --ca 1/3", "C_a is exactly 1/3.\nalpha is exactly 11/10.");
}

TEST(exactly_means_as_typed)
{
    assert_prints("-d 3 -k 2 -a 1000003/999983 --ca 123457/1000003",
                  "C_a is exactly 123457/1000003.\nalpha is exactly 1000003/999983.");
    assert_prints("-d 3 -k 2 -a 1 --ca 0.50000000000000000001",
                  "exactly 50000000000000000001/100000000000000000000.");
    scratch_write("long.ini", "[boundary]\nca = 123457/1000003\n");
    assert_prints("-d 3 -k 2 -a 1 --scheme long.ini", "C_a is rounded to ");
}

static void add_product(fmpq_t sum, const json_t *weight, const fmpq_t value)
{
    fmpq_t fraction;
    fmpq_init(fraction);
    assert_int_equal(fmpq_set_str(fraction, json_string_value(weight), 10), 0);
    fmpq_addmul(sum, fraction, value);
    fmpq_clear(fraction);
}

/* Whether row p takes x^n / n! to its value at the ghost, exactly. Its b_k is delta_kn. */
static bool is_exact_on(json_t *answer, size_t p, int n)
{
    const json_t *interior = json_array_get(json_at(answer, "interior"), p - 1);
    const json_t *boundary = json_array_get(json_at(answer, "boundary"), p - 1);
    fmpq_t offset, term, sum;
    fmpq_init(offset);
    fmpq_init(term);
    fmpq_init(sum);
    fmpq_set_str(offset, json_string_value(json_at(answer, "ca")), 10);
    for (size_t j = 0; j < json_array_size(interior); j++) {
        fmpq_add_si(term, offset, (slong)j);
        fmpq_pow_si(term, term, n);
        add_product(sum, json_array_get(interior, j), term);
    }
    fmpq_one(term);
    fmpz_fac_ui(fmpq_numref(term), (ulong)n);
    if ((size_t)n < json_array_size(boundary))
        add_product(sum, json_array_get(boundary, (size_t)n), term);
    fmpq_sub_si(term, offset, (slong)p);
    fmpq_pow_si(term, term, n);
    const bool exact = fmpq_equal(sum, term);
    fmpq_clear(offset);
    fmpq_clear(term);
    fmpq_clear(sum);
    return exact;
}

TEST(the_fractions_are_exact_on_polynomials_below_the_order)
{
    static const struct {
        const char *arguments;
        int order;
        size_t ghosts;
    } cases[] = {
        {"-d 13 -k 4 -a 1.75 --ca 0.123", 13, 7},
        {"-d 5 -k 3 --closure original --ca 2/7 --ghosts 4", 5, 4},
        {"-d 3 -k 2 -a 1000003/999983 --ca 123457/1000003", 3, 2},
        {"-d 5 --closure ilw --closure-order 4 --ca 0", 4, 3},
        {"-d 5 --side outflow --ca 0.9", 5, 2},
        {"--family central -d 4 --closure dirichlet --ca 0.9", 1, 2},
        {"--scheme " SILW_SOURCE_DIR "/data/schemes/upwind5-rk4.ini --ca 0.25", 5, 3},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        json_t *answer = program_json(0, "ghosts %s", cases[i].arguments);
        assert_int_equal(json_array_size(json_at(answer, "interior")), cases[i].ghosts);
        for (size_t p = 1; p <= cases[i].ghosts; p++)
            for (int n = 0; n <= cases[i].order; n++)
                assert_that(is_exact_on(answer, p, n) == (n < cases[i].order),
                            "%s: ghost %zu, degree %d", cases[i].arguments, p, n);
        json_decref(answer);
    }
}

TEST(the_example_rows_are_the_built_in_ones)
{
    json_t *typed =
        program_json(0, "ghosts --scheme " SILW_SOURCE_DIR "/data/schemes/upwind3-rows.ini");
    json_t *built_in = program_json(0, "ghosts -d 3 -k 2 -a 1 --ca 1/2");
    assert_true(json_equal(json_at(typed, "interior"), json_at(built_in, "interior")));
    json_decref(typed);
    json_decref(built_in);
}

TEST(bad_requests_are_refused)
{
    program_refuses("--ca is needed", "ghosts -d 3 -k 2 -a 1");
    program_refuses("--ca is needed", "ghosts -d 3 --closure ilw --format json");
    program_refuses("-a is needed", "ghosts -d 3 -k 2 --format c");
    program_refuses("fortran", "ghosts -d 3 -k 2 -a 1 --format cobol");
    program_refuses("--name", "ghosts -d 3 -k 2 -a 1 --format c --name a-b");
    program_refuses("--name", "ghosts -d 3 -k 2 -a 1 --format c --name 1st");
    program_refuses("--ghosts", "ghosts -d 3 -k 2 -a 1 --ca 0 --ghosts 17");
    program_refuses("ghost rows",
                    "ghosts --ghosts 3 --scheme " SILW_SOURCE_DIR "/data/schemes/upwind3-rows.ini");
}

TEST(a_file_name_stays_inside_its_comment)
{
    scratch_write("two\nlines.ini", "[boundary]\nghost1 = 1\n");
    program_output output = program_run("ghosts -d 1 --scheme two\nlines.ini --format python");
    assert_int_equal(output.status, 0);
    assert_non_null(strstr(text_string(&output.out), "lines.ini"));
    assert_null(strstr(text_string(&output.out), "\nlines.ini"));
    program_clear(&output);
}

TEST(the_library_guards_its_own_source)
{
    const silw_closure closure = {.order = 3, .kd = 2, .alpha = 1};
    silw_source_request request = {.language = "python", .title = "two\nlines"};
    char *source;
    assert_ok(silw_source_create(&source, &closure, &request, &error));
    assert_true(strstr(source, "# two?lines.") && strstr(source, "def ghost_weights(ca)"));
    silw_source_destroy(source);
    request = (silw_source_request){
        .language = "c", .has_offset = true, .offset = 0.5, .typed.offset = "1/3"};
    assert_int_equal(silw_source_create(&source, &closure, &request, NULL), SILW_EDOMAIN);
    request = (silw_source_request){.language = "cobol"};
    assert_int_equal(silw_source_create(&source, &closure, &request, NULL), SILW_EDOMAIN);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_table_format_has_the_fractions),
        cmocka_unit_test(exactly_means_as_typed),
        cmocka_unit_test(the_fractions_are_exact_on_polynomials_below_the_order),
        cmocka_unit_test(the_example_rows_are_the_built_in_ones),
        cmocka_unit_test(the_library_guards_its_own_source),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(a_file_name_stays_inside_its_comment),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
