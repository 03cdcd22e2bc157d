/* Equations by name, and from matrices. */
#include "scheme/equation/model.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define DEFAULT_MACH 0.5

static const char *const names[] = {"advection", "diffusion", "convection-diffusion",
                                    "acoustics", "euler",     "system"};
static const char *const condition_names[] = {"dirichlet", "neumann", "wall",
                                              "inflow",    "outflow", NULL};
static const char *const splitting_names[] = {"characteristic", "lax-friedrichs"};

/* The index of `word` among list[first ... last], or -1. */
static int find(const char *word, const char *const *list, int first, int last)
{
    for (int i = first; i <= last; i++)
        if (strcasecmp(word, list[i]) == 0)
            return i;
    return -1;
}

static silw_status choose_name(equation_settings *is, const silw_model *base, const char *word,
                               silw_error *error)
{
    static const equation_condition defaults[] = {
        CONDITION_NONE, CONDITION_DIRICHLET, CONDITION_DIRICHLET, CONDITION_WALL, CONDITION_INFLOW};
    if (base) {
        *is = base->is;
        if (!word || strcasecmp(word, names[is->name]) == 0)
            return SILW_OK;
        return SILW_FAIL(error, SILW_EDOMAIN, "the scheme is written for %s%s, not for '%.60s'",
                         is->name == NAME_SYSTEM ? "its own " : "", names[is->name], word);
    }
    const int name = word ? find(word, names, 0, NAME_EULER) : NAME_ADVECTION;
    if (name < 0)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "there is no equation '%.60s'; choose from advection, diffusion, "
                         "convection-diffusion, acoustics, euler, or give a matrix",
                         word);
    *is = (equation_settings){.name = (equation_name)name,
                              .condition = defaults[name],
                              .peclet = name == NAME_CONVECTION_DIFFUSION ? SILW_ALL_PECLETS : 0};
    return SILW_OK;
}

static silw_status choose_condition(equation_settings *is, const char *word, silw_error *error)
{
    if (!word || (is->name == NAME_ADVECTION && find(word, condition_names, 0, 0) == 0))
        return SILW_OK;
    if (is->condition == CONDITION_NONE)
        return SILW_FAIL(error, SILW_EDOMAIN, "there is no condition '%.60s' to choose: %s", word,
                         is->name == NAME_SYSTEM ? "a system from a matrix has its own"
                                                 : "advection takes u at its inflow");
    const bool is_system = is->name >= NAME_ACOUSTICS;
    const int found = is_system ? find(word, condition_names, CONDITION_WALL, CONDITION_OUTFLOW)
                                : find(word, condition_names, 0, CONDITION_NEUMANN);
    if (found < 0)
        return SILW_FAIL(error, SILW_EDOMAIN, "%s has no condition '%.60s'; choose from %s",
                         names[is->name], word,
                         is_system ? "wall, inflow, outflow" : "dirichlet, neumann");
    is->condition = (equation_condition)found;
    return SILW_OK;
}

static silw_status choose_rest(equation_settings *is, const silw_model_choices *in,
                               silw_error *error)
{
    const char *unused = in->peclet && is->name != NAME_CONVECTION_DIFFUSION
                             ? "Peclet number; convection-diffusion has"
                         : in->mach && is->name != NAME_EULER ? "Mach number; euler has"
                         : in->splitting && is->name < NAME_ACOUSTICS
                             ? "flux splitting; a system has"
                             : NULL;
    if (unused)
        return SILW_FAIL(error, SILW_EDOMAIN, "the equation '%s' has no %s", names[is->name],
                         unused);
    const int splitting = in->splitting ? find(in->splitting, splitting_names, 0, 1) : is->splits;
    if (splitting < 0)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "there is no splitting '%.60s'; choose from characteristic, "
                         "lax-friedrichs",
                         in->splitting);
    is->splits = splitting;
    is->peclet = in->peclet ? *in->peclet : is->peclet;
    if (!(is->peclet >= 0) && is->peclet != SILW_ALL_PECLETS &&
        is->peclet != SILW_ALL_PECLETS_AT_LIMIT)
        return SILW_FAIL(
            error, SILW_EDOMAIN,
            "the Peclet number is %g; it must be 0 or more, whichever way the flow goes",
            is->peclet);
    if (!is->names_mach)
        is->mach = is->condition == CONDITION_WALL ? 0 : DEFAULT_MACH;
    is->names_mach |= in->mach != NULL;
    is->mach = in->mach ? *in->mach : is->mach;
    if (!(is->mach >= 0 && is->mach <= SILW_MAX_MACH))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the Mach number is %g; it must be from 0 to %g, and the condition gives "
                         "the direction",
                         is->mach, SILW_MAX_MACH);
    if (is->condition == CONDITION_WALL && is->mach != 0)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "no flow crosses a wall, so its Mach number is 0, not %g; choose inflow "
                         "or outflow",
                         is->mach);
    return SILW_OK;
}

static void init_from_rows(fmpq_mat_t out, int rows, int columns, const double *values)
{
    fmpq_mat_init(out, rows, columns);
    for (int i = 0; i < rows * columns; i++)
        exact_from_double(fmpq_mat_entry(out, i / columns, i % columns), values[i]);
}

/* In (p, u). A wall takes u, an inflow the incoming wave p + u, and an outflow p. */
static void pose_acoustics(silw_model *self)
{
    static const double matrix[] = {0, 1, 1, 0}, conditions[][2] = {{0, 1}, {1, 1}, {1, 0}};
    init_from_rows(self->matrix, 2, 2, matrix);
    init_from_rows(self->conditions, 1, 2, conditions[self->is.condition - CONDITION_WALL]);
}

/* In (rho, u, p), scaled by the density and the speed of sound. An inflow takes rho and u, or all
 * three if it is supersonic; where a wave stands still it takes the incoming waves themselves. */
static void pose_euler(silw_model *self)
{
    static const double variables[] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, incoming[] = {0, 1, 1, 1, 0, -1};
    const equation_condition condition = self->is.condition;
    const double mach = self->is.mach, m = condition == CONDITION_OUTFLOW ? -mach : mach;
    init_from_rows(self->matrix, 3, 3, (const double[]){m, 1, 0, 0, m, 1, 0, 1, m});
    if (condition == CONDITION_WALL)
        init_from_rows(self->conditions, 1, 3, variables + 3);
    else if (condition == CONDITION_OUTFLOW)
        init_from_rows(self->conditions, mach < 1, 3, variables + 6);
    else
        init_from_rows(self->conditions, 1 + (mach > 0) + (mach > 1), 3,
                       mach == 0 || mach == 1 ? incoming : variables);
}

static void write_title(silw_model *self)
{
    static const char *const conditions[] = {", Dirichlet data", ", Neumann data", ", wall",
                                             ", inflow",         ", outflow",      ""};
    const equation_settings *is = &self->is;
    char number[40] = "";
    if (is->name == NAME_EULER)
        snprintf(number, sizeof number, " at Mach %.10g", is->mach);
    else if (is->name == NAME_SYSTEM)
        snprintf(number, sizeof number, " of %d", (int)self->matrix->r);
    else if (is->name == NAME_CONVECTION_DIFFUSION && is->peclet >= 0)
        snprintf(number, sizeof number, " at Pe = %.10g", is->peclet);
    snprintf(self->title, sizeof self->title, "%s%s%s%s", names[is->name], number,
             conditions[is->condition], is->splits ? ", Lax-Friedrichs splitting" : "");
}

/* The matrices are read only for NAME_SYSTEM. */
static silw_status build(silw_model **out, equation_settings is, const fmpq_mat_t matrix,
                         const fmpq_mat_t conditions, silw_error *error)
{
    silw_model *self = calloc(1, sizeof *self);
    if (!self)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    self->is = is;
    if (is.name == NAME_ACOUSTICS) {
        pose_acoustics(self);
    } else if (is.name == NAME_EULER) {
        pose_euler(self);
    } else if (is.name == NAME_SYSTEM && matrix) {
        fmpq_mat_init_set(self->matrix, matrix);
        fmpq_mat_init_set(self->conditions, conditions);
    }
    write_title(self);
    const silw_status status = equation_waves(self)
                                   ? waves_init(&self->waves, self->matrix, self->conditions, error)
                                   : SILW_OK;
    if (status == SILW_OK)
        *out = self;
    else
        silw_model_destroy(self);
    return status;
}

silw_status silw_model_create(silw_model **out, const silw_model *base,
                              const silw_model_choices *choices, silw_error *error)
{
    const silw_model_choices in = choices ? *choices : (silw_model_choices){0};
    equation_settings is = {0};
    SILW_TRY(choose_name(&is, base, in.name, error));
    SILW_TRY(choose_condition(&is, in.condition, error));
    SILW_TRY(choose_rest(&is, &in, error));
    return build(out, is, base ? base->matrix : NULL, base ? base->conditions : NULL, error);
}

silw_status equation_from_exact(silw_model **out, const fmpq_mat_t matrix,
                                const fmpq_mat_t conditions, silw_error *error)
{
    return build(out, (equation_settings){.name = NAME_SYSTEM, .condition = CONDITION_NONE}, matrix,
                 conditions, error);
}

silw_status silw_model_from_matrix(silw_model **out, int size, const double *matrix, int count,
                                   const double *conditions, silw_error *error)
{
    if (size < 1 || size > SILW_MAX_FIELDS || count < 0 || count > SILW_MAX_FIELDS)
        return SILW_FAIL(error, SILW_ELIMIT,
                         "there are %d variables and %d conditions; the limit of each is %d", size,
                         count, SILW_MAX_FIELDS);
    if (!matrix || (count && !conditions))
        return SILW_FAIL(error, SILW_EDOMAIN, "the matrix or the conditions are missing");
    for (int i = 0; i < size * (size + count); i++)
        if (!isfinite(i < size * size ? matrix[i] : conditions[i - size * size]))
            return SILW_FAIL(error, SILW_EDOMAIN, "an entry of the system is not finite");
    fmpq_mat_t exact, rows;
    init_from_rows(exact, size, size, matrix);
    init_from_rows(rows, count, size, conditions);
    const silw_status status = equation_from_exact(out, exact, rows, error);
    fmpq_mat_clear(exact);
    fmpq_mat_clear(rows);
    return status;
}

void silw_model_destroy(silw_model *equation)
{
    if (equation_waves(equation)) {
        fmpq_mat_clear(equation->matrix);
        fmpq_mat_clear(equation->conditions);
        waves_clear(&equation->waves);
    }
    free(equation);
}

silw_model_kind silw_model_kind_of(const silw_model *equation)
{
    if (!equation)
        return SILW_MODEL_ADVECTION;
    return equation_waves(equation) ? SILW_MODEL_SYSTEM : (silw_model_kind)equation->is.name;
}

silw_model_choices silw_model_chosen(const silw_model *equation)
{
    if (!equation)
        return (silw_model_choices){.name = names[NAME_ADVECTION]};
    const equation_settings *is = &equation->is;
    return (silw_model_choices){
        .name = names[is->name],
        .condition = condition_names[is->condition],
        .splitting = equation_waves(equation) ? splitting_names[is->splits] : NULL,
        .peclet = is->name == NAME_CONVECTION_DIFFUSION ? &is->peclet : NULL,
        .mach = is->name == NAME_EULER ? &is->mach : NULL};
}

const char *silw_model_title(const silw_model *equation)
{
    return equation ? equation->title : names[NAME_ADVECTION];
}

int silw_model_speeds(double out[SILW_MAX_FIELDS], const silw_model *equation)
{
    const waves *system = equation_waves(equation);
    const int count = system ? system->moving + system->standing : 0;
    for (int f = 0; f < count; f++)
        out[f] = exact_to_double(fmpq_mat_entry(system->speeds, 0, f));
    return count;
}

const char *silw_model_own_zero(const silw_model *equation, silw_side side)
{
    if (equation_waves(equation) && equation->waves.standing)
        return "A wave of speed 0 has s = 0 in the differential equation too. No condition couples "
               "it to the others, so it is left out, and not held against the closure.";
    if (equation_is_parabolic(equation) && equation->is.condition == CONDITION_NEUMANN &&
        (side == SILW_SIDE_INFLOW || equation->is.peclet <= 0))
        return "A constant solves the Neumann problem, so the differential equation has a zero at "
               "s = 0. Where the closure keeps constants, that zero is divided out, and not held "
               "against it.";
    return NULL;
}
