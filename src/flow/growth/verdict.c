/* From the leading eigenvalues of a step to a verdict, and a description of the mode. */
#include <stdlib.h>

#include "flow/growth/leading.h"

static const double coarsest_resolution = 0.1;

/* In steps, times the resolution: the default allowance, the usual need, and the first run of the
 * noise, which clears it of the modes that die quickly. */
static const double allowed_steps = 8, usual_steps = 2.6, clearing_steps = 0.1;
enum { LEAST_NOISE_STEPS = 200 };

/* That run ends early if it grows by e to this power, or one mode would drown the others. */
static const double clearing_growth = 7;

/* Noise confirms a mode if, given time to grow by exp(confirming_growth), its rate is the mode's to
 * within the share confirming_share. */
static const double confirming_growth = 24, confirming_share = 0.1;

typedef struct {
    silw_flow_growth view;
    silw_step_gain gains[SILW_DENSE_UNKNOWNS];
    double mode[];
} storage;

static silw_status resolve(silw_growth_options *out, const silw_growth_options *given,
                           silw_error *error)
{
    *out = given ? *given : (silw_growth_options){0};
    if (out->resolution == 0)
        out->resolution = SILW_DEFAULT_RESOLUTION;
    if (!(out->resolution >= SILW_NEUTRAL_GROWTH && out->resolution <= coarsest_resolution))
        return SILW_FAIL(error, SILW_EDOMAIN, "the resolution must be in [%g, %g], not %g",
                         SILW_NEUTRAL_GROWTH, coarsest_resolution, out->resolution);
    if (out->max_steps < 0 || out->max_steps > SILW_MAX_GROWTH_STEPS)
        return SILW_FAIL(error, SILW_EDOMAIN, "the steps allowed must be 1 to %d, not %ld",
                         SILW_MAX_GROWTH_STEPS, out->max_steps);
    if (!out->max_steps)
        out->max_steps = lround(larger(allowed_steps / out->resolution, 10 * LEAST_NOISE_STEPS));
    return SILW_OK;
}

static int by_falling_size(const void *left, const void *right)
{
    const silw_step_gain *a = left, *b = right;
    const double difference = hypot(b->re, b->im) - hypot(a->re, a->im);
    return (difference > 0) - (difference < 0);
}

static void describe_mode(storage *self, const tangent *map, const double *mode)
{
    const silw_mesh *mesh = silw_flow_mesh(map->flow);
    silw_flow_growth *out = &self->view;
    double parts[VARIABLES] = {0}, total = 0, squares = 0;
    size_t peak = map->places[0];
    for (size_t cell = 0; cell < mesh->cells; cell++) {
        const state re = tangent_disturbance(map, mode, cell);
        const state im = tangent_disturbance(map, mode + map->size, cell);
        double *energy = &self->mode[map->places[cell]];
        for (int c = 0; c < VARIABLES; c++) {
            const double part = re.w[c] * re.w[c] + im.w[c] * im.w[c];
            parts[c] += part;
            *energy += part;
        }
        total += *energy;
        squares += *energy * *energy;
        peak = *energy > self->mode[peak] ? map->places[cell] : peak;
    }
    const double top = self->mode[peak];
    for (size_t cell = 0; cell < mesh->cells; cell++)
        self->mode[map->places[cell]] = sqrt(self->mode[map->places[cell]] / top);
    out->mode = self->mode;
    out->place = silw_mesh_point(mesh, peak);
    out->depth = larger(silw_problem_depth(&map->flow->boundary->problem, out->place), 0) /
                 mesh_cell_size(mesh);
    out->spread = total * total / squares;
    if (mesh->components == 1)
        return;
    out->pressure_share = parts[P] / total;
    out->velocity_share = (parts[U] + parts[V]) / total;
    out->entropy_share = parts[RHO] / total;
}

static silw_growth_verdict judge(const leading *found, double resolution)
{
    const double growth = found->gain - 1;
    if (growth <= SILW_NEUTRAL_GROWTH)
        return found->bound <= resolution ? SILW_GROWTH_STABLE : SILW_GROWTH_UNDECIDED;
    return found->converged && growth > found->error ? SILW_GROWTH_UNSTABLE : SILW_GROWTH_UNDECIDED;
}

/* Noise that has grown, and still does, overrules a stable verdict. */
static silw_status confirm(silw_flow_growth *out, noise *run, tangent *map,
                           const silw_growth_options *options, silw_error *error)
{
    const double growth = log(out->max_gain);
    if (out->verdict == SILW_GROWTH_UNSTABLE) {
        const double left = (double)(options->max_steps - map->steps + run->steps);
        const double needed = confirming_growth / growth;
        if (needed <= left)
            SILW_TRY(
                noise_run(run, map, lround(larger(needed, LEAST_NOISE_STEPS)), INFINITY, error));
    }
    const double seen = noise_growth(run);
    out->noise_gain = exp(seen);
    out->noise_steps = run->steps;
    if (out->verdict == SILW_GROWTH_UNSTABLE)
        out->confirmed = fabs(seen - growth) <= confirming_share * growth;
    if (out->verdict == SILW_GROWTH_STABLE) {
        out->confirmed = seen <= options->resolution;
        if (!out->confirmed && run->log_size[run->steps] > 0)
            out->verdict = SILW_GROWTH_UNDECIDED;
    }
    return SILW_OK;
}

static silw_status analyse(storage *self, tangent *map, const silw_growth_options *options,
                           silw_error *error)
{
    silw_flow_growth *out = &self->view;
    double *mode = arena_take(&map->memory, 2 * (size_t)map->size, sizeof(double));
    if (!mode)
        return FAIL_NO_MEMORY(error);
    noise run;
    leading found = {.gains = self->gains, .mode = mode};
    out->dense = map->size <= SILW_DENSE_UNKNOWNS;
    map->expected_steps = lround(smaller(usual_steps, sqrt(map->size) / 100) / options->resolution);
    const double clearing =
        smaller(clearing_steps / options->resolution, (double)options->max_steps / 4);
    SILW_TRY(noise_init(&run, map, options->seed, error));
    SILW_TRY(
        noise_run(&run, map, lround(larger(clearing, LEAST_NOISE_STEPS)), clearing_growth, error));
    SILW_TRY(out->dense ? leading_by_matrix(&found, map, error)
                        : leading_by_arnoldi(&found, map, &run, options, error));
    qsort(self->gains, (size_t)found.count, sizeof(silw_step_gain), by_falling_size);
    out->verdict = judge(&found, options->resolution);
    out->max_gain = found.gain;
    out->angle = found.angle;
    out->rate = log(found.gain) / map->dt;
    out->resolution = found.bound;
    out->sure_resolution = found.sure_bound;
    out->converged = found.converged;
    out->dt = map->dt;
    out->drift = map->drift;
    out->gains = self->gains;
    out->gain_count = found.count;
    out->unknowns = (size_t)map->size;
    describe_mode(self, map, mode);
    SILW_TRY(confirm(out, &run, map, options, error));
    out->steps = map->steps;
    return SILW_OK;
}

silw_status silw_flow_growth_create(silw_flow_growth **out, silw_flow *flow,
                                    const silw_growth_options *options, silw_error *error)
{
    silw_growth_options resolved;
    *out = NULL;
    SILW_TRY(resolve(&resolved, options, error));
    tangent map;
    storage *self = NULL;
    silw_status status = tangent_init(&map, flow, error);
    if (status == SILW_OK) {
        self = calloc(1, sizeof *self + silw_flow_mesh(flow)->plane * sizeof(double));
        status = self ? analyse(self, &map, &resolved, error) : FAIL_NO_MEMORY(error);
    }
    arena_clear(&map.memory);
    if (status == SILW_OK)
        *out = &self->view;
    else
        free(self);
    return status;
}

void silw_flow_growth_destroy(silw_flow_growth *growth)
{
    free(growth);
}
