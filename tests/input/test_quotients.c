/* Quotients of polynomials in ca, against the same files with a number in the place of ca. */
#include <math.h>
#include <string.h>

#include "support/program.h"
#include "support/testing.h"

#define CENTRAL "[interior]\nfamily = central\norder = 2\n[time]\nmethod = rk4\n"
#define UPWIND  "[interior]\norder = 3\n"

/* The second-order cut-cell operator of Sharan, Brady and Livescu (2022). */
#define CUT_CELL                                                                                   \
    CENTRAL "[boundary]\nrow0 = [-2, 1+ca, 1-ca]/(1+ca)\nrow1 = -1, 0, 1\nleft1 = 0, 1+ca\n"       \
            "row2 = 1/(4+ca-ca^2)*[-(1-ca), -(1+ca), 0, 2]\npenalty = 4/(1+ca)\n"

/* Lines through the boundary value and node 1. */
#define GHOSTS "[boundary]\nghost1 = 0, (ca-1)/(1+ca)\nghost2 = 0, (ca-2)*(1+ca)^-1\n"

static const char *const schemes[] = {
    CUT_CELL,
    CENTRAL "[boundary]\nrow0 = -1/(1+1/(1+ca)), 1/(1+1/(1+ca))\nleft0 = 3/(3+ca), ca/(5-ca)\n"
            "row1 = [-1, 0, 1]/(2+ca)\n[outflow]\nghost1 = 2/(2+ca), ca/(2+ca)\n",
    "[interior]\nfamily = compact\norder = 4\n[boundary]\nrow0 = -1, 1\n"
    "penalty = 2/(1+ca), ca/(7+ca)\n",
    UPWIND GHOSTS,
    UPWIND "[boundary]\nghost1 = (ca-1)/ca\nghost2 = (ca-2)/ca\n",
    "[interior]\nfamily = compact\norder = 4\n[boundary]\nghost1 = 0, (ca-1)/(1+ca)\n",
    "[equation]\nname = acoustics\n" UPWIND GHOSTS,
    "[equation]\nname = acoustics\n" CUT_CELL,
    "[equation]\nname = diffusion\n[interior]\norder = 4\n" GHOSTS,
    UPWIND "[boundary]\norder = 2\nkd = 1\ndata1 = 1/(1+ca)\ndata2 = 3/(2+ca)\n"
           "differences1 = ca/(3+ca)\ndifferences2 = 1/7\n",
    UPWIND GHOSTS "[piece2]\nfrom = 1/4\nghost1 = (ca-1)/ca\nghost2 = (ca-2)/ca\n",
};

static void write_with(const char *path, const char *scheme, const char *offset)
{
    text out = {0};
    for (const char *c = scheme; *c; c++)
        if (strncmp(c, "ca", 2) == 0) {
            text_add(&out, "(%s)", offset);
            c++;
        } else {
            text_add(&out, "%c", *c);
        }
    scratch_write(path, text_string(&out));
    text_clear(&out);
}

/* The number of values that were compared. */
static int assert_alike(json_t *a, json_t *b, const char *what)
{
    int count = json_is_number(a) || json_is_string(a);
    assert_that(!json_is_string(a) || json_equal(a, b), "another text: %s", what);
    assert_that(json_is_number(a) == json_is_number(b) && json_array_size(a) == json_array_size(b),
                "another shape: %s", what);
    const double x = json_number_value(a), y = json_number_value(b);
    assert_that(fabs(x - y) <= 1e-6 * fabs(y) + 1e-12, "%.15g, not %.15g: %s", x, y, what);
    for (size_t i = 0; i < json_array_size(a); i++)
        count += assert_alike(json_array_get(a, i), json_array_get(b, i), what);
    const char *key;
    json_t *value;
    json_object_foreach(a, key, value) count += assert_alike(value, json_object_get(b, key), what);
    return count;
}

static void assert_same(const char *command, const char *key, const char *offset, const char *what)
{
    program_output runs[2];
    json_t *results[2];
    for (int i = 0; i < 2; i++) {
        runs[i] = program_run("%s --scheme %s.ini --ca %s --format json", command,
                              i ? "number" : "quotient", offset);
        assert_that(runs[i].status < 2, "%s: %s in\n%s", command, text_string(&runs[i].err), what);
        results[i] = json_loads(text_string(&runs[i].out), 0, NULL);
    }
    assert_that(runs[0].status == runs[1].status, "%s differs for\n%s", command, what);
    if (key)
        assert_true(assert_alike(json_at(results[0], key), json_at(results[1], key), what) > 0);
    for (int i = 0; i < 2; i++) {
        json_decref(results[i]);
        program_clear(runs + i);
    }
}

TEST(a_quotient_is_its_value_at_one_offset)
{
    for (size_t i = 0; i < sizeof schemes / sizeof schemes[0]; i++) {
        const char *offset = i % 2 ? "1/7" : "3/10";
        scratch_write("quotient.ini", schemes[i]);
        write_with("number.ini", schemes[i], offset);
        assert_same("matrix -n 12", "entries", offset, schemes[i]);
        assert_same("check", NULL, offset, schemes[i]);
    }
}

TEST(the_other_commands_take_quotients)
{
    scratch_write("quotient.ini", UPWIND GHOSTS);
    write_with("number.ini", UPWIND GHOSTS, "2/5");
    assert_same("prove", NULL, "2/5", GHOSTS);
    assert_same("verify", "error_linf", "2/5", GHOSTS);
    assert_same("check --merit --cfl 0.5", "merit", "2/5", GHOSTS);
    assert_same("ghosts", "interior", "2/5", GHOSTS);
    json_t *found = program_json(0, "ghosts --scheme quotient.ini --ca 2/5");
    assert_string_at(found, "boundary.0.0", "10/7");
    json_decref(found);
    program_refuses("denominator in C_a", "ghosts --scheme quotient.ini --format c");
}

TEST(verdicts_hold_for_every_offset)
{
    scratch_write("x.ini", CUT_CELL);
    json_decref(program_json(0, "check --scheme x.ini --cfl 2.78"));
    json_decref(program_json(0, "prove --scheme x.ini --cfl 2.7"));
    /* At C_a = 0, u = (1, -1, 0, ...) has s = -1, and RK4 is stable only up to 2.785 there. */
    json_t *found = program_json(1, "check --scheme x.ini --cfl 2.8");
    assert_near(number_at(found, "max_gain"), 1 - 2.8 + 7.84 / 2 - 21.952 / 6 + 61.4656 / 24, 1e-8);
    json_decref(found);
    scratch_write("x.ini", UPWIND GHOSTS);
    json_decref(program_json(0, "check --scheme x.ini --cfl 0.5"));
    json_decref(program_json(0, "prove --scheme x.ini --cfl 0.5"));
    /* Node 0 has s = g - 1, which grows only where g > 1: within 0.001 of C_a = 0.6. */
    const char *const peaks[] = {"[boundary]\nghost1 = 2/(1+10^6*(ca-0.6)^2)\n",
                                 "[boundary]\nghost1 = 0\n[piece2]\nfrom = 1/2\n"
                                 "ghost1 = 2/(1+10^6*(ca-0.6)^2)\n"};
    for (int i = 0; i < 2; i++) {
        scratch_write("x.ini", peaks[i]);
        json_decref(program_json(1, "check -d 1 --scheme x.ini --cfl 0.5"));
        json_decref(program_json(1, "prove -d 1 --scheme x.ini --cfl 0.5"));
        json_decref(program_json(0, "check -d 1 --scheme x.ini --cfl 0.5 --ca 0.602"));
    }
}

TEST(a_pole_is_named)
{
    static const char *const cases[][2] = {
        {"ghost1 = (ca-1)/ca", "ghost1 has a pole at C_a = 0,"},
        {"ghost1 = 1/(2*ca^2-1)^2", "ghost1 has a pole at C_a = 0.70710678,"},
        {"ghost1 = 1/((ca-1)*(ca-0.99999))", "ghost1 has a pole at C_a = 0.99999,"},
        {"row0 = -1, 1\npenalty = 1/(3*ca-1)", "the penalty has a pole at C_a = 0.33333333,"},
        {"row0 = -1, 1\nleft0 = 1/(ca-1/4)", "row of node 0 has a pole at C_a = 0.25,"},
        {"ghost1 = 0\n[piece2]\nfrom = 1/2\nghost1 = 1/((ca-1/4)*(ca-3/4))", "C_a = 0.75,"}};
    static const char *const commands[] = {"check", "gain", "prove", "verify", "check --merit"};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        text file = {0};
        text_add(&file, CENTRAL "[boundary]\n%s\n", cases[i][0]);
        scratch_write("x.ini", text_string(&file));
        text_clear(&file);
        for (size_t c = 0; c < sizeof commands / sizeof commands[0]; c++)
            program_refuses(cases[i][1], "%s --scheme x.ini", commands[c]);
    }
    program_refuses("ghost1 has a pole at C_a = 0.75;", "matrix --scheme x.ini --ca 3/4");
    program_refuses("ghost1 has a pole at C_a = 0.75;", "ghosts --scheme x.ini --ca 3/4");
    scratch_write("x.ini", "[boundary]\nghost1 = (ca^2-1/4)/(ca-1/2)/4\n");
    json_decref(program_json(0, "check -d 1 --scheme x.ini"));
    /* Node 0 has s = g - 1, which grows only within 1e-10 of C_a = 1. */
    scratch_write("x.ini", "[boundary]\nghost1 = 1e-10/(1-ca)\n");
    program_refuses("pole at C_a = 1,", "check -d 1 --cfl 0.5 --scheme x.ini");
    program_refuses("pole at C_a = 1,", "prove -d 1 --cfl 0.5 --scheme x.ini");
    json_decref(program_json(0, "check -d 1 --cfl 0.5 --scheme x.ini --ca 0.999"));
}

TEST(what_is_no_quotient_is_refused)
{
    static const char *const cases[][2] = {
        {"[boundary]\nghost1 = 1/(ca-ca)", "zero denominator"},
        {"[boundary]\nghost1 = (ca-ca)^-1", "zero denominator"},
        {"[boundary]\nghost1 = (1+ca)^(1/2)", "under a root"},
        {"[boundary]\nghost1 = (1+ca)^-65", "degree over 64"},
        {"[boundary]\nghost1 = (1+ca)^-40, (2+ca)^-40", "common denominator"},
        {"[time]\npolynomial = [1 1]/(1+ca)", "only in the entries of rows"},
        {"[boundary]\nalpha = [1]/(1+ca)", "only in the entries of rows"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        scratch_write("x.ini", cases[i][0]);
        program_refuses(cases[i][1], "check -d 1 --scheme x.ini");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quotient_is_its_value_at_one_offset),
        cmocka_unit_test(the_other_commands_take_quotients),
        cmocka_unit_test(verdicts_hold_for_every_offset),
        cmocka_unit_test(a_pole_is_named),
        cmocka_unit_test(what_is_no_quotient_is_refused),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
