/* A case that a problem file describes. */
#ifndef SILW_INPUT_PROBLEM_DESCRIBED_H
#define SILW_INPUT_PROBLEM_DESCRIBED_H

#include "flow/cases/case.h"
#include "input/problem/sections.h"

enum { MAX_STATES = SILW_MAX_SHAPES, MAX_REGIONS = SILW_MAX_SHAPES };

typedef struct {
    silw_field field;
    const section *from; /* while the file is read */
    double values[SILW_STATE_SIZE];
    unsigned given; /* a sum of SILW_GIVEN_*; all of them for a scalar */
} constant_state;

/* What a shape points to. */
typedef struct {
    silw_point *vertices;
    silw_condition *conditions;
} shape_parts;

typedef struct {
    case_definition definition;
    char summary[SILW_MESSAGE_SIZE];
    char *text;
    double unit; /* of length: h = unit / n */
    constant_state states[MAX_STATES];
    const constant_state *initial, *region_states[MAX_REGIONS];
    silw_shape shapes[SILW_MAX_SHAPES], regions[MAX_REGIONS];
    shape_parts shape_parts[SILW_MAX_SHAPES], region_parts[MAX_REGIONS];
    int state_count, shape_count, region_count;
} described_case;

enum { WHOLE_STATE = SILW_GIVEN_DENSITY | SILW_GIVEN_VELOCITY | SILW_GIVEN_PRESSURE };

/* The state with the name in `words`, which must give the variables in `needed`. */
silw_status described_state(const constant_state **out, const described_case *self, source *file,
                            int line, const char *words, unsigned needed);

/* Each adds what one section describes. The equation and the states must be known. */
silw_status described_add_shape(described_case *self, source *file, const section *from);
silw_status described_add_region(described_case *self, source *file, const section *from);

#endif
