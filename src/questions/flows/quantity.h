/* What can be read off a flow at a node, by name. */
#ifndef SILW_QUESTIONS_FLOWS_QUANTITY_H
#define SILW_QUESTIONS_FLOWS_QUANTITY_H

#include "questions/flows/simulation.h"

typedef enum {
    QUANTITY_DENSITY = SILW_DENSITY, /* or the u of a scalar law */
    QUANTITY_VELOCITY_X = SILW_VELOCITY_X,
    QUANTITY_VELOCITY_Y = SILW_VELOCITY_Y,
    QUANTITY_PRESSURE = SILW_PRESSURE,
    QUANTITY_MACH,
    QUANTITY_ERROR, /* in the density, or in u */
    QUANTITIES
} quantity;

typedef struct {
    const simulation *run;
    const silw_mesh *mesh;
    const silw_field *truth; /* the exact solution, or a reference; or NULL */
    bool by_reference;
    int count;                         /* of the quantities that this flow has ... */
    quantity list[QUANTITIES];         /* ... which they are ... */
    const char *names[QUANTITIES + 3]; /* ... and their names, with NULL after them */
} readings;

/* `reference` may be NULL, and need not have run yet. */
readings readings_of(const simulation *run, const simulation *reference);

/* At an interior node. */
double reading_at(const readings *self, quantity which, size_t index);

/* From a state, for any quantity but the error. */
double reading_from(const readings *self, quantity which, const double state[SILW_STATE_SIZE]);

/* The same of the exact solution or the reference, at any place. */
double reading_of_truth(const readings *self, quantity which, silw_point place);

/* The least and the greatest value over the interior nodes. */
void reading_range(double range[2], const readings *self, quantity which);

/* The first interior node from `index` on, or mesh->plane. */
size_t next_interior(const silw_mesh *mesh, size_t index);

#define FOR_INTERIOR(index, mesh)                                                                  \
    for (size_t index = next_interior(mesh, 0); (index) < (mesh)->plane;                           \
         (index) = next_interior(mesh, (index) + 1))

#endif
