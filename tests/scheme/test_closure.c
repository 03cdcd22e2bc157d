/* Ghost weights, in rational arithmetic. */
#include <flint/fmpz.h>

#include "scheme/closure/ghost_weights.h"
#include "scheme/scheme.h"
#include "support/testing.h"

/* (offset + node)^power */
static void monomial(fmpq_t out, const fmpq_t offset, int node, int power)
{
    fmpq_add_si(out, offset, node);
    fmpq_pow_si(out, out, power);
}

static bool reproduces(const silw_closure *closure, const exact_weights *weights,
                       const fmpq_t offset, int power)
{
    bool exact = true;
    fmpq_t sum, term;
    fmpq_init(sum);
    fmpq_init(term);
    for (int p = 0; p < closure->ghosts; p++) {
        fmpq_zero(sum);
        if (power < closure->kd) {
            fmpq_one(term);
            fmpz_fac_ui(fmpq_numref(term), (ulong)power);
            fmpq_mul(sum, term, fmpq_mat_entry(weights->boundary, p, power));
        }
        for (int j = 0; j < closure->order; j++) {
            monomial(term, offset, j, power);
            fmpq_addmul(sum, term, fmpq_mat_entry(weights->interior, p, j));
        }
        monomial(term, offset, -p - 1, power);
        exact &= fmpq_equal(sum, term);
    }
    fmpq_clear(sum);
    fmpq_clear(term);
    return exact;
}

TEST(every_closure_is_exact_below_its_order_and_no_further)
{
    uint64_t seed = 1;
    fmpq_t alpha, offset;
    fmpq_init(alpha);
    fmpq_init(offset);
    for (int order = 1; order <= 21; order++)
        for (silw_closure_kind kind = 0; kind < SILW_CLOSURE_EXPLICIT; kind++) {
            silw_closure closure = {kind, order, random_integer(&seed, 1, order), 1, 0, NULL};
            assert_ok(silw_closure_resolve(&closure, &closure, &error));
            fmpq_set_si(alpha, random_integer(&seed, 1, 1000), 101);
            fmpq_set_si(offset, random_integer(&seed, 0, 96), 97);
            exact_weights weights;
            exact_weights_init(&weights, &closure, &every_derivative, alpha, offset);
            for (int power = 0; power <= closure.order; power++)
                assert_that(reproduces(&closure, &weights, offset, power) ==
                                (power < closure.order),
                            "%s, d = %d, k_d = %d, x^%d", silw_closure_name(kind), order,
                            closure.kd, power);
            exact_weights_clear(&weights);
        }
    fmpq_clear(alpha);
    fmpq_clear(offset);
}

/* Row `row` of a Vandermonde matrix at x. */
static void set_powers(fmpq_mat_t matrix, int row, const fmpq_t x)
{
    for (int k = 0; k < fmpq_mat_ncols(matrix); k++)
        fmpq_pow_si(fmpq_mat_entry(matrix, row, k), x, k);
}

/* The paper's two algorithms step by step, by linear solves. The result's columns are the weights
 * on u_0 ... u_{d-1}, and then on the boundary derivatives. */
static void follow_the_paper(fmpq_mat_t ghosts, const silw_closure *closure, const fmpq_t alpha,
                             const fmpq_t offset)
{
    const int d = closure->order, kd = closure->kd;
    fmpq_mat_t nodes, data, p, conditions, values, q, at_ghosts;
    fmpq_t x;
    fmpq_init(x);
    fmpq_mat_init(nodes, d, d);
    fmpq_mat_init(conditions, d, d);
    fmpq_mat_init(at_ghosts, closure->ghosts, d);
    fmpq_mat_init(data, d, d + kd);
    fmpq_mat_init(p, d, d + kd);
    fmpq_mat_init(values, d, d + kd);
    fmpq_mat_init(q, d, d + kd);
    for (int j = 0; j < d; j++) {
        fmpq_add_si(x, offset, j);
        set_powers(nodes, j, x);
        fmpq_one(fmpq_mat_entry(data, j, j));
        fmpq_mul_si(x, alpha, j - kd + 1);
        if (j >= kd && closure->kind == SILW_CLOSURE_NEW) {
            set_powers(conditions, j, x);
        } else {
            fmpq_one(fmpq_mat_entry(conditions, j, j));
            fmpz_fac_ui(fmpq_mat_entry_num(conditions, j, j), (ulong)j);
        }
    }
    assert_true(fmpq_mat_solve(p, nodes, data));
    fmpq_mat_mul(values, conditions, p);
    for (int k = 0; k < kd; k++)
        for (int j = 0; j < d + kd; j++)
            fmpq_set_si(fmpq_mat_entry(values, k, j), j == d + k, 1);
    assert_true(fmpq_mat_solve(q, conditions, values));
    for (int ghost = 0; ghost < closure->ghosts; ghost++) {
        fmpq_sub_si(x, offset, ghost + 1);
        set_powers(at_ghosts, ghost, x);
    }
    fmpq_mat_mul(ghosts, at_ghosts, q);
    fmpq_mat_struct *const all[] = {nodes, data, p, conditions, values, q, at_ghosts};
    for (size_t i = 0; i < sizeof all / sizeof all[0]; i++)
        fmpq_mat_clear(all[i]);
    fmpq_clear(x);
}

TEST(the_weights_are_those_of_algorithms_1_and_2)
{
    uint64_t seed = 2;
    fmpq_t alpha, offset;
    fmpq_init(alpha);
    fmpq_init(offset);
    for (int i = 0; i < 40; i++) {
        const int d = random_integer(&seed, 2, 15), kd = random_integer(&seed, 1, d);
        const silw_closure closure = {
            i % 2 ? SILW_CLOSURE_NEW : SILW_CLOSURE_ORIGINAL, d, kd, 1, (d + 1) / 2, NULL};
        fmpq_set_si(alpha, random_integer(&seed, 1, 1000), 100);
        fmpq_set_si(offset, random_integer(&seed, 0, 99), 100);
        fmpq_mat_t expected;
        exact_weights weights;
        fmpq_mat_init(expected, closure.ghosts, d + kd);
        follow_the_paper(expected, &closure, alpha, offset);
        exact_weights_init(&weights, &closure, &every_derivative, alpha, offset);
        for (int p = 0; p < closure.ghosts; p++)
            for (int j = 0; j < d + kd; j++)
                assert_that(fmpq_equal(fmpq_mat_entry(expected, p, j),
                                       j < d ? fmpq_mat_entry(weights.interior, p, j)
                                             : fmpq_mat_entry(weights.boundary, p, j - d)),
                            "case %d: d = %d, k_d = %d, ghost %d, weight %d", i, d, kd, p + 1, j);
        exact_weights_clear(&weights);
        fmpq_mat_clear(expected);
    }
    fmpq_clear(alpha);
    fmpq_clear(offset);
}

TEST(closures_outside_their_domain_are_refused)
{
    silw_weights weights;
    const double bad[][3] = {{5, 6, 1}, {5, 0, 1}, {5, 2, 0}, {5, 2, NAN}, {32, 2, 1}};
    for (size_t i = 0; i < sizeof bad / sizeof bad[0]; i++) {
        const silw_closure closure = {
            .order = (int)bad[i][0], .kd = (int)bad[i][1], .alpha = bad[i][2]};
        assert_int_not_equal(silw_closure_weights(&weights, &closure, 0.5, NULL), SILW_OK);
    }
    const silw_closure good = {.order = 5, .kd = 2, .alpha = 1};
    assert_int_equal(silw_closure_weights(&weights, &good, 1, NULL), SILW_EDOMAIN);
    assert_int_equal(silw_closure_weights(&weights, &good, NAN, NULL), SILW_EDOMAIN);
}

TEST(a_double_stands_for_the_number_that_was_typed)
{
    const char *const cases[][2] = {{"1.43", "143/100"},
                                    {"1/3", "1/3"},
                                    {"-1.5D-3", "-3/2000"},
                                    {"0.999999999", "999999999/1000000000"},
                                    {"2", "2"}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        char fraction[SILW_FRACTION_SIZE];
        double value;
        bool exact;
        assert_ok(silw_number_parse(&value, &exact, cases[i][0], &error));
        silw_number_fraction(fraction, value);
        assert_true(exact);
        assert_string_equal(fraction, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_closure_is_exact_below_its_order_and_no_further),
        cmocka_unit_test(the_weights_are_those_of_algorithms_1_and_2),
        cmocka_unit_test(closures_outside_their_domain_are_refused),
        cmocka_unit_test(a_double_stands_for_the_number_that_was_typed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
