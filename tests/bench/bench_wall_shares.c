/* The growth along a straight wall in gas at rest, as each constant of the wall is varied alone.
 *
 *     bench_wall_shares ORDER [P Q [OFFSETS [PHASES]]]
 *
 * Each line gives the largest gain a step, less 1, over evenly spaced offsets and phases at the
 * normal (P, Q). The status is 1 if that is above 1e-4 for the constants that the solver uses. */
#include <stdio.h>

#include "plane/planes.h"

enum { ORDER, NORMAL_P, NORMAL_Q, OFFSETS, PHASES, GIVEN, MOST_PHASES = 64 };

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
    printf("%g,%g,%g,%.2e,%.2f,%.2f,%d\n", shares.pressure, shares.slope, shares.damping, top,
           worst.offset, worst.phase, undecided);
    fflush(stdout);
    return undecided ? INFINITY : top;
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
    printf("pressure,slope,damping,growth,offset,phase,undecided\n");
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
