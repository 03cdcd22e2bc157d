/* For which alpha is the fifth-order upwind scheme stable with the new closure, wherever the
 * boundary cuts the grid? And what are the closure's weights at one such alpha?
 *
 *     cc check_scheme.c $(pkg-config --cflags --libs silw) -o check_scheme */
#include <stdio.h>
#include <stdlib.h>

#include <silw/silw.h>

enum { ORDER = 5, KD = 2 };

static silw_status print_weights(const silw_closure *closure, double offset, silw_error *error)
{
    silw_weights weights;
    SILW_TRY(silw_closure_weights(&weights, closure, offset, error));
    for (int p = 0; p < weights.ghosts; p++) {
        printf("u[%d] =", -1 - p);
        for (int j = 0; j < weights.nodes; j++)
            printf(" %+.6f u[%d]", weights.interior[p][j], j);
        for (int k = 0; k < weights.derivatives; k++)
            printf(" %+.6f b[%d]", weights.boundary[p][k], k);
        printf("\n");
    }
    return SILW_OK;
}

static silw_status check(const silw_stencil *stencil, const silw_integrator *integrator,
                         silw_error *error)
{
    silw_scheme scheme = {
        .stencil = stencil,
        .integrator = integrator,
        .closure = {.kind = SILW_CLOSURE_NEW, .order = ORDER, .kd = KD, .alpha = 1},
        .cfl = silw_cauchy_cut(silw_cauchy_limit(stencil, integrator)),
    };
    const silw_search search = {.axis = SILW_AXIS_ALPHA,
                                .lo = 0,
                                .hi = 10,
                                .step = 0.01,
                                .offset = SILW_ALL_OFFSETS,
                                .grid_only = true};
    silw_scan scan;
    SILW_TRY(silw_scan_intervals(&scan, &scheme, &search, NULL, error));
    if (scan.count == 0)
        return SILW_FAIL(error, SILW_EDOMAIN, "no alpha up to %g is stable", search.hi);
    for (int i = 0; i < scan.count; i++)
        printf("CFL %g: stable for alpha from %g to %g\n", scheme.cfl, scan.intervals[i].lo.at,
               scan.intervals[i].hi.at);

    scheme.closure.alpha = silw_scan_recommend(&scan);
    silw_verdict verdict;
    SILW_TRY(silw_stability_decide(&verdict, &scheme, SILW_ALL_OFFSETS, SILW_METHOD_HALFLINE, NULL,
                                   error));
    printf("alpha = %g is %s; at C_a = 0.5:\n", scheme.closure.alpha,
           silw_outcome_name(verdict.outcome));
    return print_weights(&scheme.closure, 0.5, error);
}

int main(void)
{
    silw_error error;
    silw_stencil *stencil = NULL;
    silw_integrator *integrator = NULL;
    silw_status status =
        silw_stencil_create(&stencil, SILW_FAMILY_UPWIND, ORDER, SILW_DEFAULT_BIAS, &error);
    if (status == SILW_OK)
        status = silw_integrator_create(&integrator, "rk3", &error);
    if (status == SILW_OK)
        status = check(stencil, integrator, &error);
    if (status != SILW_OK)
        fprintf(stderr, "check_scheme: %s\n", error.message);
    silw_integrator_destroy(integrator);
    silw_stencil_destroy(stencil);
    return status == SILW_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
