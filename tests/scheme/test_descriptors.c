/* One battery over every equation, condition and parameter in the tables. */
#include <stdio.h>
#include <string.h>

#include <silw/scheme_file.h>

#include "scheme/closure/ghost_weights.h"
#include "scheme/scheme.h"
#include "support/testing.h"

TEST(every_parameter_is_a_key_of_the_equation_section)
{
    int count = 0;
    for (listed_parameter each; (each = model_parameter_at(count)).parameter; count++) {
        char text[256];
        snprintf(text, sizeof text, "[equation]\nname = %s\ncondition = %s\n%s = 0.25\n",
                 each.equation ? each.equation->name : "diffusion",
                 each.equation ? each.equation->usual_condition : each.condition->name,
                 each.parameter->name);
        silw_reading *reading = NULL;
        assert_ok(silw_reading_parse(&reading, text, strlen(text), "text", 0, &error));
        assert_near(model_number(silw_reading_model(reading), each.parameter), 0.25, 0);
        assert_non_null(strstr(silw_model_title(silw_reading_model(reading)), "0.25"));
        silw_reading_destroy(reading);

        silw_model *advection = NULL;
        silw_error refusal;
        const model_request unused = {.count = 1, .numbers = {{each.parameter->name, 0.25}}};
        assert_int_equal(model_create(&advection, NULL, &unused, &refusal), SILW_EDOMAIN);
        assert_non_null(strstr(refusal.message, each.parameter->noun));
    }
    assert_in_range(count, 2, MODEL_MAX_LISTED);
}

TEST(a_condition_that_offers_nothing_is_refused_by_name)
{
    const condition_kind untried = {.name = "untried", .noun = "untried data"};
    const silw_model model = {advection_model.kind, &untried, .peclet = INFINITY};
    const unsigned needs[] = {OFFERS_LOW_RANK, OFFERS_PURE_DATA, OFFERS_UNIT_SPEED};
    for (int i = 0; i < 3; i++) {
        assert_null(model_lacks(&advection_model, needs[i]));
        assert_string_equal(model_lacks(&model, needs[i]), "untried data");
    }
}

/* The fast route has the auxiliary points of the new closure built in. */
TEST(no_other_common_factor_is_offered_to_the_fast_route)
{
    for (silw_closure_kind kind = 0; closure_kind_at(kind)->name; kind++) {
        const closure_kind *each = closure_kind_at(kind);
        const closure_kind *like =
            closure_kind_at(each->has_alpha ? SILW_CLOSURE_NEW : SILW_CLOSURE_ORIGINAL);
        assert_that(!(each->offers & OFFERS_LOW_RANK) || each->common_factor == like->common_factor,
                    "stability/fast/factors.h cannot form the closure '%s'", each->name);
    }
}

/* Whether the ghosts of x^power come out exactly from its nodes and its data. */
static bool reproduces(const silw_closure *closure, const boundary_data *data, int power)
{
    const fmpq alpha = {3, 2}, offset = {2, 7};
    exact_weights weights;
    fmpq_poly_t u;
    fmpq_t sum, term;
    exact_weights_init(&weights, closure, data, &alpha, &offset);
    fmpq_poly_init(u);
    fmpq_init(sum);
    fmpq_init(term);
    for (int j = 0; j < closure->order; j++) {
        fmpq_add_si(term, &offset, j);
        fmpq_pow_si(term, term, power);
        fmpq_addmul(sum, term, fmpq_mat_entry(weights.interior, 1, j));
    }
    for (int k = 0; k < closure->kd; k++) {
        boundary_data_operator(u, data, k);
        fmpq_poly_get_coeff_fmpq(term, u, power);
        for (int n = 2; n <= power; n++)
            fmpq_mul_si(term, term, n);
        fmpq_addmul(sum, term, fmpq_mat_entry(weights.boundary, 1, k));
    }
    fmpq_sub_si(term, &offset, 2);
    fmpq_pow_si(term, term, power);
    const bool is_exact = fmpq_equal(sum, term);
    exact_weights_clear(&weights);
    fmpq_poly_clear(u);
    fmpq_clear(sum);
    fmpq_clear(term);
    return is_exact;
}

TEST(a_closure_has_its_order_for_any_datum)
{
    static const double datums[][DATUM_TERMS] = {{1, 0}, {0, 1}, {-0.5, 1}};
    for (int i = 0; i < 3 * 2 * 2; i++) {
        const double *datum = datums[i % 3];
        const boundary_data data = {true, &dirichlet_condition, {datum[0], datum[1]}, datum[1] != 0,
                                    1,    .peclet = i / 3 % 2};
        silw_closure closure = {i < 6 ? SILW_CLOSURE_NEW : SILW_CLOSURE_ORIGINAL, 5, 2,
                                .alpha = 1.5};
        assert_ok(closure_resolve(&closure, &data, &error));
        for (int power = 0; power <= closure.order; power++)
            assert_that(reproduces(&closure, &data, power) == (power < closure.order),
                        "case %d, x^%d", i, power);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_parameter_is_a_key_of_the_equation_section),
        cmocka_unit_test(no_other_common_factor_is_offered_to_the_fast_route),
        cmocka_unit_test(a_condition_that_offers_nothing_is_refused_by_name),
        cmocka_unit_test(a_closure_has_its_order_for_any_datum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
