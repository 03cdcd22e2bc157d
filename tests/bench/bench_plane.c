/* The table of the half-plane for advection, and its cost:  bench_plane ORDER [CFL [KD]]
 * The CFL number is the Cauchy limit unless it is given and above 0. With KD, only that k_d is
 * scanned, and only with tangential derivatives from the data. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#include <silw/flow_study.h>

#include "plane/analysis/scan.h"

static void print_end(const plane_end *end)
{
    const plane_place *at = &end->next.place;
    printf("  %5.2f", end->value);
    if (!end->is_open)
        printf(" (%s at (%d, %d), %g degrees, offset %.2f, phase %.2f)",
               silw_outcome_name(end->next.outcome), at->normal.p, at->normal.q, at->flow_angle,
               at->offset, at->phase);
}

static void print_row(const plane_table_row *row, const plane_setting *s)
{
    const plane_scan *scan = &row->scan;
    printf("%s, %s: k_d = %d; %d values, %d cases (%d only sampled), %d phases\n",
           s->fit == PLANE_FIT_PLAIN ? "plain fit" : "solver", tangential_name(s->tangential),
           row->kd, scan->values, scan->record.cases, scan->record.sampled_cases,
           scan->record.phases);
    for (int k = 0; k < scan->count; k++) {
        print_end(&scan->intervals[k].lo);
        print_end(&scan->intervals[k].hi);
        printf("\n");
    }
}

static silw_status run(int order, double cfl, int kd, const silw_integrator *integrator,
                       silw_error *error)
{
    static plane_sample sample;
    plane_setting settings[4];
    plane_table_row rows[4];
    const int ways = kd ? 1 : 2, count = order > 5 ? ways : 2 * ways;
    if (cfl == 0) {
        SILW_TRY(silw_flow_cfl_limit(&cfl, order, error));
        cfl = silw_cauchy_cut(cfl);
    }
    for (int k = 0; k < count; k++)
        settings[k] = (plane_setting){.order = order,
                                      .integrator = integrator,
                                      .cfl = cfl,
                                      .kd = kd ? kd : 1,
                                      .alpha = 1,
                                      .fit = k < ways ? PLANE_FIT_PLAIN : PLANE_FIT_SOLVER,
                                      .tangential = kd || k % 2 ? TANGENTIAL_DATA : TANGENTIAL_FIT};
    SILW_TRY(plane_sample_init(&sample, settings, NAN, SILW_ALL_OFFSETS, NULL, error));
    plane_scan scans[2];
    const plane_range range = {.refines_offsets = true};
    SILW_TRY(kd ? plane_scan_many(scans, settings, count, &sample, &range, NULL, error)
                : plane_table(rows, settings, count, &sample, &range, NULL, error));
    for (int k = 0; kd && k < count; k++)
        rows[k] = (plane_table_row){.kd = kd, .scan = scans[k]};
    printf("d = %d, CFL %g, %d cases\n", order, cfl, plane_sample_cases(&sample));
    for (int k = 0; k < count; k++)
        print_row(&rows[k], &settings[k]);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%.1f CPU seconds, %ld MB\n", (double)clock() / CLOCKS_PER_SEC, usage.ru_maxrss / 1024);
    return SILW_OK;
}

int main(int argc, char **argv)
{
    silw_error error = {0};
    silw_integrator *integrator = NULL;
    silw_status status = silw_integrator_create(&integrator, "rk3", &error);
    if (status == SILW_OK)
        status =
            run(argc > 1 ? (int)strtol(argv[1], NULL, 10) : 5, argc > 2 ? strtod(argv[2], NULL) : 0,
                argc > 3 ? (int)strtol(argv[3], NULL, 10) : 0, integrator, &error);
    silw_integrator_destroy(integrator);
    if (status != SILW_OK)
        fprintf(stderr, "%s\n", error.message);
    return status != SILW_OK;
}
