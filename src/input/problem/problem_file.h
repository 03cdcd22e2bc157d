/* A case that a problem file describes. */
#ifndef SILW_INPUT_PROBLEM_PROBLEM_FILE_H
#define SILW_INPUT_PROBLEM_PROBLEM_FILE_H

#include "flow/cases/case.h"
#include "input/ini/document.h"
#include "input/ini/value.h"

enum { MAX_STATES = SILW_MAX_SHAPES, MAX_REGIONS = SILW_MAX_SHAPES };

typedef struct {
    silw_field field;
    const section *from; /* while the file is read */
    double values[SILW_STATE_SIZE];
    unsigned given; /* a sum of SILW_GIVEN_*; all of them for a scalar */
} constant_state;

typedef struct {
    case_definition definition;
    silw_error summary;
    char *text;
    constant_state states[MAX_STATES];
    const constant_state *initial, *region_states[MAX_REGIONS];
    silw_shape shapes[SILW_MAX_SHAPES], regions[MAX_REGIONS];
    arena memory;                              /* for what the shapes point to */
    double coordinates[2 * SILW_MAX_VERTICES]; /* of the polygon that is being read */
    int state_count, shape_count, region_count;
} described_case;

enum { WHOLE_STATE = SILW_GIVEN_DENSITY | SILW_GIVEN_VELOCITY | SILW_GIVEN_PRESSURE };

/* The state with the name in `words`, which must give the variables in `needed`. */
silw_status described_state(const constant_state **out, const described_case *self, fault *why,
                            int line, const char *words, unsigned needed);

/* Each adds what one section describes. The equation and the states must be known. */
silw_status described_add_shape(described_case *self, fault *why, const section *from);
silw_status described_add_region(described_case *self, fault *why, const section *from);

#endif
