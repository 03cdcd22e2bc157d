#include "questions/flows/quantity.h"

#include <math.h>

readings readings_of(const simulation *run, const simulation *reference)
{
    static const char *const names[] = {"density",  "velocity_x", "velocity_y",
                                        "pressure", "mach",       "error"};
    readings self = {.run = run,
                     .mesh = silw_flow_mesh(run->flow),
                     .truth = reference ? &reference->sampled.field : run->problem->exact,
                     .by_reference = reference != NULL};
    const bool euler = settings_is_euler(&run->settings);
    const bool has[] = {true,  euler, euler && self.mesh->dimensions == 2,
                        euler, euler, self.truth != NULL};
    for (int k = 0; k < QUANTITIES; k++) {
        if (!has[k])
            continue;
        self.list[self.count] = (quantity)k;
        self.names[self.count++] = k == QUANTITY_DENSITY && !euler ? "u" : names[k];
    }
    return self;
}

double reading_from(const readings *self, quantity which, const double state[SILW_STATE_SIZE])
{
    if (which < QUANTITY_MACH)
        return state[which];
    double mach;
    silw_mach_numbers(&mach, state, 1, self->run->settings.options.gamma);
    return mach;
}

double reading_of_truth(const readings *self, quantity which, silw_point place)
{
    double state[SILW_STATE_SIZE] = {0};
    self->truth->at(self->truth, place, silw_flow_clock(self->run->flow).time, state);
    return reading_from(self, which, state);
}

double reading_at(const readings *self, quantity which, size_t index)
{
    double state[SILW_STATE_SIZE];
    silw_flow_state(state, self->run->flow, index);
    if (which != QUANTITY_ERROR)
        return reading_from(self, which, state);
    return state[0] - reading_of_truth(self, QUANTITY_DENSITY, silw_mesh_point(self->mesh, index));
}

void reading_range(double range[2], const readings *self, quantity which)
{
    range[0] = INFINITY;
    range[1] = -INFINITY;
    FOR_INTERIOR(index, self->mesh)
    {
        const double value = reading_at(self, which, index);
        range[0] = fmin(range[0], value);
        range[1] = fmax(range[1], value);
    }
}

size_t next_interior(const silw_mesh *mesh, size_t index)
{
    while (index < mesh->plane && mesh->kinds[index] != SILW_NODE_INTERIOR)
        index++;
    return index;
}
