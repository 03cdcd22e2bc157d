/* The CFL number as a continuum. First-order upwinding with u_{-1} = g_0 u_0 + g_1 u_1 has modes
 * that can be put anywhere: s = g_0 - 1 for g_1 = 0, and a +- ib for g = 2 (1 + a), -(1 + a)^2 -
 * b^2. */
#include <stdio.h>

#include <silw/defaults.h>
#include <silw/modes.h>

#include "scheme/cauchy/rays.h"
#include "scheme/scheme.h"
#include "scheme/time/time_factor.h"
#include "support/schemes.h"
#include "support/testing.h"

static specimen with_mode(const char *polynomial, double complex s)
{
    char text[400];
    const double a = 1 + creal(s), b = cimag(s);
    snprintf(text, sizeof text,
             "[interior]\nfirst = -1\nderivative = -1 1\n[time]\npolynomial = %s\n[boundary]\n"
             "ghost1 = %.0f/1000000000000 %.0f/1000000000000\n",
             polynomial, 1e12 * (b != 0 ? 2 * a : a), b != 0 ? -1e12 * (a * a + b * b) : 0);
    return specimen_parse(text, NULL);
}

static silw_scan scan_to_one(const specimen *it)
{
    const silw_search search = {SILW_AXIS_CFL, 0, 0.9, 0.01, .offset = SILW_ALL_OFFSETS};
    silw_scan found;
    bool is_continuum;
    assert_ok(silw_scan_continuum(&found, &is_continuum, &it->scheme, &search, NULL, &error));
    assert_true(is_continuum && found.undecided == 0);
    return found;
}

/* z = 1 + mu + a mu^2 dips below -1 between the roots of a mu^2 + mu + 2. */
TEST(a_gap_between_grid_points_is_found)
{
    const double a = 0.1249999, s = 20.5, half = sqrt(1 - 8 * a);
    specimen it = with_mode("1 1 1249999/10000000", -s);
    const silw_scan found = scan_to_one(&it);
    assert_int_equal(found.count, 2);
    assert_near(found.intervals[0].hi.at, (1 - half) / (2 * a * s), 2e-7);
    assert_near(found.intervals[1].lo.at, (1 + half) / (2 * a * s), 2e-7);
    assert_true(found.intervals[0].hi.grid == 0.19 && found.intervals[1].lo.grid == 0.2);
    specimen_clear(&it);
}

static double rk3_gain(double complex mu)
{
    return cabs(1 + mu + mu * mu / 2 + mu * mu * mu / 6);
}

/* The least |z| along a ray, and where it is. */
static double deepest(double *at, double angle)
{
    double least = INFINITY;
    for (int i = 0; i < 10000; i++) {
        const double rho = 1 + i / 1e4, gain = rk3_gain(rho * cexp(I * angle));
        *at = gain < least ? rho : *at;
        least = fmin(least, gain);
    }
    return least;
}

/* On a ray that barely cuts RK3's region, right of the axis. */
TEST(a_window_between_grid_points_is_found)
{
    double outside = 1.4, inside = M_PI / 2, rho = 0;
    for (int i = 0; i < 40; i++) {
        const double angle = (outside + inside) / 2;
        if (deepest(&rho, angle) < 1 - 1e-6)
            inside = angle;
        else
            outside = angle;
    }
    const double complex s = rho / 0.505 * cexp(I * inside);
    specimen it = with_mode("1 1 1/2 1/6", s);
    const silw_scan found = scan_to_one(&it);
    assert_int_equal(found.count, 1);
    assert_true(isnan(found.intervals->lo.grid) && found.intervals->lo.at < 0.505 &&
                found.intervals->hi.at > 0.505);
    assert_near(rk3_gain(found.intervals->lo.at * s), 1, 1e-8);
    assert_near(rk3_gain(found.intervals->hi.at * s), 1, 1e-8);
    specimen_clear(&it);
}

/* The most times that any of 400 rays enters the region, on 2,000 radii. They crowd round the
 * imaginary axis. */
static int most_entries(const time_factor *time, bool only_left)
{
    int most = 0;
    for (int i = 0; i < 400; i++) {
        const double u = 1 - (i + 0.5) / (only_left ? 400 : 200);
        const wide ray = I * cexp(I * M_PI / 2 * u * u * u);
        int entries = 0;
        bool was_inside = false;
        for (int k = 1; k <= 2000; k++) {
            const bool is_inside = time_factor_gain(time, ray * k / 100, NULL) < 1;
            entries += is_inside && !was_inside;
            was_inside = is_inside;
        }
        most = entries > most ? entries : most;
    }
    return most;
}

TEST(the_exact_test_of_the_rays_agrees_with_a_search)
{
    static const char *const polynomials[] = {"1 1",
                                              "1 1 1/2 1/6",
                                              "1 1 1/2 1/6 1/24",
                                              "1 1 1/10",
                                              "1 1 1/2 1/17",
                                              "1 1 1/2 1/6 1/24 1/120",
                                              "1 1 1/2 1/6 1/24 1/120 1/600"};
    int once = 0;
    for (int i = 0; i < 14; i++) {
        specimen it = with_mode(polynomials[i / 2], -3);
        time_factor time;
        time_factor_init(&time, &it.integrator->rule, 1);
        const bool exactly = !rays_obstacle(&it.integrator->rule, i % 2 ? RAYS_LEFT : RAYS_ALL);
        assert_that(exactly == (most_entries(&time, i % 2) == 1), "z = %s, %s rays: exactly %d",
                    polynomials[i / 2], i % 2 ? "left" : "all", exactly);
        once += exactly;
        specimen_clear(&it);
    }
    assert_true(once >= 6 && once <= 10);
}

/* The manual says so. */
TEST(rays_meet_the_region_of_each_named_method_once)
{
    static const char *const names[] = {"ssprk2", "ssprk43", "ssprk54",        "ssprk104",
                                        "exact",  "bdf2",    "backward-euler", "crank-nicolson",
                                        "ab2",    "ab3"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        specimen it = specimen_of(SILW_FAMILY_UPWIND, 1, SILW_DEFAULT_BIAS, names[i]);
        assert_that(!rays_obstacle(&it.integrator->rule, RAYS_ALL), "%s", names[i]);
        specimen_clear(&it);
    }
}

/* Its parasitic root starts at -1 and moves out, so a ray to the left starts outside the region. */
TEST(a_weakly_stable_method_is_not_stable_at_small_steps)
{
    specimen it =
        specimen_parse("[interior]\norder = 1\n[time]\nrho = -1 0 1\nsigma = 1/4 5/4 1/2\n"
                       "[boundary]\nghost1 = 0\n",
                       NULL);
    time_factor time;
    time_factor_init(&time, &it.integrator->rule, 1);
    assert_true(time_factor_gain(&time, -0.01, NULL) > 1);
    assert_int_equal(!rays_obstacle(&it.integrator->rule, RAYS_LEFT),
                     most_entries(&time, true) == 0);
    specimen_clear(&it);
}

static silw_outcome outcome_at(silw_scheme scheme, double cfl, double offset)
{
    silw_verdict verdict;
    scheme.cfl = cfl;
    assert_ok(silw_stability_decide(&verdict, &scheme, offset, SILW_METHOD_HALFLINE, NULL, &error));
    return verdict.outcome;
}

TEST(smaller_cfl_numbers_bear_out_what_is_said_of_them)
{
    uint64_t seed = 21;
    int held = 0, failed = 0;
    for (int i = 0; i < cases_to_run(12); i++) {
        specimen it = specimen_of(SILW_FAMILY_UPWIND, random_integer(&seed, 3, 8),
                                  SILW_DEFAULT_BIAS, i % 2 ? "rk3" : "rk4");
        it.scheme.cfl = round(it.scheme.cfl * random_uniform(&seed, 30, 99)) / 100;
        silw_search search = silw_default_alpha_search(SILW_ALL_OFFSETS);
        search.grid_only = true;
        silw_minimum found;
        assert_ok(silw_scan_minimum(&found, &it.scheme, &search, NULL, &error));
        const double ends[] = {found.scan.intervals->lo.at, found.scan.intervals->hi.at};
        silw_smaller_cfl below;
        it.scheme.closure.kd = found.kd;
        assert_ok(silw_scan_smaller_cfl(&below, &it.scheme, &search, ends, NULL, &error));
        if (below.outcome != SILW_STABLE) {
            it.scheme.closure.alpha = below.alpha;
            assert_that(below.outcome == SILW_UNSTABLE && below.cfl < it.scheme.cfl &&
                            outcome_at(it.scheme, below.cfl, below.offset) == SILW_UNSTABLE,
                        "%s at CFL %g", it.words, it.scheme.cfl);
            failed++;
        }
        for (int k = 0; k < 4 && !isnan(below.alpha_lo); k++, held++) {
            it.scheme.closure.alpha = k % 2 ? below.alpha_lo : below.alpha_hi;
            const double cfl = it.scheme.cfl * exp(random_uniform(&seed, -5, 0));
            assert_that(outcome_at(it.scheme, cfl, SILW_ALL_OFFSETS) == SILW_STABLE,
                        "%s: alpha = %g at CFL %g", it.words, it.scheme.closure.alpha, cfl);
        }
        specimen_clear(&it);
    }
    assert_true(held > 0 && failed > 0);
}

/* The second piece has the modes s = 0.02 +- 2i, which RK3 damps at CFL 0.7. */
TEST(a_piece_that_needs_damping_is_seen)
{
    specimen it = specimen_parse("[interior]\nfirst = -1\nderivative = -1 1\n[boundary]\n"
                                 "ghost1 = 0 0\n[piece2]\nfrom = 1/2\nghost1 = 51/25 -12601/2500\n",
                                 "rk3");
    const silw_search search = silw_default_alpha_search(SILW_ALL_OFFSETS);
    silw_smaller_cfl below;
    silw_damping damping;
    it.scheme.cfl = 0.7;
    assert_ok(silw_scan_smaller_cfl(&below, &it.scheme, &search, NULL, NULL, &error));
    assert_true(below.outcome == SILW_UNSTABLE && below.offset >= 0.5 && below.cfl < 0.7);
    assert_true(rk3_gain(below.cfl * (0.02 + 2 * I)) > 1);
    assert_ok(silw_modes_damping(&damping, &it.scheme, SILW_ALL_OFFSETS, NULL, &error));
    assert_true(damping.is_needed);
    assert_near(damping.s.re, 0.02, 1e-12);
    specimen_clear(&it);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gap_between_grid_points_is_found),
        cmocka_unit_test(a_window_between_grid_points_is_found),
        cmocka_unit_test(the_exact_test_of_the_rays_agrees_with_a_search),
        cmocka_unit_test(rays_meet_the_region_of_each_named_method_once),
        cmocka_unit_test(a_weakly_stable_method_is_not_stable_at_small_steps),
        cmocka_unit_test(smaller_cfl_numbers_bear_out_what_is_said_of_them),
        cmocka_unit_test(a_piece_that_needs_damping_is_seen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
