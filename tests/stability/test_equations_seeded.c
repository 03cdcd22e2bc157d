/* The methods beside each other on seeded schemes for the other equations, and planted modes.
 * SILW_TEST_SCALE=67 runs 2,010 schemes, and plants as many modes. */
#include <stdio.h>

#include "scheme/closure/given_rows.h"
#include "support/equations.h"
#include "support/planted.h"
#include "support/testing.h"

enum { QUICK_CASES = 30, BISECTIONS = 60 };

static silw_model_kind kind_of_case(int number)
{
    return (silw_model_kind)(SILW_MODEL_DIFFUSION + number % 3);
}

static silw_verdict decide(const specimen *it, silw_method which)
{
    silw_verdict verdict;
    assert_ok(silw_stability_decide(&verdict, &it->scheme, it->offset, which, NULL, &error));
    return verdict;
}

TEST(the_methods_agree)
{
    const int cases = cases_to_run(QUICK_CASES);
    int outcomes[SILW_INTERIOR_UNSTABLE + 1] = {0}, undecided = 0;
    for (int i = 0; i < cases; i++) {
        uint64_t seed = (uint64_t)i << 20;
        specimen it = specimen_equation(&seed, kind_of_case(i));
        const silw_verdict fast = decide(&it, SILW_METHOD_HALFLINE);
        const silw_verdict general = decide(&it, SILW_METHOD_GENERAL);
        const silw_verdict dense = decide(&it, SILW_METHOD_DENSE);
        assert_that(fast.outcome != SILW_UNDECIDED, "case %d, %s: %s", i, it.words, fast.reason);
        assert_that(
            general.outcome == fast.outcome && general.unstable_modes == fast.unstable_modes &&
                (dense.outcome == SILW_UNDECIDED ||
                 (dense.outcome == fast.outcome && dense.unstable_modes <= fast.unstable_modes)),
            "case %d, %s: %s by the fast route, %s by the general, %s by LAPACK", i, it.words,
            silw_outcome_name(fast.outcome), silw_outcome_name(general.outcome),
            silw_outcome_name(dense.outcome));
        outcomes[fast.outcome]++;
        undecided += dense.outcome == SILW_UNDECIDED;
        specimen_clear(&it);
    }
    printf("%d schemes: %d stable, %d unstable, %d marginal; LAPACK undecided on %d\n", cases,
           outcomes[SILW_STABLE], outcomes[SILW_UNSTABLE], outcomes[SILW_MARGINAL], undecided);
    assert_true(outcomes[SILW_STABLE] > cases / 2 && outcomes[SILW_UNSTABLE] > cases / 10);
    assert_true(undecided < cases / 5);
}

/* On a ray from the unit circle inwards, where the first field's |z| is 1 + growth. */
static wide choose_root(const symbol *interior, double angle, double growth)
{
    const wide direction = angle == 0 ? 1 : cexpl(I * angle);
    long double outer = 1, inner = 0.5;
    for (int i = 0; i < BISECTIONS; i++) {
        const long double middle = (outer + inner) / 2;
        const wide s = symbol_at(interior->field, middle * direction);
        *(symbol_gain(interior, s, NULL) > 1 + growth ? &inner : &outer) = middle;
    }
    return inner * direction;
}

/* Rows that keep constants as well as a real kappa^j, so that the mode lies beside the zero that is
 * divided out. */
static void keep_constants(fmpq_mat_t rows, double kappa)
{
    fmpq_t exact, below;
    fmpq_init(exact);
    fmpq_init(below);
    exact_from_double(exact, kappa);
    fmpq_sub_si(below, exact, 1);
    fmpq_mat_zero(rows);
    for (int p = 0; p < rows->r; p++) {
        fmpq *first = fmpq_mat_entry(rows, p, 0), *second = first + 1;
        fmpq_pow_si(second, exact, -p - 1);
        fmpq_sub_si(second, second, 1);
        fmpq_div(second, second, below);
        fmpq_one(first);
        fmpq_sub(first, first, second);
    }
    fmpq_clear(exact);
    fmpq_clear(below);
}

/* Returns s, or NaN if no root on the ray grows. */
static wide plant(specimen *it, uint64_t *seed)
{
    halfline_interior exact;
    symbol interior;
    const resolved_scheme scheme = scheme_unchecked(&it->scheme);
    halfline_interior_init(&exact, &scheme);
    symbol_init(&interior, &exact);
    halfline_interior_clear(&exact);
    const bool is_real = random_integer(seed, 0, 1);
    const double angle = is_real ? 0 : pow(10, random_uniform(seed, -2, 0.4));
    wide kappa = choose_root(&interior, angle, pow(10, random_uniform(seed, -9, -1)));
    kappa = is_real ? (double)creall(kappa) : kappa;
    const wide s = symbol_at(interior.field, kappa);
    fmpq_mat_t rows;
    fmpq_mat_init(rows, silw_stencil_reach(it->stencil, it->scheme.side), 3);
    if (is_real && silw_model_own_zero(silw_stencil_model(it->stencil), it->scheme.side))
        keep_constants(rows, (double)creall(kappa));
    else
        planted_rows(rows, kappa);
    it->rows = rows_allocate(false, (int)rows->r, 3, 0);
    for (int i = 0; i < rows->r * 3; i++)
        fmpq_poly_set_fmpq(it->rows->weights.entries + i, fmpq_mat_entry(rows, i / 3, i % 3));
    fmpq_mat_clear(rows);
    it->scheme.closure = (silw_closure){.kind = SILW_CLOSURE_EXPLICIT, .rows = it->rows};
    return symbol_gain(&interior, s, NULL) > 1 + 5e-10 ? s : NAN;
}

TEST(planted_modes_are_found)
{
    const int cases = cases_to_run(QUICK_CASES);
    int located = 0, unstable = 0, by_dense = 0;
    uint64_t seed = 1414;
    for (int done = 0; done < cases;) {
        specimen it = specimen_equation(&seed, kind_of_case(done));
        const wide s = plant(&it, &seed);
        silw_modes found;
        if (isnan(creall(s))) {
            specimen_clear(&it);
            continue;
        }
        assert_ok(
            silw_modes_find(&found, &it.scheme, it.offset, SILW_METHOD_HALFLINE, NULL, &error));
        const silw_outcome outcomes[] = {found.verdict.outcome,
                                         decide(&it, SILW_METHOD_DENSE).outcome};
        for (int k = 0; k < 2; k++)
            assert_that(outcomes[k] == SILW_UNSTABLE || outcomes[k] == SILW_UNDECIDED,
                        "%s, s = %Lg%+Lgi: %s by method %d", it.words, creall(s), cimagl(s),
                        silw_outcome_name(outcomes[k]), k);
        bool is_listed = false;
        for (const silw_mode *mode = found.modes; mode < found.modes + found.count; mode++)
            is_listed |= wide_abs(wide_make(mode->s.re, mode->s.im) - s) <= mode->error + 1e-15;
        located += is_listed;
        unstable += outcomes[0] == SILW_UNSTABLE;
        by_dense += outcomes[1] == SILW_UNSTABLE;
        done++;
        specimen_clear(&it);
    }
    printf("%d planted; half-line: %d unstable, %d located; dense: %d unstable\n", cases, unstable,
           located, by_dense);
    assert_true(unstable >= 0.99 * cases && located >= 0.99 * cases);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_methods_agree),
                                       cmocka_unit_test(planted_modes_are_found)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
