/* A libFuzzer harness that reads each input as a scheme file and as a problem file.
 * fuzz_file.sh builds and runs it. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <silw/cases.h>
#include <silw/scheme_file.h>

/* Of a sum of weights that were rounded to double, relative to its terms. */
#define SUM_ACCURACY 1e-13

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "not true: %s\n", what);
    abort();
}

static void check_stencil(const silw_stencil *stencil)
{
    const int first = silw_stencil_first(stencil), last = silw_stencil_last(stencil);
    require(first >= -SILW_MAX_REACH && last <= SILW_MAX_REACH, "the stencil is within reach");
    require(silw_stencil_order(stencil) >= 1, "the stencil has an order");
    const bool is_second = silw_model_kind_of(silw_stencil_model(stencil)) == SILW_MODEL_DIFFUSION;
    double w[SILW_MAX_WIDTH], left[SILW_MAX_WIDTH], sum = 0, miss = 0, size = 0;
    silw_stencil_weights(w, stencil, 0.5);
    silw_stencil_left(left, stencil);
    for (int k = first; k <= last; k++) {
        sum += w[k - first];
        miss += (is_second ? k * k / 2.0 : k) * w[k - first] - left[k - first];
        size += (1 + k * k) * fabs(w[k - first]) + fabs(left[k - first]);
    }
    require(fabs(sum) + fabs(miss) <= SUM_ACCURACY * size, "the stencil is consistent");
}

static void check_integrator(const silw_integrator *integrator)
{
    double z[SILW_MAX_STAGES + 1];
    const int degree = silw_integrator_polynomial(z, integrator);
    require(degree < 1 || (z[0] == 1 && z[1] == 1), "a polynomial z is 1 + mu + ...");
    for (int k = 0; k <= degree; k++)
        require(isfinite(z[k]), "z is finite");
}

static void check_rows(const silw_scheme_file *file)
{
    silw_weights weights;
    silw_ghost_accuracy accuracy;
    require(silw_closure_weights(&weights, &file->closure, file->offset, NULL) == SILW_OK &&
                silw_ghost_rows_accuracy(&accuracy, file->rows, file->offset, NULL) == SILW_OK,
            "the rows can be used");
    require(!file->stencil || weights.ghosts >= silw_stencil_reach(file->stencil, SILW_SIDE_INFLOW),
            "there are enough rows");
}

static void check_remarks(const silw_reading *reading, bool as_typed)
{
    const silw_remark *each;
    for (int i = 0; (each = silw_reading_move(reading, i)); i++) {
        require(!as_typed, "nothing is moved in a file that is read as typed");
        bool differs = false;
        for (int j = 0; j < each->count; j++)
            differs |= strcmp(each->typed[j], each->used[j]) != 0;
        require(differs && each->line > 0 && isfinite(each->size), "a move has a line and a size");
    }
    for (int i = 0; (each = silw_reading_warning(reading, i)); i++)
        require(each->line > 0 && !strchr(each->summary, '\n'), "a warning is one line");
}

static void check_refusal(const silw_error *error, bool left_something)
{
    require(strncmp(error->message, "x:", 2) == 0 && !strchr(error->message, '\n'),
            "a refusal is one line that starts with the name");
    require(!left_something, "a refusal leaves nothing");
}

static void read_scheme(const char *bytes, size_t size)
{
    const bool as_typed = size % 4 == 0;
    silw_reading *reading;
    silw_error error;
    if (silw_reading_parse(&reading, bytes, size, "x", as_typed ? SILW_READ_AS_TYPED : 0, &error) !=
        SILW_OK) {
        check_refusal(&error, reading != NULL);
        return;
    }
    const silw_scheme_file *file = silw_reading_file(reading);
    if (file->stencil)
        check_stencil(file->stencil);
    if (file->integrator)
        check_integrator(file->integrator);
    if (file->closure.kind == SILW_CLOSURE_EXPLICIT)
        check_rows(file);
    check_remarks(reading, as_typed);
    silw_reading_destroy(reading);
}

/* A checkpoint holds the file's text, and must get the same problem back from it. */
static void read_problem(const char *bytes, size_t size)
{
    silw_case_info *info, *again;
    silw_error error;
    if (silw_case_file_parse(&info, bytes, size, "x", &error) != SILW_OK) {
        check_refusal(&error, info != NULL);
        return;
    }
    const char *text = silw_case_file_text(info);
    require(silw_case_file_parse(&again, text, strlen(text), "x", NULL) == SILW_OK,
            "the text of a problem can be read");
    const silw_case_options one = silw_case_defaults(info, 0), other = silw_case_defaults(again, 0);
    require(one.n == other.n && one.end_time == other.end_time && one.gamma == other.gamma,
            "the text of a problem has its settings");
    silw_case *made;
    if (silw_case_create(&made, info, &one, NULL) == SILW_OK)
        silw_case_destroy(made);
    silw_case_file_destroy(info);
    silw_case_file_destroy(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    read_scheme((const char *)data, size);
    read_problem((const char *)data, size);
    return 0;
}
