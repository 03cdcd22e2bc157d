/* Rounded weights come back as the exact ones that were meant, and mistyped ones show. */
#include "scheme_text.h"

/* With `places` decimals, or with every digit if that is 0. */
static void add_weights(text *out, const double *weights, int count, int places)
{
    for (int i = 0; i < count; i++)
        text_add(out, places ? " %.*f" : " %.*e", places ? places : 16, weights[i]);
    text_add(out, "\n");
}

static void assert_comes_back(silw_family family, int order, int bias, double cfl, int places)
{
    silw_stencil *built_in;
    assert_ok(silw_stencil_create(&built_in, family, order, bias, &error));
    double w[SILW_MAX_WIDTH];
    silw_stencil_weights(w, built_in, cfl);
    for (int i = 0; built_in->one_step && i <= order; i++)
        w[i] = (i == -built_in->first) - cfl * w[i];
    text content = {0};
    text_add(&content, "[interior]\nfirst = %d\n%s =", built_in->first,
             built_in->one_step ? "update" : "derivative");
    add_weights(&content, w, order + 1, places);
    silw_scheme_file file = parse_text(&content);
    assert_that(same_stencil(file.stencil, built_in, cfl) &&
                    silw_stencil_fixed_cfl(file.stencil) == (built_in->one_step ? cfl : 0),
                "family %d, order %d, bias %d, CFL %g, %d places", family, order, bias, cfl,
                places);
    assert_int_equal(silw_stencil_order(file.stencil), order);
    silw_scheme_file_clear(&file);
    silw_stencil_destroy(built_in);
}

TEST(built_in_stencils_come_back_exactly)
{
    for (int order = 1; order <= SILW_MAX_ORDER; order++)
        for (int bias = order % 2; bias <= order && order + bias <= 2 * SILW_MAX_REACH;
             bias += order > 9 ? 8 : 2) {
            assert_comes_back(SILW_FAMILY_UPWIND, order, bias, 1, 0);
            assert_comes_back(SILW_FAMILY_UPWIND, order, bias, 1, 13);
        }
}

TEST(one_step_schemes_come_back_with_their_cfl_number)
{
    static const double cfl[] = {0.8, 1.0 / 3, 0.01, 5.0 / 7, 0.123456, 1.5};
    for (int order = 1; order <= 13; order++)
        for (size_t i = 0; i < sizeof cfl / sizeof cfl[0]; i++) {
            assert_comes_back(SILW_FAMILY_LAX_WENDROFF, order, SILW_DEFAULT_BIAS, cfl[i], 0);
            assert_comes_back(SILW_FAMILY_LAX_WENDROFF, order, SILW_DEFAULT_BIAS, cfl[i], 13);
        }
}

static silw_scheme_file parse_interior(int first, const char *weights)
{
    text content = {0};
    text_add(&content, "[interior]\nfirst = %d\n%s\n[time]\nmethod = %s", first, weights,
             *weights == 'u' ? "euler" : "rk4");
    return parse_text(&content);
}

TEST(an_awkward_cfl_number_keeps_the_order)
{
    silw_scheme_file file = parse_interior(
        -1, "update = 0.2098155349130642 0.8986788163576622 -0.1084943512707264"); /* 1 / pi */
    assert_near(silw_stencil_fixed_cfl(file.stencil), 1 / M_PI, 1e-15);
    assert_int_equal(silw_stencil_order(file.stencil), 2);
    silw_scheme_file_clear(&file);
    file = parse_interior(-1, "update = 500001/1000003 500002/1000003");
    assert_int_equal(silw_stencil_order(file.stencil), 1);
    silw_scheme_file_clear(&file);
}

/* Fourth order on seven nodes, as an optimised stencil is. Rounding errors that are not
 * antisymmetric would make it amplify some wave at every CFL number. */
TEST(a_central_stencil_stays_free_of_dissipation)
{
    silw_scheme_file file = parse_interior(
        -3, "derivative = -0.0233333333333333 0.1766666666666667 -0.7833333333333334 1e-17 "
            "0.7833333333333333 -0.1766666666666666 0.0233333333333334");
    assert_int_equal(silw_stencil_order(file.stencil), 4);
    fmpq_poly_t sum;
    fmpq_poly_init(sum);
    for (int k = 0; k <= 3; k++) {
        fmpq_poly_add(sum, file.stencil->weights + 3 + k, file.stencil->weights + 3 - k);
        assert_true(fmpq_poly_is_zero(sum));
    }
    fmpq_poly_clear(sum);
    assert_true(silw_cauchy_limit(file.stencil, file.integrator) > 1);
    silw_scheme_file_clear(&file);
}

TEST(a_wrong_weight_is_not_mended)
{
    static const char *const weights[] = {
        "derivative = 0.1666667666666667 -1.0000002000000000 0.5000001000000000 "
        "0.3333333333333333",
        "derivative = 1000000000000006/6000000000000000 -1000000000000002/1000000000000000 "
        "500000000000001/1000000000000000 1/3"};
    for (int i = 0; i < 2; i++) {
        silw_scheme_file file = parse_interior(-2, weights[i]);
        assert_int_equal(silw_stencil_order(file.stencil), 1);
        silw_scheme_file_clear(&file);
    }
}

TEST(a_row_that_keeps_constants_does_so_exactly)
{
    silw_scheme_file typed = parse("[boundary]\nghost1 = 1.3333333333333 0.3333333333333 "
                                   "-0.6666666666667");
    fmpq_poly_t sum;
    fmpq_poly_init(sum);
    for (int j = 0; j < 3; j++)
        fmpq_poly_add(sum, sum, poly_matrix_entry(&typed.rows->weights, 0, j));
    assert_true(fmpq_poly_is_one(sum));
    fmpq_poly_clear(sum);
    silw_scheme_file_clear(&typed);
}

static silw_ghost_accuracy accuracy_of(const silw_weights *weights, double offset)
{
    text content = {0};
    text_add(&content, "[boundary]\n");
    for (int p = 0; p < weights->ghosts; p++) {
        text_add(&content, "ghost%d =", p + 1);
        add_weights(&content, weights->interior[p], weights->nodes, 0);
    }
    silw_scheme_file file = parse_text(&content);
    silw_ghost_accuracy found;
    assert_ok(silw_ghost_rows_accuracy(&found, file.rows, offset, &error));
    silw_scheme_file_clear(&file);
    return found;
}

TEST(rows_tell_the_closure_that_they_came_from)
{
    uint64_t seed = 4;
    for (int trial = 0; trial < 40; trial++) {
        silw_closure closure = {.kind = trial % 3 ? SILW_CLOSURE_NEW : SILW_CLOSURE_ORIGINAL,
                                .order = random_integer(&seed, 3, 13),
                                .alpha = random_uniform(&seed, 0.5, 2)};
        closure.kd = random_integer(&seed, 1, closure.order / 2 + 1);
        const double offset = trial < 4 ? trial / 4.0 : random_uniform(&seed, 0, 0.9);
        silw_weights weights;
        assert_ok(silw_closure_weights(&weights, &closure, offset, &error));
        for (int given = 0; given < 2; given++) {
            const silw_ghost_accuracy found =
                accuracy_of(&weights, given ? offset : SILW_INFER_OFFSET);
            assert_that(found.kd == closure.kd && found.order == closure.order &&
                            fabs(found.offset - offset) < 1e-8 && !found.weakest_row,
                        "d = %d, k_d = %d, C_a = %.10g: %s", closure.order, closure.kd, offset,
                        found.summary);
        }
        const int row = random_integer(&seed, 1, weights.ghosts);
        weights.interior[row - 1][random_integer(&seed, 1, weights.nodes - 1)] *= 1.001;
        /* High powers of x are too small near the boundary to feel a weight there. */
        const silw_ghost_accuracy found = accuracy_of(&weights, offset);
        assert_that(!found.reproduces[closure.kd] && found.weakest_row == row, "trial %d: %s",
                    trial, found.summary);
        assert_false(accuracy_of(&weights, SILW_INFER_OFFSET).reproduces[closure.kd]);
    }
}

TEST(accuracy_is_put_in_words)
{
    static const struct {
        silw_weights rows;
        const char *summary;
    } cases[] = {
        {{2, 2, 0, {{2, -1}, {3, -2}}, {{0}}},
         "At any C_a the ghost rows reproduce x^0 to x^1: order 2 with k_d = 0."},
        {{2, 2, 0, {{-1, 0}, {0, -1}}, {{0}}},
         "At C_a = 0.5 (inferred) the ghost rows reproduce x^1: order 2 with k_d = 1."},
        {{2, 1, 0, {{0}, {0}}, {{0}}}, "At any C_a the ghost rows reproduce no power of x."},
        {{2, 2, 0, {{2, -1}, {3, -2.5}}, {{0}}},
         "ghost rows reproduce no power of x. ghost2 is less accurate than another row."},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        const silw_ghost_accuracy found = accuracy_of(&cases[i].rows, SILW_INFER_OFFSET);
        assert_that(strstr(found.summary, cases[i].summary), "case %zu: %s", i, found.summary);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_in_stencils_come_back_exactly),
        cmocka_unit_test(one_step_schemes_come_back_with_their_cfl_number),
        cmocka_unit_test(an_awkward_cfl_number_keeps_the_order),
        cmocka_unit_test(a_central_stencil_stays_free_of_dissipation),
        cmocka_unit_test(a_wrong_weight_is_not_mended),
        cmocka_unit_test(a_row_that_keeps_constants_does_so_exactly),
        cmocka_unit_test(rows_tell_the_closure_that_they_came_from),
        cmocka_unit_test(accuracy_is_put_in_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
