#include "timestep/exact.h"

#include <math.h>

#define PI        3.141592653589793238462643383279502884L
#define MEAN      0.25L
#define AMPLITUDE 0.5L

/* In an equation with u_xx the data are near their largest at both ends. So is the leading term of
 * the closure's error, which the next term would otherwise hide on a coarse grid. */
#define VALUE_PHASE 1.5L /* where u is given */
#define SLOPE_PHASE 0.1L /* where u_x is */

/* Adds Im(amplitude exp(i k x + rate t)) to one field, with x from the scheme's boundary. */
static void add_wave(exact_solution *out, int field, wide amplitude, long double k, wide rate,
                     long double cells)
{
    wave *added = out->waves + out->count++;
    const wide slope = I * k * 2 / cells;
    added->rate = rate * out->time_unit;
    added->ends[0].value[field] = amplitude;
    added->ends[0].slope = slope;
    added->ends[1].value[field] = amplitude * cexpl(slope * cells);
    added->ends[1].slope = -slope;
}

void exact_solution_init(exact_solution *out, const resolved_scheme *scheme, long double cells)
{
    const wave_system *system = model_waves(scheme->equation);
    const long double dx = 2 / cells, direction = scheme->side == SILW_SIDE_INFLOW ? 1 : -1;
    *out = (exact_solution){.time_unit = dx};
    if (scheme->data->has_diffusion) {
        const long double nu = dx * dx / (1 + scheme->equation->peclet), a = dx - nu / dx;
        out->time_unit = a + nu;
        const long double phase = scheme->data->order ? SLOPE_PHASE : VALUE_PHASE;
        add_wave(out, 0, -cexpl(I * phase), PI,
                 -PI * (I * direction * a + nu * PI) / out->time_unit, cells);
    } else if (system) {
        for (int f = 0; f < system->moving; f++) {
            const long double speed = exact_to_long_double(fmpq_mat_entry(system->speeds, 0, f));
            add_wave(out, f, -AMPLITUDE * cexpl(I * (f + 1.0L)), PI, -I * PI * direction * speed,
                     cells);
        }
    } else {
        add_wave(out, 0, I * MEAN, 0, 0, cells);
        add_wave(out, 0, -AMPLITUDE, direction * PI, -I * PI, cells);
    }
}

long double exact_solution_at(const exact_solution *self, int field, long double x, long double t)
{
    long double sum = 0;
    for (const wave *each = self->waves; each < self->waves + self->count; each++)
        if (each->ends->value[field] != 0)
            sum += cimagl(each->ends->value[field] * cexpl(each->ends->slope * x + each->rate * t));
    return sum;
}
