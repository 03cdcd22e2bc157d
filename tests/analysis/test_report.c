/* Reports, and a user's words in every output language. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "report/page.h"
#include "support/program.h"
#include "support/testing.h"

#define AWKWARD "it's `touch x` <b>\"a_b\" $HOME.ini"

static void assert_file_holds(const char *path, const char *expected, bool wanted)
{
    text content = scratch_read(path);
    assert_that((strstr(text_string(&content), expected) != NULL) == wanted, "%s: %s %s", path,
                wanted ? "no" : "unwanted", expected);
    text_clear(&content);
}

static void run_quietly(const char *const *argv)
{
    program_output got = program_succeeds(argv);
    program_clear(&got);
}

TEST(a_data_sheet_keeps_an_awkward_name_as_text)
{
    scratch_write(AWKWARD, "[interior]\nfirst = -2\nderivative = 1/6 -1 1/2 1/3\n");
    run_quietly((const char *[]){SILW_PROGRAM, "report", "--scheme", AWKWARD, "-o", "sheet", NULL});
    const char *page = "sheet/index.html";
    assert_file_holds(page, "<h1>Data sheet: it&#39;s `touch x` &lt;b&gt;&quot;a_b&quot; $HOME.ini",
                      true);
    assert_file_holds(page, "<b>", false);
    assert_file_holds(page, "http", false);
    assert_file_holds(page, "[0.61, 10.00]", true);
    assert_file_holds(page, "the WENO trial at", true);
    assert_file_holds(page, "src=\"data:image/png;base64,iVBORw0KGgo", true);
    const char *const names[] = {"gain", "map", "spectrum", "determinant", "response", "verify"};
    assert_int_equal(chdir("sheet"), 0);
    for (int i = 0; i < COUNT(names); i++) {
        char script[32], table[32];
        snprintf(script, sizeof script, "%s.gp", names[i]);
        snprintf(table, sizeof table, "%s.csv", names[i]);
        assert_file_holds("index.html", script, true);
        assert_file_holds(table, ",", true);
        run_quietly((const char *[]){"gnuplot", script, NULL});
    }
    assert_true(access("gain.pdf", F_OK) == 0 && access("x", F_OK) != 0);
    assert_int_equal(chdir(".."), 0);

    run_quietly((const char *[]){SILW_PROGRAM, "gain", "--scheme", AWKWARD, "-k2", "-a1",
                                 "--points=3", "--plot=a.svg", "--format=latex", "-oa.tex", NULL});
    assert_file_holds("a.svg", "it's `touch x` &lt;b>\"a_b\" $HOME.ini", true);
    assert_file_holds(
        "a.tex",
        "it\\textquotesingle{}s \\textasciigrave{}touch x\\textasciigrave{} "
        "\\textless{}b\\textgreater{}\\texttt{\\char34}a\\_b\\texttt{\\char34} \\$HOME.ini",
        true);
    assert_int_not_equal(access("x", F_OK), 0);
}

TEST(every_kind_of_scheme_gets_a_data_sheet)
{
    const char *const schemes[] = {"-d 3 --closure original --cfl 1",
                                   "-d 3 --side outflow",
                                   "-d 3 -k 1 -a 0.3 --ca 0.2",
                                   "-d 3 --cfl 2",
                                   "--scheme " SILW_SOURCE_DIR "/data/schemes/upwind3-rows.ini",
                                   "--scheme " SILW_SOURCE_DIR "/data/schemes/lax-wendroff.ini"};
    for (int i = 0; i < COUNT(schemes); i++) {
        json_decref(program_json(0, "report %s -o sheet%d", schemes[i], i));
        char page[32];
        snprintf(page, sizeof page, "sheet%d/index.html", i);
        assert_file_holds(page, "Ghost weights", true);
    }
    program_refuses("--output", "report -d 3");
    program_refuses("--full", "report -d 3 --full -o sheet");
    program_refuses("not both", "report --quick --full -o paper");
    program_refuses("missing/sheet", "report -o missing/sheet");
}

/* Returns whether the exhibit was kept from before, and leaves the page's body in `body`. */
static bool add_once(text *body, const char *line)
{
    result out;
    result_init(&out);
    page report = {.folder = "resumed", .resumes = true, .out = &out};
    exhibit item = {.name = "gain", .draws = true};
    exhibit_words(&item, "%s", line);
    assert_ok(page_open(&report, &error));
    assert_ok(page_add(&report, &item, NULL, &error));
    const bool kept = json_is_true(json_at(out.rows, "0.kept"));
    text_clear(body);
    text_add(body, "%s", text_string(&report.body));
    page_clear(&report);
    result_clear(&out);
    return kept;
}

TEST(a_finished_exhibit_is_kept_only_while_it_fits)
{
    text first = {0}, second = {0};
    assert_false(add_once(&first, "gain -d 3 -k 2 -a 1 --points 3"));
    assert_true(add_once(&second, "gain -d 3 -k 2 -a 1 --points 3"));
    assert_string_equal(text_string(&first), text_string(&second));
    assert_false(add_once(&second, "gain -d 3 -k 2 -a 2 --points 3"));
    assert_int_equal(remove("resumed/gain.csv"), 0);
    assert_false(add_once(&second, "gain -d 3 -k 2 -a 2 --points 3"));
    text_clear(&first);
    text_clear(&second);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_data_sheet_keeps_an_awkward_name_as_text),
        cmocka_unit_test(every_kind_of_scheme_gets_a_data_sheet),
        cmocka_unit_test(a_finished_exhibit_is_kept_only_while_it_fits),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
