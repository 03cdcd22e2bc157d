/* How a built-in case describes itself. */
#ifndef SILW_FLOW_CASES_CASE_H
#define SILW_FLOW_CASES_CASE_H

#include <math.h>

#include <silw/cases.h>

enum { CASE_MAX_PIECES = 6 };

/* A formula that knows the settings of its case. */
typedef struct {
    silw_field field;
    silw_case_options options;
    silw_case_parameters parameters;
    const struct case_definition *definition;
} formula;

/* A case, with room for all that its problem points to. */
typedef struct {
    silw_case view;
    formula formula;
    silw_shape shapes[3];
    silw_condition conditions[CASE_MAX_PIECES];
    silw_point vertices[CASE_MAX_PIECES];
} case_storage;

typedef struct case_definition {
    silw_case_info info;
    silw_case_options defaults;
    bool takes_angle, takes_mach;
    int steady_variants;             /* the first so many are smooth, and do not change in time */
    silw_case_parameters parameters; /* the defaults of those that it takes */
    double shocked_end_time; /* the default end of every variant but the first; 0 for the same */
    double breaking_time;    /* when a shock ends the exact solution of the first variant; or 0 */
    double fixed_gamma;      /* the only gamma for which the formula holds; or 0 */
    silw_equation equation;
    silw_shape outline; /* the first shape; a grid in the plane starts from its lower corner */
    double unit;        /* in the plane, h = unit / n */
    /* The initial values, the boundary data and, where there is one, the exact solution. */
    void (*at)(const silw_field *self, silw_point place, double t, double state[SILW_STATE_SIZE]);
    /* What else it needs, or NULL. The default is the outline alone, with `at` as its condition and
     * as the exact solution. */
    void (*describe)(case_storage *self);
} case_definition;

/* Each list ends with a case that has no name. */
extern const case_definition cases_on_line[], cases_in_plane[], cases_with_walls[];

static inline const silw_case_options *options_of(const silw_field *field)
{
    return &((const formula *)field)->options;
}

static inline const silw_case_parameters *parameters_of(const silw_field *field)
{
    return &((const formula *)field)->parameters;
}

static inline void set_state(double state[SILW_STATE_SIZE], double rho, double u, double v,
                             double p)
{
    state[SILW_DENSITY] = rho;
    state[SILW_VELOCITY_X] = u;
    state[SILW_VELOCITY_Y] = v;
    state[SILW_PRESSURE] = p;
}

/* The solution of Burgers' equation from mean + amplitude sin(x), until t = 1 / amplitude. */
double burgers_sine(double mean, double amplitude, double x, double t);

#endif
