/* Settings and seeded places for the tests of half-planes. */
#ifndef SILW_TESTS_PLANES_H
#define SILW_TESTS_PLANES_H

#include "plane/analysis/verdict.h"
#include "plane/lattice.h"
#include "questions/result/result.h"
#include "support/program.h"
#include "support/schemes.h"
#include "support/testing.h"

static const silw_execution alone = {.threads = 1};

static inline const silw_integrator *third_order_steps(void)
{
    static silw_integrator *integrator;
    if (!integrator)
        assert_ok(silw_integrator_create(&integrator, "rk3", &error));
    return integrator;
}

/* The paper's closure, with k_d = 2 and CFL 0.6. */
static inline plane_setting usual_setting(plane_fit fit, int order, double alpha)
{
    return (plane_setting){.equation = &plane_advection,
                           .order = order,
                           .integrator = third_order_steps(),
                           .cfl = 0.6,
                           .kd = 2,
                           .alpha = alpha,
                           .fit = fit};
}

static inline const plane_condition *condition_named(const char *name)
{
    const plane_condition *condition;
    assert_ok(plane_condition_find(&condition, name, &error));
    return condition;
}

static inline plane_normal random_normal(uint64_t *seed, int largest)
{
    for (;;) {
        const int p = random_integer(seed, -largest, largest);
        const plane_normal normal = {p, random_integer(seed, -largest, largest)};
        if (normal_divisor(normal) == 1)
            return normal;
    }
}

/* At every phase. */
static inline plane_finding finding_at(const plane_setting *setting, plane_place at,
                                       plane_goal goal)
{
    static plane_sample sample;
    plane_finding found;
    sample.count = 0;
    assert_ok(
        plane_sample_add(&sample, setting, at.normal, at.flow_angle, at.offset, NULL, &error));
    assert_ok(plane_decide(&found, setting, &sample, goal, &alone, &error));
    return found;
}

static inline silw_modes modes_of(const plane_setting *setting, plane_place at)
{
    silw_modes modes;
    assert_ok(plane_modes(&modes, NULL, setting, &at, &alone, &error));
    return modes;
}

#endif
