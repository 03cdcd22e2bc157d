/* The Fourier modes of full blocks: growth that lies between the samples of theta. */
#include "support/blocks.h"
#include "support/schemes.h"
#include "support/testing.h"

/* Waves s = i (a + b sin theta). The first two cross, and a coupling of strength g between them
 * gives Re s = g there and only there. */
TEST(narrow_band_of_growing_waves_is_found)
{
    for (int number = 0; number < cases_to_run(60); number++) {
        uint64_t seed = 60 + (uint64_t)number;
        const int m = 3 + number % 4;
        const double g = pow(10, random_uniform(&seed, -7, -3));
        double complex blocks[3 * DRAWN_SIZE * DRAWN_SIZE] = {0};
        for (int i = 0; i < m; i++) {
            const double b =
                i < 2 ? (1 - 2 * i) * random_uniform(&seed, 0.4, 1) : random_uniform(&seed, -1, 1);
            blocks[(m + i) * m + i] = I * random_uniform(&seed, -0.3, 0.3);
            blocks[(2 * m + i) * m + i] = b / 2;
            blocks[i * m + i] = -b / 2;
        }
        blocks[m * m + 1] = blocks[(m + 1) * m] = g;
        trial it = trial_of((block_interior){m, 1, 1, blocks, NULL}, (block_rows){0}, false,
                            "exact", 1, 0);
        assert_that(fabs(log(it.survey.gain) / g - 1) < 1e-3, "case %d: %g for %g", number,
                    log(it.survey.gain), g);
        silw_integrator_destroy(it.time);
    }
}

/* A wave that does not grow has the larger |z| at every sample, and the other peaks between two. */
TEST(neutral_wave_does_not_mask_another)
{
    const double peak = 1e-6;
    const double complex turn = cexp(0.7123 * I);
    const double complex blocks[] = {0.5,  0, 0, turn,    0, 0, 0, peak - 2 + 3 * I,
                                     -0.5, 0, 0, 1 / turn};
    trial it =
        trial_of((block_interior){2, 1, 1, blocks, NULL}, (block_rows){0}, false, "exact", 1, 0);
    assert_near(log(it.survey.gain), peak, 1e-12);
    assert_near(it.survey.theta, 0.7123, 1e-5);
    silw_integrator_destroy(it.time);
    it = trial_of(it.setting.interior, it.rows, false, "rk4", 0, 0);
    assert_near(it.setting.dt, 1e-10 / peak, 1e-8);
    silw_integrator_destroy(it.time);
}

/* u' = -u / ((cos theta - c)^2 + small) has its largest |s| wherever cos theta = c, and Euler's
 * method then allows the step 2 small. */
TEST(sharp_peak_is_found_wherever_it_lies)
{
    for (int n = 0; n < 40; n++) {
        const double c = cos(0.9 + 0.0031 * n), small = n % 2 ? 1e-4 : 1e-7;
        const double complex right[] = {0, 0, -1, 0, 0};
        const double complex left[] = {0.25, -c, 0.5 + c * c + small, -c, 0.25};
        trial it =
            trial_of((block_interior){1, 2, 2, right, left}, (block_rows){0}, true, "euler", 0, 0);
        assert_near(it.setting.dt / small, 2, 1e-6);
        silw_integrator_destroy(it.time);
        it = trial_of(it.setting.interior, it.rows, true, "euler", 3 * small, 0);
        assert_near(it.survey.gain, 2, 1e-6);
        silw_integrator_destroy(it.time);
    }
}

/* Fields 0 and 1 cross and are coupled, and the others run side by side. */
TEST(close_branches_do_not_hide_a_meeting_of_others)
{
    const double speeds[] = {0.8, -0.7, 0.1, 0.1}, levels[] = {0.1, -0.13, 2, 2 + 8e-6}, g = 1e-6;
    double complex blocks[3 * 16] = {[17] = g, [20] = g};
    for (int i = 0; i < 4; i++) {
        blocks[5 * i] = -speeds[i] / 2;
        blocks[16 + 5 * i] = I * levels[i];
        blocks[32 + 5 * i] = speeds[i] / 2;
    }
    trial it =
        trial_of((block_interior){4, 1, 1, blocks, NULL}, (block_rows){0}, false, "exact", 1, 0);
    assert_near(log(it.survey.gain), g, 1e-3 * g);
    silw_integrator_destroy(it.time);
}

/* Damped upwinding plus a Jordan block: the companion matrix of (x + 0.3)^5. */
TEST(branch_that_rounding_splits_is_not_followed_without_end)
{
    const double last[] = {0.00243, 0.0405, 0.27, 0.9, 1.5};
    double complex blocks[2 * 25] = {0};
    for (int i = 0; i < 5; i++) {
        blocks[6 * i] = 1;
        blocks[25 + 6 * i] -= 1;
        blocks[45 + i] -= last[i];
        if (i < 4)
            blocks[26 + 6 * i] = 1;
    }
    trial it =
        trial_of((block_interior){5, 1, 0, blocks, NULL}, (block_rows){0}, true, "exact", 1, 0);
    assert_near(log(it.survey.gain), -0.3, 2e-3);
    silw_integrator_destroy(it.time);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(narrow_band_of_growing_waves_is_found),
        cmocka_unit_test(neutral_wave_does_not_mask_another),
        cmocka_unit_test(sharp_peak_is_found_wherever_it_lies),
        cmocka_unit_test(close_branches_do_not_hide_a_meeting_of_others),
        cmocka_unit_test(branch_that_rounding_splits_is_not_followed_without_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
