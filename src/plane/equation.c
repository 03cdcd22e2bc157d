#include "plane/equation.h"

#include <string.h>

static const plane_equation *const equations[] = {&plane_advection, &plane_acoustics, &plane_euler};

static const plane_condition conditions[] = {
    {.name = "inflow",
     .flow = 1,
     .angles = "under 90 degrees from the normal",
     .still = {.kind = SILW_CONDITION_STATE},
     .subsonic = {.kind = SILW_CONDITION_PARTIAL,
                  .given = SILW_GIVEN_DENSITY | SILW_GIVEN_VELOCITY},
     .supersonic = {.kind = SILW_CONDITION_STATE}},
    {.name = "outflow",
     .flow = -1,
     .angles = "over 90 degrees from the normal",
     .still = {.kind = SILW_CONDITION_PARTIAL, .given = SILW_GIVEN_PRESSURE},
     .subsonic = {.kind = SILW_CONDITION_PARTIAL, .given = SILW_GIVEN_PRESSURE},
     .supersonic = {.kind = SILW_CONDITION_OUTFLOW}},
    {.name = "wall",
     .angles = "of 90 or -90 degrees",
     .needs_sound = true,
     .still = {.kind = SILW_CONDITION_WALL}},
    /* Each wave that enters is given. */
    {.name = "state",
     .flow = 1,
     .still = {.kind = SILW_CONDITION_STATE},
     .subsonic = {.kind = SILW_CONDITION_STATE},
     .supersonic = {.kind = SILW_CONDITION_STATE}},
};

const plane_equation *plane_equation_at(int index)
{
    return (size_t)index < sizeof equations / sizeof(plane_equation *) ? equations[index] : NULL;
}

const plane_condition *plane_condition_at(int index)
{
    return (size_t)index < sizeof conditions / sizeof *conditions ? &conditions[index] : NULL;
}

silw_status plane_equation_find(const plane_equation **out, const char *name, silw_error *error)
{
    for (int k = 0; (*out = plane_equation_at(k)); k++)
        if (strcmp((*out)->name, name) == 0)
            return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "in the plane the equation must be advection, acoustics or euler, not '%.60s'",
                     name);
}

silw_status plane_condition_find(const plane_condition **out, const char *name, silw_error *error)
{
    for (int k = 0; (*out = plane_condition_at(k)); k++)
        if (strcmp((*out)->name, name) == 0)
            return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "in the plane the condition must be inflow, outflow, wall or state, not "
                     "'%.60s'",
                     name);
}
