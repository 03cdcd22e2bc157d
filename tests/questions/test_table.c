/* A row of the table from C. Its checks and proofs must be able to disagree. */
#include <string.h>

#include <silw/defaults.h>
#include <silw/ends.h>
#include <silw/table.h>
#include <silw/trial.h>

#include "questions/linear/evidence.h"
#include "support/schemes.h"
#include "support/testing.h"

TEST(the_defaults_alone_give_the_papers_row)
{
    silw_stencil *stencil;
    silw_integrator *integrator;
    assert_ok(silw_stencil_create(&stencil, SILW_FAMILY_UPWIND, 5, SILW_DEFAULT_BIAS, &error));
    assert_ok(silw_integrator_create(&integrator, silw_default_integrator(stencil), &error));
    const double limit = silw_cauchy_limit(stencil, integrator);
    const silw_scheme scheme = {.stencil = stencil,
                                .integrator = integrator,
                                .closure = silw_default_closure(stencil, SILW_SIDE_INFLOW),
                                .cfl = silw_default_cfl(stencil, limit)};
    silw_table_row row;
    double ends[2];
    assert_ok(silw_table_row_create(&row, &scheme, NULL, NULL, NULL, &error));
    assert_true(scheme.cfl == 1.43 && row.minimum.kd == 2 && row.minimum.scan.count == 1);
    assert_true(row.interior_stable && row.confirmed && row.confirmation.count == 8);
    const silw_interval *interval = row.minimum.scan.intervals;
    silw_interval_ends(ends, interval, 0.01);
    assert_true(ends[0] == 0.92 && ends[1] == 5.11);
    assert_true(silw_interval_neighbour(interval, SILW_END_LOWER, 0.01) == 0.91);
    assert_true(silw_interval_neighbour(interval, SILW_END_UPPER, 0.01) == 5.12);
    assert_true(silw_default_cfl_search(stencil, limit, 0).hi == 1.44);
    assert_true(silw_default_axis_end(SILW_AXIS_CFL, limit) == 1.6);
    assert_true(silw_default_cfl(stencil, 0) == SILW_CFL_WITHOUT_LIMIT);
    silw_table_row_clear(&row);
    silw_stencil_destroy(stencil);
    silw_integrator_destroy(integrator);
}

TEST(a_window_gets_a_finer_grid)
{
    silw_interval window = {{.at = 1.23412, .grid = NAN}, {.at = 1.23478, .grid = NAN}};
    double ends[2];
    silw_interval_ends(ends, &window, 0.01);
    assert_true(ends[0] == 1.2342 && ends[1] == 1.2347);
    assert_true(silw_interval_neighbour(&window, SILW_END_UPPER, 0.01) == 1.24);
    window.hi.at = window.lo.at = 1.0 / 3;
    silw_interval_ends(ends, &window, 0.01);
    assert_true(ends[0] == 1.0 / 3 && ends[1] == 1.0 / 3);
}

TEST(a_mode_on_the_unit_circle_decides_an_edge)
{
    specimen it = specimen_paper(3, 2, 1);
    const silw_search search = silw_default_alpha_search(SILW_ALL_OFFSETS);
    silw_scan scan;
    silw_mode mode;
    assert_ok(silw_scan_intervals(&scan, &it.scheme, &search, NULL, &error));
    assert_ok(silw_edge_mode(&mode, &scan.intervals->lo, &it.scheme, &search, NULL, &error));
    assert_near(mode.gain, 1, 1e-4);
    assert_string_equal(silw_edge_cause(&scan.intervals->lo), "boundary mode");
    assert_ok(silw_edge_mode(&mode, &scan.intervals->hi, &it.scheme, &search, NULL, &error));
    assert_true(isnan(mode.gain));
    assert_string_equal(silw_edge_cause(&scan.intervals->hi), "end of the search");
    specimen_clear(&it);
}

TEST(a_wrong_interval_end_is_caught)
{
    specimen it = specimen_paper(3, 2, 1);
    const silw_search search = silw_default_alpha_search(SILW_ALL_OFFSETS);
    const silw_table_options all = {.integrates = true, .proves = true};
    silw_table_row row;
    assert_ok(silw_table_row_create(&row, &it.scheme, &search, &all, NULL, &error));
    assert_true(row.confirmed && row.confirmation.by_time.agreed == 7);
    assert_true(row.certificate.stable && row.certificate.stable_ends && row.certificate.sharp);

    silw_confirmation second;
    silw_certificate proofs;
    row.minimum.scan.intervals[0].lo.grid -= search.step;
    assert_ok(
        silw_confirmation_create(&second, &it.scheme, &search, &row.minimum, true, NULL, &error));
    assert_true(second.by_method.disagreed == 1 && second.by_time.disagreed == 1);
    assert_ok(silw_certificate_create(&proofs, &it.scheme, &search, &row.minimum, 0, NULL, &error));
    assert_true(!proofs.stable && !proofs.stable_ends && proofs.attempts[0].contradicts);

    result out;
    result_init(&out);
    evidence_doubts(&out.notes, &second, 3, search.method);
    evidence_proofs(out.json, &out, &proofs, &it.scheme.closure);
    const char *notes = text_string(&out.notes);
    assert_non_null(strstr(notes, "METHODS DISAGREE at d = 3, k_d = 2, alpha = 0.6, C_a = 0"));
    assert_true(strstr(notes, "PROOF DISAGREES") && out.status == EXIT_UNDECIDED);
    result_clear(&out);
    silw_confirmation_clear(&second);
    silw_certificate_clear(&proofs);
    silw_table_row_clear(&row);
    specimen_clear(&it);
}

TEST(a_trial_measures_the_predicted_growth)
{
    specimen it = specimen_paper(5, 2, 0.8);
    silw_sine_run problem = silw_trial_problem();
    problem.n = 49;
    silw_trial found;
    assert_ok(
        silw_trial_run(&found, &it.scheme, 0.4, SILW_METHOD_HALFLINE, &problem, NULL, &error));
    assert_true(found.measured == SILW_UNSTABLE && !found.is_stable && !found.contradicts);
    assert_near(found.growth.gain, found.predicted, 1e-6);

    const double alphas[] = {0.8, 2}, offset = 0.4;
    double errors[2];
    assert_ok(silw_trial_errors(errors, &it.scheme, alphas, 2, &offset, 1, &problem, NULL, &error));
    assert_true(errors[0] == found.sine.error_linf && errors[0] > 1 && errors[1] < 1e-2);
    assert_int_equal(
        silw_trial_errors(errors, &it.scheme, alphas, 65536, &offset, 65536, &problem, NULL, NULL),
        SILW_ELIMIT);
    specimen_clear(&it);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_defaults_alone_give_the_papers_row),
        cmocka_unit_test(a_window_gets_a_finer_grid),
        cmocka_unit_test(a_mode_on_the_unit_circle_decides_an_edge),
        cmocka_unit_test(a_wrong_interval_end_is_caught),
        cmocka_unit_test(a_trial_measures_the_predicted_growth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
