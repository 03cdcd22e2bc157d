/* The guard on alpha uses the eigenvalues of the upwind scheme on a short line, with the closure at
 * its inflow, at sampled offsets. That is no verdict: <silw/stability.h> gives those. */
#include "flow/boundary/boundary.h"

#include <complex.h>
#include <math.h>

#include <lapacke.h>

#include <silw/integrator.h>
#include <silw/scheme.h>

#include "scheme/closure/closure.h"

enum { NODES = 24, OFFSETS = 20, WORK_SIZE = 8 * NODES, BISECTIONS = 14 };

/* The last offset sampled: 1 itself is not one. */
static const double last_offset = 1 - 1e-6;

/* In cells: the usual spacing is stable for every closure that has a stable one. The search for
 * the stable range goes from there down to the least, and up to the most. */
static const double usual_spacing = 1.75, least_spacing = 0.01, most_spacing = 100;

typedef struct {
    silw_closure closure;
    double weights[SILW_MAX_WIDTH]; /* of the derivative */
    int first, last;
    double cfl;
} line_scheme;

/* Past the CFL limit nothing is stable, whatever alpha is: the guard then asks about the limit. */
static silw_status line_scheme_init(line_scheme *out, const silw_flow_method *method,
                                    silw_error *error)
{
    silw_stencil *stencil;
    silw_integrator *integrator;
    *out = (line_scheme){
        .closure = {.kind = method->closure, .order = method->order, .kd = method->kd}};
    SILW_TRY(
        silw_stencil_create(&stencil, SILW_FAMILY_UPWIND, method->order, SILW_DEFAULT_BIAS, error));
    const silw_status status = silw_integrator_create(&integrator, "rk3", error);
    if (status == SILW_OK) {
        out->cfl = fmin(method->cfl, silw_cauchy_cut(silw_cauchy_limit(stencil, integrator)));
        out->first = silw_stencil_first(stencil);
        out->last = silw_stencil_last(stencil);
        silw_stencil_weights(out->weights, stencil, out->cfl);
        silw_integrator_destroy(integrator);
    }
    silw_stencil_destroy(stencil);
    return status;
}

/* Past the far end the values are 0, which lets no mode grow. */
static bool is_stable_at(const line_scheme *scheme, const silw_weights *ghosts)
{
    double matrix[NODES][NODES] = {{0}}, re[NODES], im[NODES], work[WORK_SIZE];
    for (int j = 0; j < NODES; j++) {
        for (int k = scheme->first; k <= scheme->last && j + k < NODES; k++) {
            const double weight = -scheme->cfl * scheme->weights[k - scheme->first];
            if (j + k >= 0)
                matrix[j][j + k] += weight;
            for (int m = 0; j + k < 0 && m < ghosts->nodes; m++)
                matrix[j][m] += weight * ghosts->interior[-(j + k) - 1][m];
        }
    }
    bool stable = !LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', NODES, matrix[0], NODES, re, im,
                                      NULL, 1, NULL, 1, work, WORK_SIZE);
    for (int k = 0; k < NODES && stable; k++) {
        const double complex mu = re[k] + I * im[k];
        stable = cabs(1 + mu * (1 + mu / 2 * (1 + mu / 3))) <= 1;
    }
    return stable;
}

static bool is_stable(const line_scheme *scheme, double spacing)
{
    silw_closure closure = scheme->closure;
    closure.alpha = spacing;
    for (int k = 0; k <= OFFSETS; k++) {
        silw_weights ghosts;
        if (silw_closure_weights(&ghosts, &closure, fmin((double)k / OFFSETS, last_offset), NULL) ||
            !is_stable_at(scheme, &ghosts))
            return false;
    }
    return true;
}

/* The last stable spacing on the way from the usual one to `end`. */
static double stable_end(const line_scheme *scheme, double end)
{
    double good = usual_spacing;
    if (is_stable(scheme, end))
        return end;
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = sqrt(good * end);
        if (is_stable(scheme, middle))
            good = middle;
        else
            end = middle;
    }
    return good;
}

silw_status alpha_check(const silw_flow_method *method, const silw_mesh *mesh, silw_error *error)
{
    if (mesh->dx == mesh->dy || !closure_has_alpha(method->closure))
        return SILW_OK;
    line_scheme scheme;
    SILW_TRY(line_scheme_init(&scheme, method, error));
    const double diagonal = hypot(mesh->dx, mesh->dy), aspect = mesh->dy / mesh->dx;
    const double in_long = diagonal / fmax(mesh->dx, mesh->dy);
    const double in_short = diagonal / fmin(mesh->dx, mesh->dy);
    if ((is_stable(&scheme, method->alpha * in_long) &&
         is_stable(&scheme, method->alpha * in_short)) ||
        !is_stable(&scheme, usual_spacing))
        return SILW_OK;
    const double least = stable_end(&scheme, least_spacing),
                 most = stable_end(&scheme, most_spacing);
    const double lo = ceil(100 * least / in_long) / 100, hi = floor(100 * most / in_short) / 100;
    if (lo > hi)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "no alpha is admissible when dy/dx = %g at CFL %g: keep it between 1/%.2g "
                         "and %.2g",
                         aspect, scheme.cfl, most / least, most / least);
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "alpha must be in [%g, %g] when dy/dx = %g at CFL %g, not %g", lo, hi, aspect,
                     scheme.cfl, method->alpha);
}
