/* The growth at walls in gas at rest, as each constant of the wall is varied alone.
 *
 *     bench_wall_shares ORDER [P Q [OFFSETS [PHASES]]]
 *
 * Each line gives the largest gain a step, less 1. The first is that of a half-plane, over evenly
 * spaced offsets and phases at the normal (P, Q). A wall that reflects a wave with a gain above 1
 * has no mode of its own, so two closed boxes follow: one along the grid with its walls 0.99 cells
 * from the nodes, and one turned. The status is 1 if the solver's own constants grow by over 1e-4.
 */
#include <stdio.h>

#include "flow/geometries.h"
#include "flow/solver.h"
#include "plane/planes.h"

enum { ORDER, NORMAL_P, NORMAL_Q, OFFSETS, PHASES, GIVEN, MOST_PHASES = 64 };

static double growth_in_box(wall_shares shares, int order, double angle)
{
    const double h = 1 / (18 + 2 * 0.99);
    geometry_setup s;
    silw_flow *flow;
    silw_flow_growth *found;
    geometry_set_up(&s, (geometry){.kind = BOX, .angle = angle}, order, 1);
    s.flow.grid = (silw_grid){{0, 0}, h, h};
    assert_ok(
        silw_flow_create(&flow, &s.flow.problem, &s.flow.grid, &s.flow.method, &alone, &error));
    flow->boundary->wall = shares;
    assert_ok(
        silw_flow_growth_create(&found, flow, &(silw_growth_options){.max_steps = 2000}, &error));
    const double growth = found->max_gain - 1;
    silw_flow_growth_destroy(found);
    silw_flow_destroy(flow);
    return growth;
}

static double report(wall_shares shares, const int given[GIVEN])
{
    plane_setting s = usual_setting(PLANE_FIT_SOLVER, given[ORDER], 1.25);
    s.equation = &plane_acoustics;
    s.wall = &shares;
    plane_place at = {.normal = {given[NORMAL_P], given[NORMAL_Q]}}, worst = at;
    double top = -1;
    int undecided = 0;
    for (int k = 0; k < given[OFFSETS]; k++) {
        plane_gain points[MOST_PHASES];
        for (int m = 0; m < given[PHASES]; m++)
            points[m].phase = M_PI * (m + 0.5) / given[PHASES];
        at.offset = PLANE_LAST_OFFSET * k / (given[OFFSETS] - 1);
        assert_ok(plane_gain_curve(points, given[PHASES], &s, &at, &alone, &error));
        for (const plane_gain *p = points; p < points + given[PHASES]; p++) {
            undecided += p->outcome == SILW_UNDECIDED;
            if (p->gain - 1 > top) {
                top = p->gain - 1;
                worst = (plane_place){at.normal, 0, at.offset, p->phase};
            }
        }
    }
    const double aligned = growth_in_box(shares, s.order, 0),
                 oblique = growth_in_box(shares, s.order, 8);
    printf("%g,%g,%g,%.2e,%.2f,%.2f,%d,%.2e,%.2e\n", shares.pressure, shares.slope, shares.damping,
           top, worst.offset, worst.phase, undecided, aligned, oblique);
    fflush(stdout);
    return undecided ? INFINITY : fmax(top, fmax(aligned, oblique));
}

int main(int argc, char **argv)
{
    static const double pressures[] = {1, 1.5, 2}, slopes[] = {1, 0.7, 0}, dampings[] = {0, 1};
    int given[GIVEN] = {5, 1, 0, 3, 4};
    for (int k = 1; k < argc && k <= GIVEN; k++)
        given[k - 1] = (int)strtol(argv[k], NULL, 10);
    if (given[OFFSETS] < 2 || given[PHASES] < 1 || given[PHASES] > MOST_PHASES) {
        fprintf(stderr, "there must be 2 offsets or more, and 1 to %d phases\n", MOST_PHASES);
        return 2;
    }
    const wall_shares usual = usual_wall_shares(given[ORDER]);
    printf("pressure,slope,damping,half_plane,offset,phase,undecided,aligned_box,turned_box\n");
    const double growth = report(usual, given);
    report((wall_shares){1, 1, usual.damping}, given);
    for (int k = 0; k < COUNT(pressures); k++)
        report((wall_shares){pressures[k], usual.slope, usual.damping}, given);
    for (int k = 0; k < COUNT(slopes); k++)
        report((wall_shares){usual.pressure, slopes[k], usual.damping}, given);
    for (int k = 0; k < COUNT(dampings); k++)
        report((wall_shares){usual.pressure, usual.slope, dampings[k]}, given);
    return growth > 1e-4;
}
