/* The leading gain of the flow solver on seeded geometries, one on each line.
 *
 *     bench_growth ORDER N FIRST LAST [STEPS]
 *
 * h = 1/N, for the geometries FIRST ... LAST. STEPS cuts each search short.
 *
 * The status is 1 if a gain is above 1 + 1e-4, or is not resolved that far. */
#include <stdio.h>
#include <time.h>

#include "flow/geometries.h"

int main(int argc, char **argv)
{
    static const char *const verdicts[] = {"undecided", "stable", "unstable"};
    int given[] = {5, 32, 0, 199, 0}, failures = 0;
    for (int k = 1; k < argc && k <= COUNT(given); k++)
        given[k - 1] = (int)strtol(argv[k], NULL, 10);
    printf("number,kind,angle,mach,shift_x,shift_y,verdict,growth,arg,resolution,steps,seconds\n");
    for (int number = given[2]; number <= given[3]; number++) {
        const geometry g = geometry_of(number);
        const clock_t started = clock();
        silw_flow_growth *found =
            geometry_growth(g, given[0], given[1], &(silw_growth_options){.max_steps = given[4]});
        printf("%d,%s,%.4f,%.4f,%.4f,%.4f,%s,%.2e,%.3f,%.1e,%ld,%.1f\n", number,
               geometry_names[g.kind], g.angle, g.mach, g.shift.x, g.shift.y,
               verdicts[found->verdict], found->max_gain - 1, found->angle, found->resolution,
               found->steps, (double)(clock() - started) / CLOCKS_PER_SEC);
        fflush(stdout);
        failures += found->resolution > SILW_DEFAULT_RESOLUTION;
        silw_flow_growth_destroy(found);
    }
    return failures > 0;
}
