#include "flow/growth/noise.h"

#include <cblas.h>

/* SplitMix64, as a number in (-1, 1). */
static double next_random(uint64_t *seed)
{
    uint64_t z = *seed += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return ((double)((z ^ z >> 31) >> 12) + 0.5) * 0x1p-51 - 1;
}

silw_status noise_init(noise *out, tangent *map, unsigned seed, silw_error *error)
{
    const int size = map->size;
    *out = (noise){.v = arena_take(&map->memory, (size_t)size, sizeof(double)),
                   .log_size = arena_take(&map->memory, 1, sizeof(double))};
    if (map->memory.failed)
        return FAIL_NO_MEMORY(error);
    uint64_t generator = seed;
    for (int k = 0; k < size; k++)
        out->v[k] = next_random(&generator);
    cblas_dscal(size, 1 / cblas_dnrm2(size, out->v, 1), out->v, 1);
    return SILW_OK;
}

silw_status noise_run(noise *self, tangent *map, long steps, double most, silw_error *error)
{
    if (steps <= self->steps)
        return SILW_OK;
    double *log_size = arena_take(&map->memory, (size_t)steps + 1, sizeof(double));
    if (!log_size)
        return FAIL_NO_MEMORY(error);
    self->log_size = memcpy(log_size, self->log_size, (size_t)(self->steps + 1) * sizeof(double));
    while (self->steps < steps && log_size[self->steps] < most) {
        SILW_TRY(tangent_apply(map, self->v, 1, error));
        const double size = sqrt(cblas_ddot(map->size, self->v, 1, self->v, 1));
        if (!(size > 0 && isfinite(size)))
            return SILW_FAIL(error, SILW_ENUMERIC, "one step takes noise to the size %g", size);
        cblas_dscal(map->size, 1 / size, self->v, 1);
        log_size[self->steps + 1] = log_size[self->steps] + log(size);
        self->steps++;
    }
    return SILW_OK;
}

double noise_growth(const noise *self)
{
    const long first = self->steps / 2;
    double moment = 0, spread = 0;
    for (long k = first; k <= self->steps; k++) {
        const double from_middle = (double)k - 0.5 * (double)(first + self->steps);
        moment += from_middle * (self->log_size[k] - self->log_size[first]);
        spread += from_middle * from_middle;
    }
    return moment / spread;
}
