/* Stability regions with notches, holes, islands and cusps. SILW_TEST_SCALE=100 plants 1,000 gaps
 * in the CFL number, and tries 200 double roots.
 *
 * First-order upwinding with u_{-1} = g_0 u_0 + g_1 u_1 has modes that can be put anywhere. */
#include <complex.h>
#include <float.h>
#include <string.h>

#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>

#include <silw/scan.h>

#include "scheme/scheme.h"
#include "support/schemes.h"
#include "support/testing.h"

/* Takes over the rule. */
static void set_rule(specimen *it, time_rule *rule)
{
    silw_integrator_destroy(it->integrator);
    assert_ok(integrator_from_rule(&it->integrator, rule, &error));
    it->scheme.integrator = it->integrator;
}

static void set_coefficient(fmpq_poly_t p, int k, double value)
{
    fmpq_t exact;
    fmpq_init(exact);
    exact_from_double(exact, value);
    fmpq_poly_set_coeff_fmpq(p, k, exact);
    fmpq_clear(exact);
}

static specimen with_polynomial(const fmpq_poly_t z)
{
    specimen it = specimen_parse("[interior]\norder = 1\n[boundary]\nghost1 = 1/2 1/2\n", "euler");
    time_rule rule;
    time_rule_init(&rule, 1);
    fmpq_poly_neg(rule.levels, z);
    fmpq_poly_one(rule.levels + 1);
    set_rule(&it, &rule);
    return it;
}

static void set_mode(specimen *it, double complex s)
{
    const double a = 1 + creal(s), b = cimag(s);
    set_coefficient(it->rows->weights.entries, 0, b != 0 ? 2 * a : a);
    set_coefficient(it->rows->weights.entries + 1, 0, b != 0 ? -(a * a + b * b) : 0);
}

static silw_verdict verdict_of(const silw_scheme *scheme, double offset)
{
    silw_verdict verdict;
    assert_ok(silw_stability_decide(&verdict, scheme, offset, SILW_METHOD_HALFLINE, NULL, &error));
    return verdict;
}

static double complex quartic(const double c[5], double complex mu)
{
    return c[0] + mu * (c[1] + mu * (c[2] + mu * (c[3] + mu * c[4])));
}

/* A quartic z that is `value` at mu, with |z| stationary along the ray there. False unless that is
 * a maximum, and the ray is inside the region on both sides. */
static bool graze(double c[5], double complex mu, double complex value)
{
    const double complex miss = (value - 1 - mu) / (mu * mu);
    /* z = 1 + mu + mu^2 (a + b mu + t (x - mu) (x - conj mu)), at x = mu */
    const double b = cimag(miss) / cimag(mu), a = creal(miss) - b * creal(mu);
    const double complex slope = 1 + 2 * a * mu + 3 * b * mu * mu;
    const double complex by_t = mu * mu * 2 * I * cimag(mu);
    const double t = -creal(mu * slope / value) / creal(mu * by_t / value);
    c[0] = c[1] = 1;
    c[2] = a + t * cabs(mu) * cabs(mu);
    c[3] = b - 2 * t * creal(mu);
    c[4] = t;
    return fabs(c[2]) < 2 && cabs(quartic(c, 0.95 * mu)) < 1 && cabs(quartic(c, 1.05 * mu)) < 1;
}

/* Returns false if some CFL numbers are undecided, as where the edge all but crosses itself. */
static bool plant_gap(uint64_t *seed)
{
    double c[5];
    double complex mu;
    const double growth = pow(10, random_uniform(seed, -9, -3));
    do
        mu = random_uniform(seed, 1.5, 6) * cexp(I * random_uniform(seed, 1.7, 3.1));
    while (!graze(c, mu, (1 + growth) * cexp(I * random_uniform(seed, 0, 2 * M_PI))));
    const double gap = random_uniform(seed, 0.012, 0.2);
    fmpq_poly_t z;
    fmpq_poly_init(z);
    for (int k = 0; k < 5; k++)
        set_coefficient(z, k, c[k]);
    specimen it = with_polynomial(z);
    set_mode(&it, mu / gap);
    const silw_search search = {SILW_AXIS_CFL, 0.9 * gap, fmax(1.04 * gap, gap + 0.004), 0.01};
    silw_scan found;
    bool is_continuum;
    assert_ok(silw_scan_continuum(&found, &is_continuum, &it.scheme, &search,
                                  &(silw_execution){.threads = 1}, &error));
    assert_true(is_continuum);
    int beside = 0;
    for (const silw_interval *each = found.intervals; each < found.intervals + found.count;
         each++) {
        assert_that(gap < each->lo.at || each->hi.at < gap,
                    "z = 1 + mu + %.17g mu^2 + %.17g mu^3 + %.17g mu^4 misses the gap at %.17g",
                    c[2], c[3], c[4], gap);
        beside += each->lo.at < 0.97 * gap && each->hi.at > 0.95 * gap;
    }
    assert_true(beside || found.undecided || silw_cauchy_limit(it.stencil, it.integrator) < gap);
    fmpq_poly_clear(z);
    specimen_clear(&it);
    return !found.undecided;
}

/* z = 1 + mu + size mu^2 / (1 + mu / pole) has a small hole at -pole. The Fourier curve reaches it
 * at CFL pole / 2, and has passed it soon after. */
static void plant_hole(uint64_t *seed)
{
    const double pole = round(random_uniform(seed, 200, 1500)) / 1000;
    const double size = pow(10, random_integer(seed, -8, -4));
    specimen it = specimen_parse("[interior]\norder = 1\n[boundary]\nghost1 = 0\n", "euler");
    time_rule rule;
    time_rule_init(&rule, 1);
    fmpq_poly_one(rule.levels + 1);
    set_coefficient(rule.levels + 1, 1, 1 / pole);
    fmpq_poly_set_str(rule.levels, "2  -1 -1");
    fmpq_poly_mul(rule.levels, rule.levels, rule.levels + 1);
    set_coefficient(rule.levels, 2, -1 / pole - size);
    set_rule(&it, &rule);
    const double limit = silw_cauchy_limit(it.stencil, it.integrator);
    assert_that(limit < pole / 2 && limit > pole / 2 - 10 * size, "pole %g, size %g: limit %.12g",
                pole, size, limit);
    specimen_clear(&it);
}

TEST(planted_gaps_in_the_cfl_number_are_found)
{
    uint64_t seed = 3;
    int undecided = 0;
    for (int i = 0; i < cases_to_run(10); i++)
        if (i % 5)
            undecided += !plant_gap(&seed);
        else
            plant_hole(&seed);
    print_message("%d gaps, %d with undecided CFL numbers\n", cases_to_run(10), undecided);
    assert_true(undecided <= cases_to_run(10) / 100);
}

/* Two parts of this edge nearly meet at mu = -1.751 + 0.575i, where z' = 0 and |z| = 0.9984. The
 * samples of the edge must follow its turn there. */
TEST(modes_at_a_narrow_neck_are_on_their_own_side)
{
    uint64_t seed = 8;
    double c[5] = {1, 1, 1.4462215925678417, 0.73780050815286535, 0.13696459068708847};
    fmpq_poly_t z;
    fmpq_poly_init(z);
    for (int i = 0; i < cases_to_run(10) * 10; i++) {
        c[2] += i < 10 ? 0 : random_uniform(&seed, -1e-4, 1e-4);
        for (int k = 0; k < 5; k++)
            set_coefficient(z, k, c[k]);
        const double complex mu = -1.8149 + 0.5365 * I +
                                  random_uniform(&seed, 0, i < 10 ? 0.003 : 0.2) *
                                      cexp(I * random_uniform(&seed, 0, 2 * M_PI));
        specimen it = with_polynomial(z);
        set_mode(&it, 10 * mu);
        it.scheme.cfl = 0.1;
        const silw_verdict verdict = verdict_of(&it.scheme, 0);
        assert_that(verdict.outcome == (cabs(quartic(c, mu)) > 1 ? SILW_UNSTABLE : SILW_STABLE),
                    "c_2 = %.17g, mu = %.17g + %.17gi: %s", c[2], creal(mu), cimag(mu),
                    silw_outcome_name(verdict.outcome));
        specimen_clear(&it);
    }
    fmpq_poly_clear(z);
}

/* Beam and Warming's margin has the factor (1 - cfl)^2. */
TEST(a_margin_that_touches_zero_is_no_gap)
{
    specimen it = specimen_parse("[interior]\nfamily = beam-warming\n[boundary]\nghost1 = 0\n"
                                 "ghost2 = 0\n",
                                 "euler");
    assert_true(silw_cauchy_limit(it.stencil, it.integrator) == 2);
    specimen_clear(&it);
}

static void add_root(fmpq_poly_t p, double root)
{
    fmpq_poly_t factor;
    fmpq_poly_init(factor);
    set_coefficient(factor, 0, -root);
    set_coefficient(factor, 1, 1);
    fmpq_poly_mul(p, p, factor);
    fmpq_poly_clear(factor);
}

/* The method with rho + end sigma a multiple of `at_end`. */
static void set_multistep(specimen *it, const fmpq_poly_t rho, const fmpq_poly_t at_end, double end)
{
    fmpq_poly_t sigma;
    fmpq_t scale, value;
    time_rule rule;
    fmpq_poly_init(sigma);
    fmpq_init(scale);
    fmpq_init(value);
    fmpq_poly_derivative(sigma, rho);
    fmpq_poly_evaluate_fmpz(scale, sigma, &(fmpz){1});
    fmpq_poly_evaluate_fmpz(value, at_end, &(fmpz){1});
    fmpq_div(scale, scale, value);
    exact_from_double(value, end);
    fmpq_mul(scale, scale, value);
    fmpq_poly_scalar_mul_fmpq(sigma, at_end, scale);
    fmpq_poly_sub(sigma, sigma, rho);
    fmpq_poly_scalar_div_fmpq(sigma, sigma, value);
    time_rule_init(&rule, (int)fmpq_poly_degree(rho));
    for (int i = 0; i <= rule.steps; i++) {
        fmpq_poly_get_coeff_fmpq(value, rho, i);
        fmpq_poly_set_coeff_fmpq(rule.levels + i, 0, value);
        fmpq_poly_get_coeff_fmpq(value, sigma, i);
        fmpq_neg(value, value);
        fmpq_poly_set_coeff_fmpq(rule.levels + i, 1, value);
    }
    set_rule(it, &rule);
    fmpq_poly_clear(sigma);
    fmpq_clear(scale);
    fmpq_clear(value);
}

/* At CFL `limit` the sawtooth of diffusion has the double root -1, or a conjugate pair of them.
 * Returns whether the interior is stable below. */
static bool try_double_root(uint64_t *seed)
{
    const double limit = random_integer(seed, 5, 150) / 100.0;
    const int steps = random_integer(seed, 2, 5);
    const bool is_pair = steps >= 4 && random_integer(seed, 0, 1);
    fmpq_poly_t rho, at_end;
    fmpq_poly_init(rho);
    fmpq_poly_init(at_end);
    fmpq_poly_set_str(rho, "2  -1 1");
    fmpq_poly_set_str(at_end, is_pair ? "3  1 0 1" : "2  1 1");
    if (is_pair)
        set_coefficient(at_end, 1, random_integer(seed, -15, 15) / 10.0);
    fmpq_poly_pow(at_end, at_end, 2);
    while (fmpq_poly_degree(rho) < steps)
        add_root(rho, random_integer(seed, -8, 8) / 10.0);
    while (fmpq_poly_degree(at_end) < steps)
        add_root(at_end, random_integer(seed, -8, 8) / 10.0);
    specimen it = specimen_parse("[interior]\nsecond = 1 -2 1\n[boundary]\nghost1 = 0\n", "euler");
    set_multistep(&it, rho, at_end, 4 * limit);
    it.scheme.cfl = limit;
    assert_int_equal(verdict_of(&it.scheme, 0).outcome, SILW_INTERIOR_UNSTABLE);
    const bool is_at_limit = silw_cauchy_stable(it.stencil, it.integrator, limit * (1 - 1e-9));
    if (is_at_limit) {
        const double found = silw_cauchy_limit(it.stencil, it.integrator);
        assert_true(found < limit && found > limit * (1 - 2e-9));
        assert_true(silw_cauchy_growth(it.stencil, it.integrator, limit) == 0);
    }
    fmpq_poly_clear(rho);
    fmpq_poly_clear(at_end);
    specimen_clear(&it);
    return is_at_limit;
}

TEST(a_double_root_at_the_limit_is_unstable)
{
    uint64_t seed = 2;
    for (int at_limit = 0; at_limit < cases_to_run(2);)
        at_limit += try_double_root(&seed);
}

static bool is_outside(const fmpq_poly_t z, const fmpq_t mu)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_poly_evaluate_fmpq(value, z, mu);
    const bool outside = fmpz_cmpabs(fmpq_numref(value), fmpq_denref(value)) > 0;
    fmpq_clear(value);
    return outside;
}

/* The verdict at CFL 0.1 with a mode at the real mu, which must not contradict the exact |z|. */
static silw_verdict verdict_with_mode(const fmpq_poly_t z, const fmpq_t mu)
{
    specimen it = with_polynomial(z);
    fmpq_t g;
    fmpq_init(g);
    fmpq_mul_si(g, mu, 10);
    fmpq_add_si(g, g, 1);
    fmpq_poly_set_fmpq(it.rows->weights.entries, g);
    fmpq_poly_zero(it.rows->weights.entries + 1);
    it.scheme.cfl = 0.1;
    const silw_verdict verdict = verdict_of(&it.scheme, 0);
    assert_that(verdict.outcome == (is_outside(z, mu) ? SILW_UNSTABLE : SILW_STABLE) ||
                    verdict.outcome == SILW_UNDECIDED,
                "%s at mu = %.17g", silw_outcome_name(verdict.outcome), exact_to_double(mu));
    fmpq_clear(g);
    specimen_clear(&it);
    return verdict;
}

/* Moves mu to where z = level, by Newton's method. */
static void move_to_level(fmpq_t mu, const fmpq_poly_t z, double level)
{
    fmpq_poly_t derivative;
    fmpq_t miss, slope;
    fmpq_poly_init(derivative);
    fmpq_init(miss);
    fmpq_init(slope);
    fmpq_poly_derivative(derivative, z);
    for (int i = 0; i < 40; i++) {
        fmpq_poly_evaluate_fmpq(miss, z, mu);
        exact_from_double(slope, level);
        fmpq_sub(miss, miss, slope);
        fmpq_poly_evaluate_fmpq(slope, derivative, mu);
        fmpq_div(miss, miss, slope);
        fmpq_sub(mu, mu, miss);
        exact_round(mu, -120);
    }
    fmpq_poly_clear(derivative);
    fmpq_clear(miss);
    fmpq_clear(slope);
}

/* RK4 with a small fifth-order term has an island near mu = -1 / (24 c), of radius 24 (24 c)^3. */
TEST(islands_of_any_size_and_distance_are_decided_or_named)
{
    fmpq_poly_t z;
    fmpq_t mu;
    fmpq_poly_init(z);
    fmpq_init(mu);
    for (int digits = 3; digits <= 24; digits += digits < 6 ? 1 : 6)
        for (int sign = -1; sign <= 1; sign += 2) {
            const double c = sign * pow(10, -digits);
            fmpq_poly_set_str(z, "5  1 1 1/2 1/6 1/24");
            set_coefficient(z, 5, c);
            fmpq_set_si(mu, -2, 1);
            assert_int_equal(verdict_with_mode(z, mu).outcome, SILW_STABLE);
            exact_from_double(mu, -1.01 / (24 * c));
            assert_int_equal(verdict_with_mode(z, mu).outcome, SILW_UNSTABLE);
            for (int side = -1; side <= 1; side += 2) {
                move_to_level(mu, z, 1 + side * 1e-6);
                const silw_verdict near = verdict_with_mode(z, mu);
                assert_true(near.outcome != SILW_UNDECIDED ||
                            ((digits > 3 || LDBL_MANT_DIG < 64) && strstr(near.reason, "island")));
            }
        }
    fmpq_poly_clear(z);
    fmpq_clear(mu);
}

/* A damped Chebyshev polynomial of 16 stages, whose terms reach 10^12 at the far end. */
TEST(terms_that_cancel_do_not_move_the_edge)
{
    fmpz_poly_t chebyshev;
    fmpq_poly_t z, map;
    fmpq_t mu, slope;
    fmpz_poly_init(chebyshev);
    fmpq_poly_init(z);
    fmpq_poly_init(map);
    fmpq_init(mu);
    fmpq_init(slope);
    fmpz_poly_chebyshev_t(chebyshev, 16);
    fmpq_poly_set_fmpz_poly(z, chebyshev);
    fmpq_poly_set_str(map, "2  1001/1000 1");
    fmpq_poly_compose(z, z, map);
    fmpq_poly_get_coeff_fmpq(mu, z, 0);
    fmpq_poly_scalar_div_fmpq(z, z, mu);
    fmpq_poly_get_coeff_fmpq(slope, z, 1);
    fmpq_inv(mu, slope);
    fmpq_poly_rescale(z, z, mu);
    for (int side = -1; side <= 1; side += 2) {
        exact_from_double(mu, -2.002 * exact_to_double(slope));
        move_to_level(mu, z, 1 + side * 1e-9);
        assert_int_equal(verdict_with_mode(z, mu).outcome, side > 0 ? SILW_UNSTABLE : SILW_STABLE);
    }
    fmpz_poly_clear(chebyshev);
    fmpq_poly_clear(z);
    fmpq_poly_clear(map);
    fmpq_clear(mu);
    fmpq_clear(slope);
}

/* z = 1 + mu + mu^2 / 8 touches -1 at mu = -4. */
TEST(an_edge_is_said_to_cross_itself_when_it_does)
{
    fmpq_poly_t z;
    fmpq_poly_init(z);
    fmpq_poly_set_str(z, "3  1 1 1/8");
    const silw_verdict verdict = verdict_with_mode(z, &(fmpq){-2, 1});
    assert_true(verdict.outcome == SILW_UNDECIDED && strstr(verdict.reason, "crosses itself"));
    fmpq_poly_clear(z);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_gaps_in_the_cfl_number_are_found),
        cmocka_unit_test(modes_at_a_narrow_neck_are_on_their_own_side),
        cmocka_unit_test(a_margin_that_touches_zero_is_no_gap),
        cmocka_unit_test(a_double_root_at_the_limit_is_unstable),
        cmocka_unit_test(islands_of_any_size_and_distance_are_decided_or_named),
        cmocka_unit_test(terms_that_cancel_do_not_move_the_edge),
        cmocka_unit_test(an_edge_is_said_to_cross_itself_when_it_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
