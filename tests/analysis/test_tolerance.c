/* --tolerance for schemes: growth of at most G a step does not count. */
#include "support/program.h"
#include "support/testing.h"

/* Tam's dispersion-relation-preserving stencil, one-sided rows and four-level time method. */
static const char optimised[] =
    "[interior]\nfirst = -3\n"
    "derivative = -0.02084314277031176 0.166705904414580469 -0.77088238051822552 0 "
    "0.77088238051822552 -0.166705904414580469 0.02084314277031176\n"
    "[time]\nrho = 0 0 0 -1 1\n"
    "sigma = -0.3858914221716 1.5743409331815 -2.4910075998482 2.3025580888383 0\n"
    "[boundary]\n"
    "row0 = -2.192280339 4.748611401 -5.108851915 4.461567104 -2.833498741 1.128328861 "
    "-0.203876371\n"
    "row1 = -0.209337622 -1.084875676 2.147776050 -1.388928322 0.768949766 -0.281814650 "
    "0.048230454\n"
    "row2 = 0.049041958 -0.468840357 -0.474760914 1.273274737 -0.518484526 0.166138533 "
    "-0.026369431\n";

static void assert_verdict(int status, const char *verdict, const char *words, double tolerance)
{
    json_t *found = program_json(status, "check %s --tolerance %.17g", words, tolerance);
    assert_string_at(found, "verdict", verdict);
    json_decref(found);
}

/* A mode's s does not depend on the time method. */
TEST(weakly_unstable_interior_gets_a_boundary_verdict)
{
    scratch_write("drp.ini", optimised);
    assert_verdict(1, "interior unstable", "--scheme drp.ini --cfl 0.1", 5e-7);
    json_t *own = program_json(1, "check --scheme drp.ini --cfl 0.1 --tolerance 1e-6");
    json_t *other = program_json(1, "check --scheme drp.ini --cfl 0.1 --time rk4 --method dense");
    assert_string_at(own, "verdict", "unstable");
    assert_near(number_at(own, "modes.0.s_real"), number_at(other, "modes.0.s_real"), 1e-6);
    assert_near(number_at(own, "modes.0.s_real"), 0.074, 1e-4);
    assert_near(number_at(own, "settings.tolerance"), 1e-6, 0);
    assert_near(number_at(own, "interior_growth"), 6.1e-7, 1e-8);
    json_decref(own);
    json_decref(other);
}

/* Euler's method with central differences has |z|^2 = 1 + cfl^2 at most. */
TEST(cauchy_limit_allows_for_the_tolerance)
{
    json_t *found = program_json(0, "cfl -d 2 --family central --time euler --tolerance 1e-4");
    assert_near(number_at(found, "cfl_max"), sqrt(1.0001 * 1.0001 - 1), 1e-10);
    json_decref(found);
    found = program_json(0, "cfl -d 5 -k 2 -a 1 --time euler --tolerance 1e-6");
    assert_true(number_at(found, "cfl_max") < 0.01);
    assert_near(number_at(found, "stable_cfl.0.1"), number_at(found, "cfl_max"), 1e-6);
    json_decref(found);
}

TEST(mode_within_the_tolerance_is_marginal)
{
    const char *const near[] = {"-d 5 -k 2 -a 0.915", "-d 5 -k 2 -a 0.915 --ca 0.42",
                                "-d 5 -k 2 -a 0.915 --ca 0.42 --method dense",
                                "-d 5 -k 2 -a 0.915 --ca 0.42 --method general",
                                "-d 5 -k 1 -a 0.5 --ca 0.9 --time exact --cfl 0.01"};
    for (size_t i = 0; i < sizeof near / sizeof *near; i++) {
        json_t *plain = program_json(1, "check %s", near[i]);
        const double growth = number_at(plain, "max_gain") - 1;
        json_decref(plain);
        assert_verdict(1, "unstable", near[i], 0.98 * growth);
        assert_verdict(3, "marginal", near[i], 1.02 * growth);
    }
    /* Its mode gains 1.0047, but the tolerance covers all that so short a step does. */
    assert_verdict(3, "undecided", "-d 5 -k 1 -a 0.5 --ca 0.9 --cfl 0.001", 0.1);
    assert_verdict(0, "stable", "-d 5 -k 2 -a 1", 1e-3);
}

TEST(double_root_and_proofs_take_no_tolerance)
{
    assert_verdict(1, "interior unstable",
                   "-d 2 --family central --time leapfrog --cfl 1 -k 1 -a 1", 1e-3);
    json_t *found = program_json(0, "cfl -d 2 --family central --time leapfrog --tolerance 1e-3");
    assert_near(number_at(found, "cfl_cut"), 0.99, 0);
    json_decref(found);
    program_refuses("leave out --tolerance", "table -d 3 --prove --tolerance 1e-6");
    program_refuses("--tolerance", "check -d 5 -k 2 -a 1 --tolerance -1e-6");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weakly_unstable_interior_gets_a_boundary_verdict),
        cmocka_unit_test(cauchy_limit_allows_for_the_tolerance),
        cmocka_unit_test(mode_within_the_tolerance_is_marginal),
        cmocka_unit_test(double_root_and_proofs_take_no_tolerance),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
