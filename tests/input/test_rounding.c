/* The rule for rounded coefficients: what comes back, what stays, and what is said of it. */
#include "scheme_text.h"

#include "scheme/rounding/butcher.h"

enum { FEWEST_PLACES = 6, MOST_PLACES = 15 };

static silw_reading *read_text(text *content, unsigned flags)
{
    silw_reading *reading;
    silw_error error;
    assert_that(silw_reading_parse(&reading, text_string(content), content->length, "x.ini", flags,
                                   &error) == SILW_OK,
                "%s in:\n%s", error.message, text_string(content));
    text_clear(content);
    return reading;
}

static silw_reading *read_words(const char *words, unsigned flags)
{
    text content = {0};
    text_add(&content, "%s", words);
    return read_text(&content, flags);
}

/* The stencil comes back exactly, and so with its order and its CFL limit. */
static void assert_stencil_survives(silw_family family, int order, int bias, double cfl)
{
    silw_stencil *built_in;
    assert_ok(silw_stencil_create(&built_in, family, order, bias, &error));
    double w[SILW_MAX_WIDTH];
    silw_stencil_weights(w, built_in, cfl);
    for (int places = FEWEST_PLACES; places <= MOST_PLACES; places++) {
        text content = {0};
        text_add(&content, "[interior]\nfirst = %d\n%s =", built_in->first,
                 built_in->one_step ? "update" : "derivative");
        for (int i = 0; i <= order; i++)
            text_add(&content, " %.*f", places,
                     built_in->one_step ? (i == -built_in->first) - cfl * w[i] : w[i]);
        silw_scheme_file file = parse_text(&content);
        assert_that(same_stencil(file.stencil, built_in, cfl),
                    "family %d, order %d, bias %d, CFL %g, %d places: order %d", family, order,
                    bias, cfl, places, silw_stencil_order(file.stencil));
        silw_scheme_file_clear(&file);
    }
    silw_stencil_destroy(built_in);
}

TEST(stencils_survive_rounding)
{
    for (int order = 1; order <= 12; order++) {
        for (int bias = order % 2; bias <= order; bias += 2)
            assert_stencil_survives(bias ? SILW_FAMILY_UPWIND : SILW_FAMILY_CENTRAL, order, bias,
                                    1);
        assert_stencil_survives(SILW_FAMILY_LAX_WENDROFF, order, SILW_DEFAULT_BIAS, 0.8);
        assert_stencil_survives(SILW_FAMILY_LAX_WENDROFF, order, SILW_DEFAULT_BIAS, 0.37);
    }
}

static silw_scheme_file round_tableau(const butcher *method, int places)
{
    text content = {0};
    text_add(&content, "[time]");
    for (int i = 1; i <= method->stages; i++) {
        text_add(&content, i < method->stages ? "\na%d =" : "\nb =", i + 1);
        for (int j = 0; j < i; j++)
            text_add(&content, " %.*f", places,
                     exact_to_double(method->entries + butcher_index(i, j)));
    }
    return parse_text(&content);
}

static void assert_tableau_survives(const char *name, const silw_stencil *stencil)
{
    butcher method;
    silw_integrator *built_in;
    assert_ok(butcher_built_in(&method, name, &error));
    assert_ok(silw_integrator_create(&built_in, name, &error));
    const double limit = silw_cauchy_limit(stencil, built_in);
    for (int places = FEWEST_PLACES; places <= MOST_PLACES; places++) {
        silw_scheme_file file = round_tableau(&method, places);
        const bool same = fmpq_poly_equal(file.integrator->polynomial, built_in->polynomial);
        const double found = same ? limit : silw_cauchy_limit(stencil, file.integrator);
        assert_that(file.integrator->order == built_in->order &&
                        file.integrator->linear_order == built_in->linear_order &&
                        fabs(found - limit) < 1e-4,
                    "%s to %d places: order %d, limit %.7f, not %.7f", name, places,
                    file.integrator->order, found, limit);
        silw_scheme_file_clear(&file);
    }
    silw_integrator_destroy(built_in);
    butcher_clear(&method);
}

TEST(tableaux_survive_rounding)
{
    for (int order = 1; order <= 5; order += 4) {
        silw_stencil *stencil;
        assert_ok(silw_stencil_create(&stencil, SILW_FAMILY_UPWIND, order, 1, &error));
        for (int i = 0; silw_integrator_name(i); i++)
            assert_tableau_survives(silw_integrator_name(i), stencil);
        silw_stencil_destroy(stencil);
    }
}

TEST(ghost_rows_survive_rounding)
{
    uint64_t seed = 11;
    for (int trial = 0; trial < 40; trial++) {
        silw_closure closure = {.kind = trial % 3 ? SILW_CLOSURE_NEW : SILW_CLOSURE_ORIGINAL,
                                .order = random_integer(&seed, 3, 7),
                                .alpha = random_uniform(&seed, 0.8, 2)};
        closure.kd = random_integer(&seed, 1, 2);
        const double offset = random_integer(&seed, 0, 99) / 100.0;
        const int digits = random_integer(&seed, 6, 15);
        silw_weights weights;
        assert_ok(silw_closure_weights(&weights, &closure, offset, &error));
        text content = {0};
        text_add(&content, trial % 2 ? "[boundary]\nca = %g" : "[boundary]", offset);
        for (int p = 0; p < weights.ghosts; p++) {
            text_add(&content, "\nghost%d =", p + 1);
            for (int j = 0; j < weights.nodes; j++)
                text_add(&content, trial / 2 % 2 ? " %.*g" : " %.*f", digits,
                         weights.interior[p][j]);
        }
        silw_scheme_file file = parse_text(&content);
        silw_ghost_accuracy found;
        assert_ok(silw_ghost_rows_accuracy(&found, file.rows, SILW_INFER_OFFSET, &error));
        assert_that(found.order == closure.order && found.kd == closure.kd &&
                        fabs(found.offset - offset) < 1e-9,
                    "trial %d, d = %d, k_d = %d, C_a = %g, %d digits: %s", trial, closure.order,
                    closure.kd, offset, digits, found.summary);
        silw_scheme_file_clear(&file);
    }
}

/* A stencil of lower order: a central one plus a multiple of a high difference. */
TEST(tuned_stencils_keep_their_order_and_their_weights)
{
    uint64_t seed = 5;
    for (int trial = 0; trial < 40; trial++) {
        const int reach = random_integer(&seed, 2, 6), places = random_integer(&seed, 7, 16);
        const int order = random_integer(&seed, 1, 2 * reach - 1);
        silw_stencil *central;
        assert_ok(silw_stencil_create(&central, SILW_FAMILY_CENTRAL, 2 * reach, 0, &error));
        double w[SILW_MAX_WIDTH], used[SILW_MAX_WIDTH];
        silw_stencil_weights(w, central, 1);
        double term = pow(10, random_uniform(&seed, -5, -3));
        for (int i = 0; i <= order + 1; term *= -(order + 1.0 - i) / (i + 1), i++)
            w[reach - (order + 2) / 2 + i] += term;
        text content = {0};
        text_add(&content, "[interior]\nfirst = %d\nderivative =", -reach);
        for (int i = 0; i <= 2 * reach; i++)
            text_add(&content, " %.*f", places, w[i]);
        silw_scheme_file file = parse_text(&content);
        assert_int_equal(silw_stencil_order(file.stencil), order);
        silw_stencil_weights(used, file.stencil, 1);
        for (int i = 0; i <= 2 * reach; i++)
            assert_near(used[i], w[i], 2 * pow(10, -places) + 1e-15);
        silw_scheme_file_clear(&file);
        silw_stencil_destroy(central);
    }
}

TEST(lists_are_moved_kept_or_doubted)
{
    static const struct {
        const char *content;
        double size; /* of the move, or 0 */
        const char *warning;
    } cases[] = {
        {"[time]\npolynomial = 1 1 0.5 0.1667", 1.0 / 30000, NULL},
        {"[time]\npolynomial = 1 1 0.5 0.166666 0.04166666666667", 2e-6 / 3, NULL},
        {"[time]\npolynomial = 1 999999999999/1000000000000", 1e-12, NULL},
        {"[time]\npolynomial = 1 1 0.5 0.167", 0, "order 3 is nearly met"},
        {"[time]\npolynomial = 1 1 0.5 0.16665295", 0, "is 0.16665295, which is 1.4e-05 from"},
        {"[time]\npolynomial = 1 1 0.5 0.166558 0.0395041 0.00781071", 0, NULL},
        {"[time]\npolynomial = 1 1 0.5 0.1875 0.03125", 0, NULL},
        {"[time]\na2 = 0.50002000\nb = 0 1", 0, "order 2 is nearly met"},
        {"[interior]\nfirst = -1\nderivative = -0.5 1e-17 0.5", 1e-17, NULL},
        {"[interior]\nfirst = -1\nderivative = -0.500001 0.000002 0.499999", 0, NULL},
        {"[interior]\nfirst = -2\nderivative = 0.16667667 -1.00002 0.50001 0.33333333", 1e-8,
         "order 2 is nearly met"},
        {"[interior]\nfirst = -1\nupdate = 0.1234 0.8766", 0, NULL},
        {"[boundary]\nghost1 = 1.00001", 0, "nearly keeps constants"},
        {"[boundary]\nghost1 = 1.333333 0.333333 -0.666667", 1e-6 / 3, NULL},
        {"[boundary]\nghost1 = 1 - 1/3, 2", 0, "is read as arithmetic"},
        {"[boundary]\nghost1 = 1e13 5.0 -1e13", 0, NULL},
        {"[boundary]\nghost1 = 0.093 75 0.187 5", 0, "'0.093 75' is read as two numbers"},
        {"[boundary]\nca = 0.3\nghost1 = -0.0336 0.7687 0.1930 -0.3193 0.0892", 0,
         "nearly reproduce x^2 to x^4"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        silw_reading *reading = read_words(cases[i].content, 0);
        const silw_remark *move = silw_reading_move(reading, 0);
        const silw_remark *warning = silw_reading_warning(reading, 0);
        assert_that(fabs((move ? move->size : 0) - cases[i].size) <= cases[i].size / 2, "%s: %s",
                    cases[i].content, move ? move->summary : "no move");
        assert_that(cases[i].warning ? warning && strstr(warning->summary, cases[i].warning)
                                     : !warning,
                    "%s: %s", cases[i].content, warning ? warning->summary : "no warning");
        silw_reading_destroy(reading);
    }
}

TEST(an_ill_conditioned_solve_is_believed_only_at_full_order)
{
    uint64_t seed = 7;
    silw_stencil *central;
    assert_ok(silw_stencil_create(&central, SILW_FAMILY_CENTRAL, 20, 0, &error));
    double w[SILW_MAX_WIDTH];
    silw_stencil_weights(w, central, 1);
    text content = {0};
    text_add(&content, "[interior]\nfirst = -10\nderivative =");
    for (int i = 0; i <= 20; i++)
        text_add(&content, " %.17g", w[i] + random_uniform(&seed, -1e-7, 1e-7));
    silw_scheme_file file = parse_text(&content);
    assert_true(same_stencil(file.stencil, central, 1));
    silw_scheme_file_clear(&file);
    silw_stencil_destroy(central);
}

TEST(as_typed_moves_nothing)
{
    silw_reading *reading = read_words("[interior]\nfirst = -2\n"
                                       "derivative = 0.166666 -0.999998 0.499998 0.333334\n"
                                       "[time]\npolynomial = 1 1 0.5 0.16666667\n"
                                       "[boundary]\nghost1 = 1.0000000000001\nghost2 = 1",
                                       SILW_READ_AS_TYPED);
    const silw_scheme_file *file = silw_reading_file(reading);
    assert_null(silw_reading_move(reading, 0));
    assert_int_equal(silw_stencil_order(file->stencil), 2);
    assert_int_equal(silw_integrator_linear_order(file->integrator), 2);
    assert_false(fmpq_poly_is_one(poly_matrix_entry(&file->rows->weights, 0, 0)));
    for (int part = SILW_PART_INTERIOR; part <= SILW_PART_BOUNDARY; part++)
        assert_int_equal(silw_reading_warning(reading, part)->part, part);
    assert_null(silw_reading_warning(reading, 3));
    assert_null(silw_reading_warning(reading, -1));
    silw_reading_destroy(reading);
    assert_int_equal(silw_reading_parse(&reading, "[time]\nb=1", 10, "x", 2, NULL), SILW_EDOMAIN);
    assert_null(reading);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stencils_survive_rounding),
        cmocka_unit_test(tableaux_survive_rounding),
        cmocka_unit_test(ghost_rows_survive_rounding),
        cmocka_unit_test(tuned_stencils_keep_their_order_and_their_weights),
        cmocka_unit_test(lists_are_moved_kept_or_doubted),
        cmocka_unit_test(an_ill_conditioned_solve_is_believed_only_at_full_order),
        cmocka_unit_test(as_typed_moves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
