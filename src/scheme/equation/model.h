/* An equation with its boundary condition: their descriptors, and the data behind silw_model. */
#ifndef SILW_SCHEME_EQUATION_MODEL_H
#define SILW_SCHEME_EQUATION_MODEL_H

#include <math.h>

#include <silw/model.h>

#include "scheme/equation/waves.h"
#include "scheme/kind.h"

enum {
    DATUM_TERMS = 2,
    MODEL_MAX_VALUES = 2 * KIND_MAX_PARAMETERS,
    MODEL_MAX_LISTED = 16, /* parameters of all the kinds together */
};

/* Lengths are in cells, and x counts from the boundary into the domain, at either end. */
typedef struct {
    const char *name;
    const char *noun; /* "Neumann data", in titles and refusals */
    unsigned offers;
    const kind_parameter *parameters[KIND_MAX_PARAMETERS];

    /* A condition for the equations with u_xx gives out[0] u + out[1] u_x. */
    void (*datum)(double out[DATUM_TERMS], const silw_model *model);
    const char *label; /* "Neumann" */
    /* What b_k is, for silw_closure_data: without convection, and with it. */
    const char *data_at_rest, *data_in_flow;

    /* A condition with no datum is for systems. The mean flow enters (1), leaves (-1) or rests. */
    int flow;
} condition_kind;

typedef struct {
    const char *name;
    const char *noun; /* in "the proof does not cover ..." */
    silw_model_kind family;
    unsigned offers;
    const kind_parameter *parameters[KIND_MAX_PARAMETERS];
    bool has_convection, has_diffusion; /* it has a term in u_x, and in u_xx */
    bool is_system;
    int last_table_order; /* of `table` with no -d; 0 leaves it to the stencil's family */
    const char *usual_condition;
    const char *why_no_condition; /* NULL if the condition can be chosen */
    /* Unless NULL, it sets what follows from the parameters and the condition: `peclet`, or a
     * system's `matrix` and `conditions`. */
    silw_status (*pose)(silw_model *self, silw_error *error);
} equation_kind;

typedef struct {
    const kind_parameter *parameter;
    double value;
    bool is_given; /* and not the default */
} model_value;

struct silw_model {
    const equation_kind *kind;
    const condition_kind *condition;
    int count;
    model_value values[MODEL_MAX_VALUES]; /* the equation's parameters, then the condition's */
    char title[160];
    double peclet; /* a dx / nu: INFINITY with no u_xx, and negative for the whole sample */
    /* Of a system u_t + matrix u_x = 0, where `conditions` times u is given: */
    fmpq_mat_t matrix, conditions;
    bool splits; /* its flux, by Lax and Friedrichs */
    wave_system waves;
};

/* The kinds that can be asked for by name. Each list ends with NULL, and begins with its default.
 */
extern const equation_kind *const equation_kinds[];
extern const condition_kind *const condition_kinds[];

extern const equation_kind matrix_system;
extern const condition_kind dirichlet_condition;
extern const silw_model advection_model;

/* In a public call, NULL stands for advection. */
static inline const silw_model *model_or_advection(const silw_model *equation)
{
    return equation ? equation : &advection_model;
}

/* A parameter, and the equation or else the condition that has it. */
typedef struct {
    const kind_parameter *parameter;
    const equation_kind *equation;
    const condition_kind *condition;
} listed_parameter;

/* Parameter number `index` of all the kinds; past the last it is all NULL. */
listed_parameter model_parameter_at(int index);

typedef struct {
    const char *name;
    double value;
} model_setting;

/* Whatever is NULL or left out comes from the base, or else is the default. */
typedef struct {
    const char *name, *condition, *splitting;
    int count;
    model_setting numbers[MODEL_MAX_LISTED];
} model_request;

/* silw_model_create, for the parameters of any kind. */
silw_status model_create(silw_model **out, const silw_model *base, const model_request *request,
                         silw_error *error);

/* The same request as the public choices, which may be NULL. */
model_request model_request_from(const silw_model_choices *choices);

/* The system with that A and C, which it copies. */
silw_status model_from_exact(silw_model **out, const fmpq_mat_t matrix, const fmpq_mat_t conditions,
                             silw_error *error);

/* The noun of the equation or condition that does not offer all of `needs`; or NULL. */
const char *model_lacks(const silw_model *self, unsigned needs);

static inline bool model_has_unit_speed(const silw_model *self)
{
    return !model_lacks(self, OFFERS_UNIT_SPEED);
}

/* Fails with "<what> is for advection alone", unless the model offers OFFERS_UNIT_SPEED. */
silw_status model_require_unit_speed(const silw_model *self, const char *what, silw_error *error);

/* Whether the differential equation takes data at that side. */
bool model_has_data(const silw_model *self, silw_side side);

/* The value of a parameter of its equation or its condition. */
static inline double model_number(const silw_model *self, const kind_parameter *parameter)
{
    for (int i = 0; i < self->count; i++)
        if (self->values[i].parameter == parameter)
            return self->values[i].value;
    return NAN;
}

/* NULL unless it is a system. */
static inline const wave_system *model_waves(const silw_model *self)
{
    return self->kind->is_system ? &self->waves : NULL;
}

#endif
