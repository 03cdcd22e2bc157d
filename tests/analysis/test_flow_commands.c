/* solve and converge, as a user runs them. */
#include <stdio.h>
#include <string.h>

#include "cli/words.h"
#include "support/program.h"
#include "support/testing.h"

static json_t *row_from_end(json_t *result, size_t back)
{
    json_t *rows = json_at(result, "rows");
    return json_array_get(rows, json_array_size(rows) - 1 - back);
}

TEST(examples_1_and_2_match_the_paper_at_its_sizes)
{
    static const char *const cases[] = {"density-wave", "density-wave --ca 0.9999", "isentropic"};
    for (int k = 0; k < 2 * COUNT(cases); k++) {
        const int order = k % 2 ? 5 : 3;
        json_t *result = program_json(0, "converge %s -d %d --compare", cases[k / 2], order);
        assert_near(number_at(row_from_end(result, 0), "n"), order == 5 && k < 4 ? 320 : 640, 0);
        assert_true(number_at(row_from_end(result, 0), "order_l1") >= (order == 3 ? 2.8 : 4.7));
        assert_true(json_is_null(json_at(result, "rows.0.order_linf")));
        for (size_t row = 0; row < 5 && order == 5; row++) {
            json_t *one = row_from_end(result, row);
            assert_true(number_at(one, "linf") <= 3 * number_at(one, "paper_linf"));
        }
        json_decref(result);
    }
}

TEST(examples_4_to_6_match_the_paper_on_its_coarse_grids)
{
    static const char *const cases[] = {"disk -n 10,20", "vortex -n 20", "isentropic-square -n 100",
                                        "isentropic-disk -n 100"};
    for (int k = 0; k < COUNT(cases); k++) {
        json_t *result = program_json(0, "converge %s --compare --threads 1", cases[k]);
        assert_true(number_at(result, "rows.0.ratio_linf") <= 5);
        assert_true(number_at(row_from_end(result, 0), "ratio_linf") <= 5);
        json_decref(result);
    }
}

TEST(a_case_with_no_solution_converges_to_a_finer_run)
{
    json_t *result = program_json(0, "converge blast -n 100,200");
    assert_near(number_at(result, "settings.reference"), 800, 0);
    assert_true(number_at(result, "rows.1.order_l1") > 0.5);
    json_decref(result);
    result = program_json(0, "converge double-mach -d 3 -n 10,14 --t-end 0.1");
    assert_true(number_at(result, "rows.1.l1") < number_at(result, "rows.0.l1"));
    json_decref(result);
}

TEST(solve_has_the_promised_keys)
{
    json_t *result = program_json(0, "solve density-wave -n 100 --gamma 5/3 --cb 0.25 --probe 1");
    assert_near(number_at(result, "cells"), 101, 0);
    assert_true(number_at(result, "steps") > 0 && number_at(result, "ns_per_cell_stage") > 0);
    assert_near(number_at(result, "min_density"), 0.8, 1e-3);
    assert_near(number_at(result, "min_pressure"), 2, 1e-9);
    assert_near(number_at(result, "settings.gamma"), 5.0 / 3, 0);
    assert_near(number_at(result, "probe.density"), 1 - 0.2 * sin(1), 1e-3);
    assert_near(number_at(result, "probe.mach"),
                2 / sqrt(10.0 / 3 / number_at(result, "probe.density")), 1e-9);
    assert_true(json_is_true(json_at(result, "linearly_stable")));
    assert_null(json_object_get(result, "warnings"));
    json_decref(result);
}

/* At this CFL number the paper has alpha in [0.92, 5.11], and k_d >= 3 for the original closure. */
TEST(unstable_settings_get_a_warning)
{
    static const struct {
        const char *options;
        bool stable;
    } cases[] = {{"advection --ca 0.42 -a 0.91 --cfl 1.43", false},
                 {"advection --ca 0.42 -a 0.92 --cfl 1.43", true},
                 {"advection --ca 0.5 --cfl max", true},
                 {"advection --cfl 1.44", false},
                 {"blast --ca 0.9 --cb 0.42 -a 0.91 --cfl 1.43", false},
                 {"disk --closure original -k 1 --cfl 1.43", false},
                 {"disk --closure original --cfl 1.43", true}};
    for (int k = 0; k < COUNT(cases); k++) {
        program_output run =
            program_run("solve %s -n 20 --step-power 1 --steps 0", cases[k].options);
        const bool warned = strstr(text_string(&run.err), "linearly unstable");
        assert_that(run.status == 0 && warned != cases[k].stable, "%s: %s", cases[k].options,
                    text_string(&run.err));
        program_clear(&run);
    }
}

/* On a line this alpha is stable. At the sides of this box the flow enters at 80 degrees. */
TEST(oblique_inflow_gets_a_warning)
{
    static const char box[] = "[flow]\nequation = scalar\nlinear = 1 -0.7\ninitial = one\nn = 20\n"
                              "[state one]\nu = 1\n[shape]\nboundary = state one\n"
                              "polygon = (-1, 0) (0, -1) (1, 0) (0, 1)\n";
    FILE *file = fopen("oblique.ini", "w");
    assert_that(file && fputs(box, file) >= 0 && !fclose(file), "cannot write the problem");
    static const char *const options[] = {"-a 0.66", "--tangential fit", ""};
    for (int k = 0; k < COUNT(options); k++) {
        json_t *result =
            program_json(0, "solve --problem oblique.ini --shift 0.01,0 --steps 0 %s", options[k]);
        assert_true(json_is_true(json_at(result, "linearly_stable")) == (k == 2));
        assert_true((json_object_get(result, "warnings") == NULL) == (k == 2));
        json_decref(result);
    }
}

TEST(a_checkpoint_keeps_the_source_of_tangential_derivatives)
{
    json_t *whole = program_json(0, "solve disk -n 12 --steps 6 --tangential fit");
    json_t *usual = program_json(0, "solve disk -n 12 --steps 6");
    json_decref(program_json(0, "solve disk -n 12 --steps 3 --tangential fit --checkpoint half"));
    json_t *resumed = program_json(0, "solve --resume half --steps 3");
    assert_near(number_at(resumed, "l1"), number_at(whole, "l1"), 0);
    assert_true(number_at(usual, "l1") != number_at(whole, "l1"));
    program_refuses("tangential = fit", "solve --resume half --tangential data");
    program_refuses("it is for the plane", "solve advection --tangential data");
    json_decref(whole);
    json_decref(usual);
    json_decref(resumed);
}

TEST(a_breakdown_has_status_3_with_the_place_and_time)
{
    program_output run = program_run("solve double-mach -n 16 --cfl 4 -o never.txt");
    assert_int_equal(run.status, 3);
    assert_non_null(strstr(text_string(&run.err), ", y = "));
    assert_non_null(strstr(text_string(&run.err), ", t = "));
    assert_null(fopen("never.txt", "r"));
    program_clear(&run);
}

TEST(csv_holds_the_solution_at_every_node)
{
    program_output run = program_run("solve disk -n 10 --t-end 0.1 --format csv");
    const char *heading = "x,y,u,error\n";
    assert_memory_equal(text_string(&run.out), heading, strlen(heading));
    int count = 0;
    for (char *c = run.out.data + strlen(heading); *c; count++) {
        double v[4];
        for (int k = 0; k < 4; k++, c++)
            v[k] = strtod(c, &c);
        assert_true(v[0] * v[0] + v[1] * v[1] < 0.5 && fabs(v[3]) < 0.01);
        assert_near(v[2] - v[3], 0.25 + 0.5 * sin(M_PI * (v[0] + v[1] - 0.2)), 1e-14);
    }
    int inside = 0;
    for (int i = -15; i <= 15; i += 2)
        for (int j = -15; j <= 15; j += 2)
            inside += i * i + j * j < 200;
    assert_int_equal(count, inside);
    program_clear(&run);
}

static uint64_t take_bits(const char **at, int size)
{
    uint64_t bits = 0;
    for (int k = 0; k < size; k++)
        bits = bits << 8 | (unsigned char)*(*at)++;
    return bits;
}

static double take_double(const char **at)
{
    const uint64_t bits = take_bits(at, 8);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static void take_words(const char **at, const char *words)
{
    assert_memory_equal(*at, words, strlen(words));
    *at += strlen(words);
}

TEST(vtk_holds_the_grid_and_the_fields)
{
    enum { N = 12, POINTS = N * N, CELLS = (N - 1) * (N - 1) };
    program_output run = program_run("solve vortex -n %d --steps 0 --format vtk", N);
    const char *at = text_string(&run.out);
    double x[POINTS], y[POINTS];
    take_words(&at, "# vtk DataFile Version 3.0\nsilw vortex, t = 0\nBINARY\n"
                    "DATASET UNSTRUCTURED_GRID\nPOINTS 144 double\n");
    for (int k = 0; k < POINTS; k++, at += 8) {
        x[k] = take_double(&at);
        y[k] = take_double(&at);
    }
    take_words(&at, "\nCELLS 121 605\n");
    for (int k = 0; k < CELLS; k++) {
        uint64_t c[5];
        for (int m = 0; m < 5; m++)
            assert_true((c[m] = take_bits(&at, 4)) < POINTS);
        const double twice_area =
            (x[c[3]] - x[c[1]]) * (y[c[4]] - y[c[2]]) - (y[c[3]] - y[c[1]]) * (x[c[4]] - x[c[2]]);
        assert_near(twice_area, 2 * pow(1.5 / N, 2), 1e-14);
    }
    take_words(&at, "\nCELL_TYPES 121\n");
    at += 4L * CELLS;
    take_words(&at, "\nPOINT_DATA 144\nSCALARS density double 1\nLOOKUP_TABLE default\n");
    at += 8L * POINTS;
    take_words(&at, "\nVECTORS velocity double\n");
    for (int k = 0; k < POINTS; k++, at += 8) {
        const double swirl = 2.5 / M_PI * exp((1 - x[k] * x[k] - y[k] * y[k]) / 2);
        assert_near(take_double(&at), 1 - swirl * y[k], 1e-14);
        assert_near(take_double(&at), 1 + swirl * x[k], 1e-14);
    }
    take_words(&at, "\nSCALARS pressure");
    program_clear(&run);
}

/* At t = 0 the vortex has circles for contours: the temperature is a Gaussian. */
TEST(contours_lie_on_their_levels)
{
    const char *argv[] = {"solve", "vortex", "--steps=0", "--rotate=20", "--contours=7"};
    result out;
    result_init(&out);
    assert_ok(words_ask(&out, COUNT(argv), argv, &(silw_execution){0}, &error));
    assert_true(json_array_size(out.rows) > 200);
    json_t *before = NULL;
    for (size_t k = 0; k < json_array_size(out.rows); k++) {
        json_t *row = json_array_get(out.rows, k);
        const double x = number_at(row, "x"), y = number_at(row, "y");
        const double temperature = 1 - 25 / (28 * M_PI * M_PI) * exp(1 - x * x - y * y);
        assert_near(number_at(row, "level"), pow(temperature, 2.5), 3e-4);
        if (before && number_at(before, "curve") == number_at(row, "curve"))
            assert_true(hypot(x - number_at(before, "x"), y - number_at(before, "y")) < 0.054);
        before = row;
    }
    /* One line for each circle, or for each arc of it between the sides of the square. */
    assert_in_range((int)number_at(before, "curve"), 7, 12);
    result_clear(&out);
}

TEST(every_picture_is_drawn)
{
    static const struct {
        const char *command, *label;
    } cases[] = {
        {"solve blast -n 50 --reference 100", "reference"},
        {"solve burgers --variant shock-in --field error --window -1,0", "error"},
        {"solve cylinder -n 6 --t-end 1 --field mach --streamlines 5", "Mach number"},
        {"solve double-mach -n 12 --rotate 30 --window 2,2.8,-0.1,0.5 --contour-range 2:20",
         "30 contours from 2 to 20"},
        {"solve disk -n 10 --steps 0 --field mesh", "ghost"},
        {"converge isentropic -n 40,80 --compare", "published"}};
    for (int k = 0; k < COUNT(cases); k++) {
        json_decref(program_json(0, "%s --plot picture.svg", cases[k].command));
        text picture = scratch_read("picture.svg");
        assert_that(strstr(text_string(&picture), cases[k].label), "%s", cases[k].command);
        text_clear(&picture);
    }
}

TEST(bad_usage_is_refused)
{
    static const char *const cases[][2] = {
        {"solve", "a case is needed"},
        {"solve sod", "choose from advection"},
        {"solve blast -d 4", "choose from 3, 5"},
        {"solve blast --closure dirichlet", "choose from new, original, ilw"},
        {"solve blast --closure ilw", "k_d must be 1 to 3"},
        {"solve blast --ca 1", "[0, 1)"},
        {"solve blast -n 3", "too thin"},
        {"solve blast --variant mirror --ca 0.2", "--ca does not apply"},
        {"solve blast --shift 0.1,0.1", "--shift does not apply"},
        {"solve blast --contours 5", "for a case in the plane"},
        {"solve blast --field error", "choose from density"},
        {"solve blast --probe 2", "outside the domain"},
        {"solve blast --reference 100 --steps 3", "leave out --steps"},
        {"solve disk --gamma 1.4", "--gamma does not apply"},
        {"solve disk --shift 0.5", "takes 2 numbers"},
        {"solve disk --aspect 2 -a 0.2", "alpha must be in"},
        {"solve disk --window 2,3,0,1", "--window"},
        {"solve disk -n 100000", "the limit is"},
        {"solve isentropic --gamma 1.4", "gamma = 3"},
        {"solve isentropic --t-end 6", "breaks"},
        {"converge disk -n 20,10", "must rise"},
        {"converge disk -n 10,100000", "the limit is"},
        {"converge blast --compare", "no error table for blast"},
        {"converge isentropic --ca 0.5 --compare", "these offsets"},
        {"converge blast -n 100 --reference 100", "--reference"}};
    for (int k = 0; k < COUNT(cases); k++)
        program_refuses(cases[k][1], "%s", cases[k][0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(examples_1_and_2_match_the_paper_at_its_sizes),
        cmocka_unit_test(examples_4_to_6_match_the_paper_on_its_coarse_grids),
        cmocka_unit_test(a_case_with_no_solution_converges_to_a_finer_run),
        cmocka_unit_test(solve_has_the_promised_keys),
        cmocka_unit_test(unstable_settings_get_a_warning),
        cmocka_unit_test(oblique_inflow_gets_a_warning),
        cmocka_unit_test(a_checkpoint_keeps_the_source_of_tangential_derivatives),
        cmocka_unit_test(a_breakdown_has_status_3_with_the_place_and_time),
        cmocka_unit_test(csv_holds_the_solution_at_every_node),
        cmocka_unit_test(vtk_holds_the_grid_and_the_fields),
        cmocka_unit_test(contours_lie_on_their_levels),
        cmocka_unit_test(every_picture_is_drawn),
        cmocka_unit_test(bad_usage_is_refused),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
