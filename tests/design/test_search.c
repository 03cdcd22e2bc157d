#include "support/schemes.h"
#include "support/testing.h"

#include <string.h>

#include <silw/design.h>
#include <silw/merit.h>
#include <silw/scheme_file.h>

#include "design/objective.h"

static const silw_design_request small = {.kd = 1, .nodes = 5, .degree = 1, .growth = 2.5};

static silw_design design(const specimen *it, silw_design_request request,
                          const silw_execution *execution)
{
    silw_design found;
    assert_ok(silw_design_search(&found, &it->scheme, &request, execution, &error));
    return found;
}

/* What a user gets: the text, read back, and judged by the other method. */
static void assert_file_is_stable(const silw_design *found, double cfl)
{
    silw_scheme_file file;
    silw_verdict verdict;
    silw_merit merit;
    assert_ok(silw_scheme_file_parse(&file, found->file, strlen(found->file), "design", &error));
    const silw_scheme scheme = {file.stencil, file.integrator, file.closure, .cfl = cfl};
    assert_true(silw_ghost_rows_purpose(file.rows).cfl == cfl);
    assert_int_equal(silw_closure_pieces(&file.closure), found->request.pieces);
    for (int i = 0; i < 7; i++) {
        silw_weights read, made;
        const silw_closure closure = {.kind = SILW_CLOSURE_EXPLICIT, .rows = found->rows};
        assert_ok(silw_closure_weights(&read, &file.closure, i / 6.01, &error));
        assert_ok(silw_closure_weights(&made, &closure, i / 6.01, &error));
        assert_memory_equal(read.interior, made.interior, sizeof read.interior);
        assert_ok(
            silw_stability_decide(&verdict, &scheme, i / 6.01, SILW_METHOD_DENSE, NULL, &error));
        assert_int_equal(verdict.outcome, SILW_STABLE);
    }
    assert_ok(
        silw_merit_find(&merit, SILW_TRANSIENT_GROWTH, &scheme, SILW_ALL_OFFSETS, NULL, &error));
    assert_true(merit.value <= found->transient_growth * 1.001);
    assert_true(found->transient_growth <= found->request.growth);
    assert_ok(
        silw_merit_find(&merit, SILW_ERROR_CONSTANT, &scheme, SILW_ALL_OFFSETS, NULL, &error));
    assert_near(merit.value / found->error_constant, 1, 1e-6);
    silw_scheme_file_clear(&file);
}

static void assert_gradient(const specimen *it, const wave_band *band)
{
    enum { SIZE = 3 * 4 * 3 };
    fitted_basis basis;
    static objective goal;
    fitted_basis_init(&basis, 5, 1, 8, 3);
    const resolved_scheme scheme = scheme_unchecked(&it->scheme);
    assert_true(objective_init(&goal, &scheme, &basis, band, 0.25, 1, 2, 0, NULL));
    goal.weno.failures[3] = 2;
    assert_int_equal(space_dimension(&goal.space), SIZE);
    assert_non_null(objective_sample(&goal, 0.9, it->scheme.cfl));
    assert_non_null(objective_sample(&goal, 0.4, 0));
    assert_true(objective_add_sonic(&goal, 0.6));
    uint64_t seed = 5;
    for (int round = 0; round < 4; round++) {
        double x[SIZE], gradient[SIZE], moved[2][SIZE], slope = 0;
        goal.aim = (objective_aim){round % 2 ? 0 : 4, 0.1, 1, round >= 2, round == 3};
        for (int i = 0; i < SIZE; i++)
            x[i] = random_uniform(&seed, -0.3, 0.3);
        objective_evaluate(&goal, x, gradient);
        for (int i = 0; i < SIZE; i++) {
            const double step = random_uniform(&seed, -1e-6, 1e-6);
            moved[0][i] = x[i] - step;
            moved[1][i] = x[i] + step;
            slope += 2 * step * gradient[i];
        }
        const double rise =
            objective_evaluate(&goal, moved[1], NULL) - objective_evaluate(&goal, moved[0], NULL);
        assert_near(rise / slope, 1, 1e-4);
    }
    objective_clear(&goal);
    fitted_basis_clear(&basis);
}

TEST(the_gradient_agrees_with_differences)
{
    specimen it = specimen_paper(5, 1, 1);
    const resolved_scheme scheme = scheme_unchecked(&it.scheme);
    wave_band band = {0};
    assert_gradient(&it, &band);
    assert_ok(band_init(&band, &scheme, 8, 32, &error));
    assert_gradient(&it, &band);
    specimen_clear(&it);
}

/* At one offset and one wavelength the stand-in is a 32-norm over the nodes, of which the far ones
 * count once. At order 13 the error is 1e-12 of the wave, and doubles must still find it. */
TEST(the_error_that_is_minimised_is_that_of_the_response)
{
    for (int order = 3; order <= 13; order += 5) {
        specimen it = specimen_paper(order | 1, 1, 1);
        resolved_scheme scheme = scheme_unchecked(&it.scheme);
        const int nodes = order + 3;
        wave_band band;
        fitted_basis basis;
        poly_matrix coefficients;
        static objective goal;
        static const double x[SILW_MAX_GHOSTS * SILW_MAX_NODES];
        fitted_basis_init(&basis, order | 1, 2, nodes, (order | 1) / 2 + 1);
        assert_ok(band_init(&band, &scheme, 32, 32, &error));
        assert_true(objective_init(&goal, &scheme, &basis, &band, 0.75, 0.75, 0, 0, NULL));
        space_round(&coefficients, &goal.space, x, 1e-9);
        it.rows = fitted_rows(&basis, &coefficients);
        it.scheme.closure = (silw_closure){.kind = SILW_CLOSURE_EXPLICIT, .rows = it.rows};
        assert_ok(scheme_resolve(&scheme, &it.scheme, &error));
        double exact;
        assert_ok(band_error(&exact, &band, &(response_query){.scheme = &scheme}, 0.75, 0.75));
        const double ratio =
            (exp(accuracy_evaluate(&goal.error, x, NULL)) - goal.error.floor) / exact;
        assert_true(ratio > 0.999 && ratio < pow(nodes + 1, 1.0 / 32));
        poly_matrix_clear(&coefficients);
        objective_clear(&goal);
        fitted_basis_clear(&basis);
        specimen_clear(&it);
    }
}

TEST(third_order_needs_no_derivative_with_any_number_of_threads)
{
    specimen it = specimen_paper(3, 1, 1);
    silw_design_request request = small;
    request.kd = 0;
    silw_design one = design(&it, request, &(silw_execution){.threads = 1});
    silw_design two = design(&it, request, &(silw_execution){.threads = 2});
    assert_true(one.found && !one.stopped);
    assert_int_equal(one.request.kd, 1);
    assert_true(one.error_constant < 0.2);
    assert_string_equal(one.file, two.file);
    assert_file_is_stable(&one, 1.62);
    silw_design_clear(&one);
    silw_design_clear(&two);
    specimen_clear(&it);
}

typedef struct {
    silw_progress base;
    silw_control *control;
    double last, stop_at;
} stopper;

static void watch(silw_progress *base, double done)
{
    stopper *self = (stopper *)base;
    assert_true(done >= self->last && done <= 1);
    self->last = done;
    if (done > self->stop_at)
        silw_control_cancel(self->control);
}

static silw_design cancelled_at(const specimen *it, silw_design_request request, double done)
{
    stopper observer = {{watch}, .stop_at = done};
    assert_ok(silw_control_create(&observer.control, &observer.base, &error));
    const silw_design found =
        design(it, request, &(silw_execution){.progress = silw_control_progress(observer.control)});
    silw_control_destroy(observer.control);
    assert_true(found.stopped);
    return found;
}

/* Past 0.4 of the progress, every piece has a closure. */
TEST(a_cancelled_search_keeps_its_best_so_far)
{
    specimen it = specimen_of(SILW_FAMILY_UPWIND, 3, 1, "backward-euler");
    it.scheme.cfl = 2;
    silw_design_request request = small;
    request.pieces = 2;
    request.growth = 4;
    silw_design late = cancelled_at(&it, request, 0.4), early = cancelled_at(&it, request, 0);
    assert_true(late.found);
    assert_int_equal(late.request.pieces, 2);
    assert_file_is_stable(&late, it.scheme.cfl);
    assert_false(early.found);
    assert_null(early.file);
    silw_design_clear(&late);
    silw_design_clear(&early);
    specimen_clear(&it);
}

TEST(too_few_nodes_give_none_and_no_error)
{
    specimen it = specimen_paper(7, 1, 1);
    silw_design found = design(&it, (silw_design_request){.kd = 1, .nodes = 7}, NULL);
    assert_false(found.found || found.stopped || found.rows);
    silw_design_clear(&found);
    specimen_clear(&it);
}

TEST(bad_requests_are_refused)
{
    const silw_design_request bad[] = {{.kd = 4},     {.kd = -1},      {.nodes = 2},
                                       {.nodes = 33}, {.degree = 7},   {.pieces = 9},
                                       {.growth = 1}, {.growth = NAN}, {.time_limit = -1}};
    specimen it = specimen_paper(3, 1, 1);
    silw_design found;
    for (size_t i = 0; i < sizeof bad / sizeof bad[0]; i++)
        assert_int_not_equal(silw_design_search(&found, &it.scheme, bad + i, NULL, NULL), SILW_OK);
    it.scheme.side = SILW_SIDE_OUTFLOW;
    assert_int_equal(silw_design_search(&found, &it.scheme, &small, NULL, NULL), SILW_EDOMAIN);
    specimen_clear(&it);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_gradient_agrees_with_differences),
        cmocka_unit_test(the_error_that_is_minimised_is_that_of_the_response),
        cmocka_unit_test(third_order_needs_no_derivative_with_any_number_of_threads),
        cmocka_unit_test(a_cancelled_search_keeps_its_best_so_far),
        cmocka_unit_test(too_few_nodes_give_none_and_no_error),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
