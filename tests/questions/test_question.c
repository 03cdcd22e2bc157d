/* The core interface gives what the program prints. */
#include <math.h>
#include <string.h>

#include <silw/question.h>

#include "support/program.h"
#include "support/testing.h"

/* `options` holds keywords and values in turn, and ends with NULL. */
static silw_status ask(silw_result **out, const char *name, const char *const *options,
                       const silw_execution *execution, silw_error *cause)
{
    silw_request *asked;
    assert_ok(silw_request_create(&asked, name, &error));
    for (; *options; options += 2)
        assert_ok(silw_request_set(asked, options[0], options[1], &error));
    const silw_status status = silw_ask(out, asked, execution, cause);
    silw_request_destroy(asked);
    return status;
}

#define PAIRS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void assert_printed(const char *ours, const char *line)
{
    program_output theirs = program_run("%s", line);
    assert_string_equal(ours, text_string(&theirs.out));
    program_clear(&theirs);
}

TEST(a_result_is_that_of_the_program)
{
    silw_result *found;
    assert_ok(ask(&found, "check",
                  PAIRS("d", "3", "kd", "2", "alpha", "1/2", "ca", "0.01", "merit", "true",
                        "both_ends", "false"),
                  NULL, &error));
    assert_printed(silw_result_text(found, false, NULL),
                   "check -d 3 -k 2 -a 1/2 --ca 0.01 --merit");
    assert_printed(silw_result_text(found, true, NULL),
                   "check -d 3 -k 2 -a 1/2 --ca 0.01 --merit --format json");
    assert_string_equal(silw_result_string(found, "verdict"), "unstable");
    assert_true(silw_result_number(found, "stable") == 0 &&
                silw_result_number(found, "modes.0.gain") > 1);
    assert_true(isinf(silw_result_number(found, "kreiss_constant")));
    assert_true(isnan(silw_result_number(found, "modes.99.gain")) &&
                isnan(silw_result_number(found, "verdict")));
    assert_null(silw_result_string(found, "verdict.x"));
    silw_result_destroy(found);

    assert_ok(ask(&found, "solve",
                  PAIRS("case", "burgers", "n", "20", "steps", "1", "format", "csv"), NULL,
                  &error));
    assert_printed(silw_result_text(found, false, NULL),
                   "solve burgers -n 20 --steps 1 --format csv");
    assert_non_null(strstr(silw_result_text(found, true, NULL), "\"steps\": 1,"));
    silw_result_destroy(found);
}

TEST(a_refusal_names_the_keyword)
{
    silw_request *asked;
    silw_error error;
    silw_result *found = (silw_result *)&error; /* not NULL, so that a refusal must clear it */
    assert_int_equal(silw_request_create(&asked, "report", &error), SILW_EDOMAIN);
    assert_ok(silw_request_create(&asked, "scan", &error));
    assert_int_equal(silw_request_set(asked, "plot", "x.png", &error), SILW_EDOMAIN);
    assert_non_null(strstr(error.message, "it takes d, kd"));
    assert_int_equal(silw_request_set(asked, "merit", "1", &error), SILW_EDOMAIN);
    silw_request_destroy(asked);
    assert_int_equal(
        ask(&found, "scan", PAIRS("d", "3", "kd", "2", "alpha_range", "2:1"), NULL, &error),
        SILW_EDOMAIN);
    assert_null(found);
    assert_ptr_equal(strstr(error.message, "alpha_range: '2:1'"), error.message);
}

TEST(a_question_can_be_cancelled)
{
    silw_control *control;
    silw_result *found;
    assert_ok(silw_control_create(&control, NULL, &error));
    silw_control_cancel(control);
    const silw_execution cancelled = {.progress = silw_control_progress(control)};
    assert_int_equal(ask(&found, "table", PAIRS("d", "3,5"), &cancelled, NULL), SILW_ECANCELLED);
    assert_int_equal(ask(&found, "solve", PAIRS("case", "burgers"), &cancelled, NULL),
                     SILW_ECANCELLED);
    silw_control_destroy(control);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_result_is_that_of_the_program),
        cmocka_unit_test(a_refusal_names_the_keyword),
        cmocka_unit_test(a_question_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
