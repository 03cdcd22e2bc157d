/* The half-plane against the eigenvalues of a strip of the true lattice. SILW_TEST_SCALE=25 runs
 * 300 cases. */
#include "strip.h"

/* The unknowns of a strip: a scalar's may be deep, and a gas is kept small. */
enum { MOST_UNKNOWNS = 620 };

/* A gas is costly, and most of all at fifth order or a long normal. */
static void make_gas(plane_setting *s, plane_place *at, bool is_large, uint64_t *seed)
{
    static const char *const names[] = {"wall", "inflow", "outflow", "state"};
    const int kind = random_integer(seed, 0, 3);
    s->equation = random_integer(seed, 0, 2) ? &plane_euler : &plane_acoustics;
    s->condition = condition_named(names[kind]);
    s->mach = s->equation->has_mach ? random_uniform(seed, 0.1, 1.8) : 0;
    s->order = is_large && random_integer(seed, 0, 1) ? 5 : 3;
    s->kd = random_integer(seed, 1, 2);
    at->normal = random_normal(seed, is_large ? 2 : 1);
    const double angle = random_uniform(seed, -70, 70);
    at->flow_angle = kind == 0 ? copysign(90, angle) : kind == 2 ? 180 - angle : angle;
}

static void make_case(plane_setting *s, plane_place *at, int number, uint64_t *seed)
{
    *s = usual_setting(PLANE_FIT_PLAIN, 3 + 2 * random_integer(seed, 0, 2), 1);
    s->kd = random_integer(seed, 1, 3);
    s->alpha = exp(random_uniform(seed, log(0.25), log(3)));
    s->cfl = random_uniform(seed, 0.3, 1.2);
    s->tangential = random_integer(seed, 0, 1) ? TANGENTIAL_DATA : TANGENTIAL_FIT;
    s->aspect = number % 5 == 4 ? random_uniform(seed, 0.7, 1.5) : 1;
    *at = (plane_place){.normal = random_normal(seed, 3)};
    at->offset = random_uniform(seed, 0, 1);
    at->flow_angle = random_uniform(seed, -85, 85) + (number % 6 == 5 ? 180 : 0);
    if (number % 4 == 3)
        make_gas(s, at, number % 32 == 31, seed);
    s->fit_radius = s->order + random_uniform(seed, 0.3, 1);
    assert_ok(plane_setting_resolve(s, s, &error));
    assert_that(s->condition, "the setting was given no condition");
}

TEST(verdicts_and_gains_are_those_of_a_strip)
{
    uint64_t seed = 23;
    const int cases = cases_to_run(12);
    int unstable = 0, loose = 0;
    double worst = 0;
    for (int number = 0; number < cases; number++) {
        plane_setting s;
        plane_place at;
        make_case(&s, &at, number, &seed);
        const int periods = s.equation->size > 1 ? 3 : random_integer(&seed, 3, 5);
        silw_mode top = {.gain = 0};
        for (int k = 0; 2 * k <= periods; k++) {
            at.phase = 2 * M_PI * k / periods;
            const silw_modes modes = modes_of(&s, at);
            const silw_outcome outcome = modes.verdict.outcome;
            assert_that(outcome != SILW_UNDECIDED && outcome != SILW_INTERIOR_UNSTABLE,
                        "case %d, phase %g: %s", number, at.phase, silw_outcome_name(outcome));
            if (outcome == SILW_UNSTABLE && modes.modes[0].gain > top.gain)
                top = modes.modes[0];
        }
        /* The far side moves an eigenvalue by about what is left of its mode there. */
        const int least = (int)((s.fit_radius + 6) * sqrt(normal_period(at.normal)));
        const int most = MOST_UNKNOWNS / (periods * s.equation->size);
        const int levels =
            (int)fmax(least, fmin(most, top.gain > 0 ? least + log(1e-4) / log(top.decay) : 0));
        const double gain = strip_gain(&s, at, periods, levels);
        const double left = top.gain > 0 ? pow(top.decay, levels - least) : 0;
        const double miss =
            top.gain > 0 ? fabs(gain / top.gain - 1) : fmax(gain - 1 - s.tolerance, 0);
        assert_that(miss <= 1e-6 + 0.05 * left,
                    "case %d (%s, %s, d = %d): the strip of %d levels gains %.8f, the half-plane "
                    "%.8f with a decay of %g",
                    number, s.equation->name, s.condition->name, s.order, levels, gain, top.gain,
                    top.decay);
        if (top.gain > 0)
            assert_int_equal(finding_at(&s, at, PLANE_VERDICT).outcome, SILW_UNSTABLE);
        unstable += top.gain > 0;
        loose += left > 1e-3;
        worst = left > 1e-3 ? worst : fmax(worst, miss);
    }
    print_message("%d cases, %d unstable; %d decay too slowly for a strip, and the rest agree to "
                  "%.1e\n",
                  cases, unstable, loose, worst);
    assert_in_range(unstable, cases / 5, 4 * cases / 5);
    assert_true(loose <= cases / 5);
}

/* Eleven periods hold the phase 6 pi / 11, which is 0.006 from the peak. */
TEST(a_strip_confirms_the_peak_of_oblique_inflow)
{
    plane_setting s = usual_setting(PLANE_FIT_PLAIN, 5, 0.66);
    const plane_place at = {{1, 1}, 80, 0.01, 6 * M_PI / 11};
    assert_ok(plane_setting_resolve(&s, &s, &error));
    const double gain = strip_gain(&s, at, 11, 20);
    assert_near(gain, modes_of(&s, at).modes[0].gain, 1e-6);
    assert_near(gain, 1.378609, 3e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verdicts_and_gains_are_those_of_a_strip),
        cmocka_unit_test(a_strip_confirms_the_peak_of_oblique_inflow)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
