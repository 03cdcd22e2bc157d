/* The exported source is compiled and run, and must give the library's weights. */
#include <stdio.h>
#include <string.h>

#include <silw/scheme_file.h>

#include "output/file.h"
#include "questions/result/result.h"
#include "support/program.h"
#include "support/testing.h"

/* Of a function of C_a, relative to the largest weight in the row. Constants must be equal. */
#define ACCURACY 1e-14

#define ANY (-1.0)

static const struct {
    silw_closure closure;
    double offset;
    const char *file; /* for ghost rows; the closure then gives only their shape */
} cases[] = {
    {{SILW_CLOSURE_NEW, 3, 2, 1, 2, NULL}, 0.5},
    {{SILW_CLOSURE_NEW, 31, 9, 1.3, 16, NULL}, 0.123},
    {{SILW_CLOSURE_EXTRAPOLATION, 5, 0, 0, 3, NULL}, ANY},
    {{SILW_CLOSURE_DIRICHLET, 1, 1, 0, 1, NULL}, ANY},
    {{SILW_CLOSURE_NEW, 5, 2, 2, 3, NULL}, ANY},
    {{SILW_CLOSURE_NEW, 13, 4, 1.75, 7, NULL}, ANY},
    {{SILW_CLOSURE_NEW, 13, 4, 0.01, 7, NULL}, ANY},
    {{SILW_CLOSURE_NEW, 19, 7, 1.5, 10, NULL}, ANY},
    {{SILW_CLOSURE_ORIGINAL, 13, 6, 0, 7, NULL}, ANY},
    {{SILW_CLOSURE_ILW, 2, 2, 0, 1, NULL}, ANY},
    {{SILW_CLOSURE_EXPLICIT, 8, 1, 0, 3, NULL},
     0.3,
     SILW_SOURCE_DIR "/data/schemes/designed-5.ini"},
    {{SILW_CLOSURE_EXPLICIT, 16, 3, 0, 7, NULL},
     ANY,
     SILW_SOURCE_DIR "/data/schemes/designed-13.ini"},
    {{SILW_CLOSURE_EXPLICIT, 4, 1, 0, 2, NULL}, ANY, SILW_SOURCE_DIR "/tests/design/pieces.ini"},
};

/* Binary fractions, so that every language and the library mean the same number. */
static const double offsets[] = {0, 0x1p-20, 0.125, 0.421875, 0.5, 0.875, 1 - 0x1p-20};

/* A program that prints each case's interior weights and then its boundary weights, by rows. In a
 * pattern @ is the name of the case, ~ the offset, and G, J and K count its ghosts, nodes and
 * derivatives. */
typedef struct {
    const char *format, *file, *driver;
    const char *head, *import, *middle, *tail;
    const char *call, *show_interior, *show_boundary;
    const char *const *build, *const *run;
} toolchain;

static void add_pattern(text *out, const char *pattern, int index, double offset)
{
    const silw_closure *closure = &cases[index].closure;
    for (const char *c = pattern; *c; c++) {
        const char *count = strchr("GJK", *c);
        if (*c == '@')
            text_add(out, "case%d", index);
        else if (*c == '~')
            text_add(out, "%.20f", offset);
        else if (count)
            text_add(out, "%d",
                     *c == 'G'   ? closure->ghosts
                     : *c == 'J' ? closure->order
                                 : closure->kd);
        else
            text_add_bytes(out, c, 1);
    }
}

static bool is_function(int index)
{
    return cases[index].offset == ANY && cases[index].closure.kd && cases[index].closure.order > 1;
}

static void export_case(const toolchain *with, int index)
{
    const silw_closure *closure = &cases[index].closure;
    text more = {0};
    if (cases[index].offset != ANY)
        text_add(&more, " --ca %g", cases[index].offset);
    if (closure->kind == SILW_CLOSURE_NEW || closure->kind == SILW_CLOSURE_ORIGINAL)
        text_add(&more, " -k %d", closure->kd);
    if (closure->kind == SILW_CLOSURE_NEW)
        text_add(&more, " -a %g", closure->alpha);
    if (cases[index].file)
        text_add(&more, " --scheme \"%s\"", cases[index].file);
    else
        text_add(&more, " -d 1 --closure %s --closure-order %d", silw_closure_name(closure->kind),
                 closure->order);
    add_pattern(&more, " --name @ -o ", index, 0);
    add_pattern(&more, with->file, index, 0);
    program_output output = program_run("ghosts --ghosts %d --format %s%s", closure->ghosts,
                                        with->format, text_string(&more));
    assert_that(output.status == 0, "%s", text_string(&output.err));
    program_clear(&output);
    text_clear(&more);
}

static void write_driver(const toolchain *with)
{
    text source = {0};
    text_add(&source, "%s", with->head);
    for (int i = 0; i < COUNT(cases); i++)
        add_pattern(&source, with->import, i, 0);
    text_add(&source, "%s", with->middle);
    for (int i = 0; i < COUNT(cases); i++) {
        for (int n = 0; is_function(i) && n < COUNT(offsets); n++)
            add_pattern(&source, with->call, i, offsets[n]);
        if (!is_function(i))
            add_pattern(&source, with->show_interior, i, 0);
        if (!is_function(i) && cases[i].closure.kd)
            add_pattern(&source, with->show_boundary, i, 0);
    }
    text_add(&source, "%s", with->tail);
    assert_ok(file_write(with->driver, &source, &error));
    text_clear(&source);
}

/* Reads a row from *printed. Returns its error, over the largest weight. */
static double row_error(char **printed, const double *weights, int count)
{
    double error = 0, largest = 0;
    for (int j = 0; j < count; j++) {
        const char *before = *printed;
        const double value = strtod(before, printed);
        assert_that(*printed != before && isfinite(value), "no number at '%.40s'", before);
        error = fmax(error, fabs(value - weights[j]));
        largest = fmax(largest, fabs(weights[j]));
    }
    return error == 0 ? 0 : error / largest;
}

static double case_error(char **printed, int index, double offset)
{
    silw_weights weights;
    silw_scheme_file file = {.closure = cases[index].closure};
    if (cases[index].file)
        assert_ok(silw_scheme_file_read(&file, cases[index].file, &error));
    assert_ok(silw_closure_weights(&weights, &file.closure, offset, &error));
    silw_scheme_file_clear(&file);
    double worst = 0;
    for (int p = 0; p < weights.ghosts; p++)
        worst = fmax(worst, row_error(printed, weights.interior[p], weights.nodes));
    for (int p = 0; p < weights.ghosts; p++)
        worst = fmax(worst, row_error(printed, weights.boundary[p], weights.derivatives));
    return worst;
}

static void assert_gives_the_weights(const toolchain *with)
{
    for (int i = 0; i < COUNT(cases); i++)
        export_case(with, i);
    write_driver(with);
    if (with->build) {
        program_output built = program_succeeds(with->build);
        program_clear(&built);
    }
    program_output output = program_succeeds(with->run);
    char *printed = output.out.data;
    double worst = 0;
    for (int i = 0; i < COUNT(cases); i++)
        for (int n = 0; n < (is_function(i) ? COUNT(offsets) : 1); n++) {
            const double offset = is_function(i) ? offsets[n] : fmax(cases[i].offset, 0);
            const double error = case_error(&printed, i, offset);
            assert_that(error <= (is_function(i) ? ACCURACY : 0),
                        "case %d is off by %g at C_a = %g", i, error, offset);
            worst = fmax(worst, error);
        }
    assert_string_equal(printed + strspn(printed, " \n"), "");
    print_message("%s: largest error %.1e\n", with->format, worst);
    program_clear(&output);
}

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

TEST(c)
{
    assert_gives_the_weights(&(toolchain){
        .format = "c",
        .file = "@.h",
        .driver = "driver.c",
        .head =
            "#include <stdio.h>\n"
            "#define SHOW(a) for (size_t p = 0; p < sizeof a / sizeof *a; p++) \\\n"
            "  for (size_t j = 0; j < sizeof *a / sizeof **a; j++) printf(\"%a\\n\", a[p][j]);\n",
        .import = "#include \"@.h\"\n",
        .middle = "int main(void) {\n",
        .call = "{ double g[G][J], h[G][K]; @_weights(~, g, h);\nSHOW(g)\nSHOW(h)\n}\n",
        .show_interior = "SHOW(@_interior)\n",
        .show_boundary = "SHOW(@_boundary)\n",
        .tail = "}\n",
        .build = WORDS("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror",
                       "driver.c", "-o", "c_driver"),
        .run = WORDS("./c_driver")});
}

TEST(fortran)
{
    text imports = {0};
    for (int i = 0; i < COUNT(cases); i++)
        add_pattern(&imports, "include '@.f90'\n", i, 0);
    text_add(&imports, "program driver\n");
    assert_gives_the_weights(&(toolchain){
        .format = "fortran",
        .file = "@.f90",
        .driver = "driver.f90",
        .head = text_string(&imports),
        .import = "use @_closure\n",
        .middle = "implicit none\n",
        .call = "block\ndouble precision g(G, J), h(G, K)\ncall @_weights(~d0, g, h)\n"
                "print 1, transpose(g), transpose(h)\nend block\n",
        .show_interior = "print 1, transpose(@_interior)\n",
        .show_boundary = "print 1, transpose(@_boundary)\n",
        .tail = "1 format(es26.17e3)\nend program\n",
        .build = WORDS("gfortran", "-std=f2008", "-pedantic", "-Wall", "-Wextra", "-Werror",
                       "-fcheck=bounds", "driver.f90", "-o", "fortran_driver"),
        .run = WORDS("./fortran_driver")});
    text_clear(&imports);
}

TEST(python)
{
    assert_gives_the_weights(
        &(toolchain){.format = "python",
                     .file = "@.py",
                     .driver = "driver.py",
                     .head = "def show(*matrices):\n"
                             "    print(*(w for m in matrices for row in m for w in row))\n",
                     .import = "from @ import *\n",
                     .middle = "",
                     .call = "show(*@_weights(~))\n",
                     .show_interior = "show(@_interior)\n",
                     .show_boundary = "show(@_boundary)\n",
                     .tail = "",
                     .run = WORDS("python3", "-B", "-W", "error", "driver.py")});
}

TEST(matlab_if_octave_is_installed)
{
    program_output found = program_spawn(WORDS("sh", "-c", "command -v octave-cli"));
    const bool installed = found.status == 0;
    program_clear(&found);
    if (!installed)
        skip();
    assert_gives_the_weights(
        &(toolchain){.format = "matlab",
                     .file = "@_weights.m",
                     .driver = "driver.m",
                     .head = "warning('error', 'Octave:language-extension');\n",
                     .import = "",
                     .middle = "",
                     .call = "[g, h] = @_weights(~); fprintf('%.17g\\n', g.', h.');\n",
                     .show_interior = "[g, h] = @_weights(); fprintf('%.17g\\n', g.');\n",
                     .show_boundary = "fprintf('%.17g\\n', h.');\n",
                     .tail = "",
                     .run = WORDS("octave-cli", "--norc", "--no-history", "driver.m")});
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(c), cmocka_unit_test(fortran),
                                       cmocka_unit_test(python),
                                       cmocka_unit_test(matlab_if_octave_is_installed)};
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
