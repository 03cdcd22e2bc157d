/* What the program says about accuracy, an unstable interior and a thin place is true. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/program.h"
#include "support/testing.h"

#define CENTRAL "[interior]\nfamily = central\norder = 2\n"
#define HEAT    "[interior]\nsecond = 1 -2 1\n"
#define NEUMANN "[equation]\ncondition = neumann\nname = diffusion\n" HEAT
#define BOX                                                                                        \
    "[flow]\ninitial = s\nn = 25\n[state s]\ndensity = 1\nvelocity = 0 0\npressure = 1\n"          \
    "[shape]\nrectangle = -1 1 -1 1\nboundary = state s\n[shape]\nflow = outside\n"                \
    "boundary = wall\npolygon ="

/* What was printed, as one line. */
static const char *unwrapped(program_output *run)
{
    for (char *at = run->out.data; at && (at = strchr(at, '\n'));)
        *at = ' ';
    return text_string(&run->out);
}

static void assert_says(const char *line, const char *wanted, const char *unwanted)
{
    program_output run = program_run("%s", line);
    const char *said = unwrapped(&run);
    assert_that(strstr(said, wanted) && !strstr(said, unwanted), "%s\n%s%s", line, said,
                text_string(&run.err));
    program_clear(&run);
}

TEST(accuracy_is_measured_with_the_data_that_a_boundary_has)
{
    static const struct {
        const char *file, *options, *order, *words;
    } cases[] = {
        {CENTRAL "[boundary]\nghost1 = 0", "--side outflow", "closure 0,", "not keep constants"},
        {CENTRAL "[boundary]\nghost1 = 0", "", "closure 2,", "ghost is the boundary value"},
        {CENTRAL "[boundary]\nghost1 = -1", "", "closure 2,", "C_a = 0.5 (inferred)"},
        {CENTRAL "[boundary]\nghost1 = -1", "--side outflow", "closure 0,", "not keep constants"},
        {CENTRAL "[boundary]\nghost1 = 2 -1", "--side outflow", "closure 2,", "exact up to x^1"},
        {CENTRAL "[boundary]\nghost1 = 2 -1", "", "closure 2,", "no boundary condition"},
        {CENTRAL, "--side outflow --closure dirichlet", "closure 0,", "not keep constants"},
        {CENTRAL, "--closure extrapolation", "closure 2,", "no boundary condition"},
        {CENTRAL "[boundary]\nghost1 = 0", "--equation euler --mach 2 --condition outflow",
         "closure 2,", "No wave enters"},
        {CENTRAL "[boundary]\nrow0 = -1 1\npenalty = 0", "", "closure 1,", "no boundary condition"},
        {NEUMANN "[boundary]\nrow0 = 2 -5 4 -1", "", "closure 0,", "no boundary condition"},
        {NEUMANN "[boundary]\nghost1 = 3 -3 1", "", "closure 0,", "no boundary condition"},
        {NEUMANN "[boundary]\nrow0 = -2 2", "", "closure 3,", "node 0 at 0 cells"},
        {HEAT "[boundary]\nghost1 = 1", "", "closure 0,", "Dirichlet data never enter"},
        {HEAT "[boundary]\nghost1 = -1", "", "closure 4,", "node 0 at 0.5 cells"},
        {CENTRAL "[boundary]\nghost1 = 2 -1", "--equation convection-diffusion --peclet 1",
         "closure 0,", "no boundary condition"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        scratch_write("x.ini", cases[i].file);
        program_output run = program_run("check --scheme x.ini --cfl 0.2 %s", cases[i].options);
        const char *said = unwrapped(&run);
        assert_that(strstr(said, cases[i].order) && strstr(said, cases[i].words) &&
                        !strstr(said, "order 33") && !strstr(said, "0.3 cells"),
                    "case %zu:\n%s%s", i, said, text_string(&run.err));
        program_clear(&run);
    }
}

/* For u = 1 the ghost is off by 1. Crank-Nicolson carries that into the grid undamped. */
TEST(an_outflow_is_run_without_data)
{
    scratch_write("x.ini", CENTRAL "[time]\nmethod = crank-nicolson\n[boundary]\nghost1 = 0");
    json_t *merit = program_json(0, "check --scheme x.ini --side outflow --cfl 0.5 --merit");
    assert_near(number_at(merit, "error_constant"), 1, 1e-3);
    json_t *run = program_json(0, "verify --scheme x.ini --side outflow --cfl 0.5");
    assert_true(number_at(run, "error_linf") > 0.1);
    json_decref(merit);
    json_decref(run);
}

TEST(an_amplifying_stencil_gets_no_time_method_as_a_cure)
{
    scratch_write("x.ini", "[interior]\nfirst = 0\nderivative = -1 1");
    assert_says("check --scheme x.ini --closure dirichlet --time exact", "itself amplifies", "rk");
    assert_says("cfl --scheme x.ini --time euler", "itself amplifies", "stays below");
    assert_says("cfl -d 3 --bias 3 --time backward-euler", "itself amplifies", "rk");
}

TEST(a_suggested_time_method_is_stable)
{
    static const char *const schemes[][2] = {{"-d 2 --family central", "euler"},
                                             {"-d 3", "leapfrog"},
                                             {"-d 2 --equation diffusion", "leapfrog"}};
    for (size_t i = 0; i < sizeof schemes / sizeof *schemes; i++) {
        json_t *found = program_json(0, "cfl %s --time %s", schemes[i][0], schemes[i][1]);
        const char *advice = json_string_value(json_at(found, "advice"));
        assert_non_null(strstr(advice, "With rk3"));
        json_t *cured = program_json(0, "cfl %s --time rk3", schemes[i][0]);
        const double cfl = strtod(strstr(advice, "CFL ") + 4, NULL);
        assert_true(cfl > 0 && cfl <= number_at(cured, "cfl_max"));
        assert_true(json_is_null(json_at(cured, "advice")));
        json_decref(found);
        json_decref(cured);
    }
}

/* The place that the refusal of x.ini names after `words`. */
static void read_place(double out[2], const char *words)
{
    program_output run = program_run("solve --problem x.ini");
    const char *at = strstr(text_string(&run.err), words);
    assert_that(at, "%s", text_string(&run.err));
    char *comma;
    out[0] = strtod(at + strlen(words), &comma);
    out[1] = strtod(comma + 1, NULL);
    program_clear(&run);
}

TEST(a_star_is_refused_at_one_of_its_vertices)
{
    for (int spikes = 20; spikes <= 64; spikes += 11) {
        text file = {0};
        text_add(&file, BOX);
        for (int k = 0; k < 2 * spikes; k++) {
            const double radius = k % 2 ? 0.75 : 0.25, angle = M_PI * k / spikes;
            text_add(&file, " %.12f %.12f\n", radius * cos(angle), radius * sin(angle));
        }
        scratch_write("x.ini", text_string(&file));
        text_clear(&file);
        double place[2];
        read_place(place, "the tip at (");
        assert_near(fabs(hypot(place[0], place[1]) - 0.5), 0.25, 1e-5);
    }
}

TEST(the_narrowest_place_is_named)
{
    /* The gap between a plate and the floor is named on the plate. */
    scratch_write("x.ini", BOX " -0.5 -0.9 0.5 -0.9 0.5 -0.88 -0.5 -0.88");
    double place[2];
    read_place(place, "too thin for the grid near (");
    assert_near(place[0], 0, 0.5);
    assert_near(place[1], -0.89, 0.0101);
}

TEST(convection_diffusion_takes_the_nodes_that_the_manual_gives)
{
    for (int order = 3; order <= 4; order++)
        for (int neumann = 0; neumann < 2; neumann++) {
            json_t *found = program_json(0,
                                         "ghosts --equation convection-diffusion --peclet 1 -d %d "
                                         "-k 1 -a 1 --ca 0.3 --condition %s",
                                         order, neumann ? "neumann" : "dirichlet");
            assert_int_equal(json_array_size(json_at(found, "interior.0")),
                             order + order % 2 + neumann);
            json_decref(found);
        }
}

TEST(a_spectrum_tells_s_from_mu)
{
    assert_says("spectrum -d 3 -k 2 -a 1 --ca 0.5 --cfl 1.5 -n 20", "mu = CFL * s, with CFL 1.5",
                "nan");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(accuracy_is_measured_with_the_data_that_a_boundary_has),
        cmocka_unit_test(an_outflow_is_run_without_data),
        cmocka_unit_test(an_amplifying_stencil_gets_no_time_method_as_a_cure),
        cmocka_unit_test(a_suggested_time_method_is_stable),
        cmocka_unit_test(a_star_is_refused_at_one_of_its_vertices),
        cmocka_unit_test(the_narrowest_place_is_named),
        cmocka_unit_test(convection_diffusion_takes_the_nodes_that_the_manual_gives),
        cmocka_unit_test(a_spectrum_tells_s_from_mu),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
