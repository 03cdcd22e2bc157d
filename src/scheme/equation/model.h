/* The data behind silw_model. */
#ifndef SILW_SCHEME_EQUATION_MODEL_H
#define SILW_SCHEME_EQUATION_MODEL_H

#include <silw/model.h>

#include "scheme/equation/waves.h"

typedef enum {
    NAME_ADVECTION,
    NAME_DIFFUSION,
    NAME_CONVECTION_DIFFUSION,
    NAME_ACOUSTICS,
    NAME_EULER,
    NAME_SYSTEM,
} equation_name;

typedef enum {
    CONDITION_DIRICHLET,
    CONDITION_NEUMANN,
    CONDITION_WALL,
    CONDITION_INFLOW,
    CONDITION_OUTFLOW,
    CONDITION_NONE,
} equation_condition;

/* All that is chosen by a word or a number. */
typedef struct {
    equation_name name;
    equation_condition condition;
    bool splits; /* by Lax and Friedrichs */
    bool names_mach;
    double peclet, mach;
} equation_settings;

struct silw_model {
    equation_settings is;
    char title[96];
    /* Of a system: */
    fmpq_mat_t matrix, conditions;
    waves waves;
};

/* The system with that A and C, which it copies. */
silw_status equation_from_exact(silw_model **out, const fmpq_mat_t matrix,
                                const fmpq_mat_t conditions, silw_error *error);

/* Whether it has u_xx. NULL, for advection, has not. */
static inline bool equation_is_parabolic(const silw_model *self)
{
    return self && (self->is.name == NAME_DIFFUSION || self->is.name == NAME_CONVECTION_DIFFUSION);
}

/* NULL unless it is a system. */
static inline const waves *equation_waves(const silw_model *self)
{
    return self && self->is.name >= NAME_ACOUSTICS ? &self->waves : NULL;
}

#endif
