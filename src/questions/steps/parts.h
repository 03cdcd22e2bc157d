/* What stands behind an silw_parts. */
#ifndef SILW_QUESTIONS_STEPS_PARTS_H
#define SILW_QUESTIONS_STEPS_PARTS_H

#include <silw/assembly.h>

#include "scheme/equation/model.h"

enum { PARTS_NAME_SIZE = 201 }; /* as much of a name as a message shows */

typedef struct {
    silw_parts view;
    silw_reading *reading, *time_reading; /* each may be NULL */
    silw_model *equation;
    silw_stencil *stencil;
    silw_integrator *integrator; /* NULL when it belongs to a reading */
    int order;                   /* as asked for, or as the family or the file's closure has it */
    int stencil_order;           /* this and the next are kept, since they take exact arithmetic */
    silw_closure default_closures[2]; /* by side */
    bool overrides_time;              /* the choices gave a time method */
    char file_name[PARTS_NAME_SIZE], time_name[PARTS_NAME_SIZE];
} stored_parts;

/* silw_parts_create and silw_default_orders, with `equation` in place of choices->equation. */
silw_status parts_create(silw_parts **out, const silw_part_choices *choices,
                         const model_request *equation, silw_error *error);
int parts_default_orders(int out[SILW_MAX_DEFAULT_ORDERS], const equation_kind **kind,
                         const silw_part_choices *choices, const model_request *equation);

#endif
