/* C_a as a continuum: what is planted between its samples must be found. SILW_TEST_SCALE=250 plants
 * 5,000 peaks. */
#include <stdio.h>
#include <string.h>

#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_mat.h>

#include "base/chebyshev.h"
#include "stability/determinant/winding/envelope.h"
#include "support/planted.h"
#include "support/testing.h"

enum { HIGHEST_DEGREE = 64, EVEN_SAMPLES = 24 };

/* The thinnest peak of this degree that is 1 at C_a = top: sum_k T_k(x(top)) T_k(x(ca)), or the
 * square of one of half the degree. */
static void make_peak(fmpq_poly_t out, int degree, const fmpq_t top, bool is_square)
{
    fmpq_poly_t x, before, here, term;
    fmpq_t value;
    fmpq_poly_init(x);
    fmpq_poly_init(before);
    fmpq_poly_init(here);
    fmpq_poly_init(term);
    fmpq_init(value);
    fmpq_poly_set_str(x, "2  -1 2");
    fmpq_poly_set_str(out, "1  1/2");
    fmpq_poly_one(before);
    fmpq_poly_set(here, x);
    for (int k = 1; k <= degree / (1 + is_square); k++) {
        fmpq_poly_evaluate_fmpq(value, here, top);
        exact_round(value, -3);
        fmpq_poly_scalar_mul_fmpq(term, here, value);
        fmpq_poly_add(out, out, term);
        fmpq_poly_mul(term, here, x);
        fmpq_poly_scalar_mul_si(term, term, 2);
        fmpq_poly_sub(before, term, before);
        fmpq_poly_swap(before, here);
    }
    fmpq_poly_pow(out, out, 1 + is_square);
    fmpq_poly_evaluate_fmpq(value, out, top);
    fmpq_poly_scalar_div_fmpq(out, out, value);
    fmpq_poly_clear(x);
    fmpq_poly_clear(before);
    fmpq_poly_clear(here);
    fmpq_poly_clear(term);
    fmpq_clear(value);
}

static silw_verdict verdict_at(const silw_scheme *scheme, double offset)
{
    silw_verdict verdict;
    assert_ok(silw_stability_decide(&verdict, scheme, offset, SILW_METHOD_HALFLINE, NULL, &error));
    return verdict;
}

static bool looks_stable(const silw_scheme *scheme)
{
    for (int i = 0; i <= EVEN_SAMPLES; i++)
        if (verdict_at(scheme, fmin(1.0 * i / EVEN_SAMPLES, SILW_LAST_OFFSET)).outcome !=
            SILW_STABLE)
            return false;
    return true;
}

/* Ghost rows with a planted mode, which reach two nodes at most. */
static void plant_short(planted *truth, int *number)
{
    for (;; planted_clear(truth)) {
        ++*number;
        planted_init(truth, *number % 5 ? PLANTED_UPWIND : PLANTED_ANY_TIME, *number);
        if (truth->it.rows->weights.rows <= 2)
            return;
    }
}

/* The rows are those with the planted mode, times a peak. Away from it they are nearly zero. */
TEST(planted_peaks_are_never_stable)
{
    uint64_t seed = 64;
    int number = 0, hidden = 0, unstable = 0;
    const int cases = cases_to_run(20);
    for (int i = 0; i < cases; i++) {
        planted truth;
        fmpq_poly_t peak;
        fmpq_t top;
        plant_short(&truth, &number);
        fmpq_poly_init(peak);
        fmpq_init(top);
        const int degree = i % 4 ? random_integer(&seed, 4, HIGHEST_DEGREE) : HIGHEST_DEGREE;
        const double share = random_uniform(&seed, 0, 1);
        const double place = i % 3 ? (1 - cos(M_PI * share)) / 2 : share;
        fmpq_set_si(top, (slong)fmin(1e6 * place, 999999), 1000000);
        make_peak(peak, degree, top, random_integer(&seed, 0, 1));
        const poly_matrix *weights = &truth.it.rows->weights;
        for (int k = 0; k < weights->rows * weights->columns; k++)
            fmpq_poly_mul(weights->entries + k, weights->entries + k, peak);
        const silw_verdict all = verdict_at(&truth.it.scheme, SILW_ALL_OFFSETS);
        assert_that(all.outcome != SILW_STABLE, "%s: stable with a peak of degree %d at %g",
                    truth.it.words, degree, exact_to_double(top));
        unstable += all.outcome == SILW_UNSTABLE;
        hidden += i < 400 && looks_stable(&truth.it.scheme);
        fmpq_poly_clear(peak);
        fmpq_clear(top);
        planted_clear(&truth);
    }
    print_message("%d peaks, %d unstable; of the first %d, %d lie between evenly spaced samples\n",
                  cases, unstable, FLINT_MIN(cases, 400), hidden);
    assert_true(unstable >= 0.9 * cases && hidden >= FLINT_MIN(cases, 400) / 3);
}

/* First-order upwinding with u_{-1} = g u_0 has the mode s = g - 1. Euler's method at CFL 0.5 keeps
 * it for g in (-3, 1). */
static silw_verdict with_peak(int degree, double top, double height)
{
    specimen it = specimen_parse("[interior]\norder = 1\n[boundary]\nghost1 = ca\n", "euler");
    fmpq_poly_struct *g = it.rows->weights.entries;
    fmpq_t exact;
    fmpq_init(exact);
    exact_from_double(exact, top);
    /* T_n(1 + (1 - (ca - top)^2) / 50) falls away from top alone. */
    fmpz_poly_t chebyshev_t;
    fmpq_poly_t inner;
    fmpz_poly_init(chebyshev_t);
    fmpq_poly_init(inner);
    fmpq_poly_set_fmpq(inner, exact);
    fmpq_poly_sub(inner, g, inner);
    fmpq_poly_pow(inner, inner, 2);
    fmpq_poly_set_str(g, "2  101/100 -2");
    fmpq_poly_compose(inner, g, inner);
    fmpz_poly_chebyshev_t(chebyshev_t, (ulong)degree / 2);
    fmpq_poly_set_fmpz_poly(g, chebyshev_t);
    fmpq_poly_compose(g, g, inner);
    fmpq_poly_evaluate_fmpq(exact, g, exact);
    fmpq_poly_scalar_div_fmpq(g, g, exact);
    exact_from_double(exact, -height);
    fmpq_poly_scalar_mul_fmpq(g, g, exact);
    it.scheme.cfl = 0.5;
    const silw_verdict verdict = verdict_at(&it.scheme, SILW_ALL_OFFSETS);
    fmpz_poly_clear(chebyshev_t);
    fmpq_poly_clear(inner);
    fmpq_clear(exact);
    specimen_clear(&it);
    return verdict;
}

TEST(a_peak_just_below_the_edge_is_stable)
{
    for (int degree = 40; degree <= HIGHEST_DEGREE; degree += 24) {
        assert_int_equal(with_peak(degree, 0.3137, 3 - 1e-8).outcome, SILW_STABLE);
        const silw_verdict above = with_peak(degree, 0.3137, 3 + 1e-8);
        assert_int_equal(above.outcome, SILW_UNSTABLE);
        assert_near(above.offset, 0.3137, 1e-4);
    }
}

/* The determinant changes by a factor of 10^19, which one envelope cannot resolve. */
TEST(a_steep_factor_hides_nothing)
{
    static const char *const rows[] = {"1 - 2*(ca - 1/7)^2", "1/10^6 + 1 - 2*(ca - 1/7)^2"};
    for (int i = 0; i < 2; i++) {
        char text[300];
        snprintf(text, sizeof text,
                 "[interior]\norder = 1\n[boundary]\nleft0 = (1+ca)^62\n"
                 "row0 = (1+ca)^62*(2 + (1999999/1000000 + 1/10^7)*(%s))\npenalty = 0\n",
                 rows[i]);
        specimen it = specimen_parse(text, "euler");
        it.scheme.cfl = 0.5;
        const silw_verdict all = verdict_at(&it.scheme, SILW_ALL_OFFSETS);
        assert_int_equal(all.outcome, i ? SILW_UNSTABLE : SILW_STABLE);
        assert_true(!i || fabs(all.offset - 1.0 / 7) < 1e-3);
        specimen_clear(&it);
    }
}

static silw_status with_left_side(silw_error *error, const char *stencil, const char *left)
{
    char text[300];
    snprintf(text, sizeof text, "[interior]\n%s\n[boundary]\nrow0 = 1\nleft0 = %s\npenalty = 0\n",
             stencil, left);
    specimen it = specimen_parse(text, "backward-euler");
    silw_verdict verdict;
    const silw_status status = silw_stability_decide(&verdict, &it.scheme, SILW_ALL_OFFSETS,
                                                     SILW_METHOD_HALFLINE, NULL, error);
    specimen_clear(&it);
    return status;
}

TEST(a_left_side_that_is_singular_between_samples_is_refused)
{
    static const char *const stencils[] = {"order = 1", "family = compact\norder = 4"};
    static const struct {
        const char *left, *place;
    } cases[] = {{"((ca-31/100)^2-1/10^8)", "0.3099"},
                 {"((ca-31/100)^2)", "0.31"},
                 {"((ca^2-1/2)^2*(1+ca)^40)", "0.7071"},
                 {"((ca-31/100)^2+1/10^16)", NULL},
                 {"((1-ca)^2)", NULL}};
    for (size_t i = 0; i < 2 * sizeof cases / sizeof *cases; i++) {
        silw_error error = {0};
        const silw_status status = with_left_side(&error, stencils[i % 2], cases[i / 2].left);
        const char *place = cases[i / 2].place;
        assert_that(place ? status == SILW_EDOMAIN && strstr(error.message, place)
                          : status == SILW_OK,
                    "%s: %s", cases[i / 2].left, error.message);
    }
}

/* The rows of a closure as polynomials in C_a, times a random matrix that stands for the decaying
 * solutions. */
static slong exact_degree(const halfline_boundary *rows, uint64_t *seed)
{
    const int size = rows->right.rows, columns = rows->right.columns;
    fmpz_poly_mat_t cleared, solutions, product;
    fmpz_poly_t determinant;
    fmpz_t common;
    fmpq_poly_t entry;
    fmpz_poly_mat_init(cleared, size, columns);
    fmpz_poly_mat_init(solutions, columns, size);
    fmpz_poly_mat_init(product, size, size);
    fmpz_poly_init(determinant);
    fmpz_init_set_ui(common, 1);
    fmpq_poly_init(entry);
    for (int k = 0; k < size * columns; k++)
        fmpz_lcm(common, common, rows->right.entries[k].den);
    for (int k = 0; k < size * columns; k++) {
        fmpq_poly_scalar_mul_fmpz(entry, rows->right.entries + k, common);
        fmpq_poly_get_numerator(fmpz_poly_mat_entry(cleared, k / columns, k % columns), entry);
        fmpz_poly_set_si(fmpz_poly_mat_entry(solutions, k / size, k % size),
                         random_integer(seed, -999, 999));
    }
    fmpz_poly_mat_mul(product, cleared, solutions);
    fmpz_poly_mat_det(determinant, product);
    const slong degree = fmpz_poly_degree(determinant);
    fmpz_poly_mat_clear(cleared);
    fmpz_poly_mat_clear(solutions);
    fmpz_poly_mat_clear(product);
    fmpz_poly_clear(determinant);
    fmpz_clear(common);
    fmpq_poly_clear(entry);
    return degree;
}

TEST(the_degree_of_a_closure_by_name_is_a_bound)
{
    static const char *const equations[] = {
        "[interior]\n", "[interior]\nfamily = compact\n",
        "[equation]\nname = diffusion\ncondition = neumann\n[interior]\nfamily = central\n",
        "[equation]\nname = convection-diffusion\npeclet = 3\n[interior]\n"};
    uint64_t seed = 5;
    int reached = 0;
    for (int i = 0; i < 32; i++) {
        char text[300];
        const int order = (i % 4 == 1 || i % 4 == 2 ? 4 : 5) + 2 * random_integer(&seed, 0, 1);
        snprintf(text, sizeof text, "%sorder = %d\n[boundary]\nclosure = %s\nkd = %d\n%s",
                 equations[i % 4], order, i % 8 < 4 ? "new" : "original", 1 + i / 16,
                 i % 8 < 4 ? "alpha = 1.3\n" : "");
        specimen it = specimen_parse(text, "exact");
        it.scheme.closure.order = order + (i % 4 >= 2);
        study owner;
        halfline_boundary rows;
        assert_ok(study_init_scheme(&owner, &it.scheme, SILW_ALL_OFFSETS, &error));
        study_lower(&rows, &owner, &(placement){owner.scheme.closure, SILW_ALL_OFFSETS});
        const slong degree = exact_degree(&rows, &seed);
        const int bound = envelope_degree(&owner, &owner.scheme.closure);
        assert_that(degree <= bound, "%s: degree %ld, over %d", text, degree, bound);
        reached += degree == bound;
        halfline_boundary_clear(&rows);
        assert_ok(study_finish(&owner, SILW_OK, &error));
        specimen_clear(&it);
    }
    assert_true(reached > 0);
}

TEST(a_chebyshev_polynomial_keeps_to_its_bound)
{
    uint64_t seed = 9;
    double nearest = 0, bounds[HIGHEST_DEGREE + 1];
    for (int i = 0; i < 400; i++) {
        const double half = pow(10, random_uniform(&seed, -3, 0));
        const double middle = (1 - half) * (i % 4 ? random_uniform(&seed, -1, 1) : 1);
        const int k = random_integer(&seed, 3, HIGHEST_DEGREE);
        chebyshev_parabola_bounds(bounds, &(chebyshev){-1, 1, k}, middle - half, middle + half);
        double at[3];
        for (int j = 0; j < 3; j++)
            at[j] = cos(k * acos(fmin(middle + (j - 1) * half, 1)));
        for (int j = -49; j < 50; j++) {
            const double t = j / 50.0;
            const double parabola =
                at[1] + t * (at[2] - at[0]) / 2 + t * t * (at[0] - 2 * at[1] + at[2]) / 2;
            nearest = fmax(nearest, fabs(cos(k * acos(middle + t * half)) - parabola) / bounds[k]);
        }
    }
    assert_true(nearest > 0.9 && nearest <= 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_peaks_are_never_stable),
        cmocka_unit_test(a_peak_just_below_the_edge_is_stable),
        cmocka_unit_test(a_steep_factor_hides_nothing),
        cmocka_unit_test(a_left_side_that_is_singular_between_samples_is_refused),
        cmocka_unit_test(the_degree_of_a_closure_by_name_is_a_bound),
        cmocka_unit_test(a_chebyshev_polynomial_keeps_to_its_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
