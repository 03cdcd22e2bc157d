#include <silw/cases.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "flow/cases/case.h"
#include "flow/grid/mesh.h"

const silw_case_info *silw_case_at(int index)
{
    static const case_definition *const lists[] = {cases_on_line, cases_in_plane, cases_with_walls,
                                                   NULL};
    for (int k = 0; lists[k]; k++)
        for (const case_definition *each = lists[k]; each->info.name; each++)
            if (index-- == 0)
                return &each->info;
    return NULL;
}

silw_status silw_case_find(const silw_case_info **out, const char *name, silw_error *error)
{
    char names[SILW_MESSAGE_SIZE] = "";
    for (int k = 0; (*out = silw_case_at(k)); k++) {
        if (strcmp((*out)->name, name) == 0)
            return SILW_OK;
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", k ? ", " : "", (*out)->name);
    }
    return SILW_FAIL(error, SILW_EDOMAIN, "unknown case '%.60s': choose from %s", name, names);
}

silw_case_options silw_case_defaults(const silw_case_info *info, int variant)
{
    const case_definition *definition = (const case_definition *)info;
    silw_case_options options = definition->defaults;
    options.variant = variant;
    options.aspect = 1;
    options.gamma = definition->equation.gamma;
    if (variant && definition->shocked_end_time > 0)
        options.end_time = definition->shocked_end_time;
    if (variant && variant == info->mirror_variant)
        options.ca = options.cb = 0.5;
    return options;
}

bool silw_case_is_smooth(const silw_case_info *info, int variant)
{
    return (info->smooth && !variant) || silw_case_is_steady(info, variant);
}

bool silw_case_is_steady(const silw_case_info *info, int variant)
{
    return variant < ((const case_definition *)info)->steady_variants;
}

silw_case_parameters silw_case_default_parameters(const silw_case_info *info)
{
    const case_definition *definition = (const case_definition *)info;
    return (silw_case_parameters){definition->takes_angle ? definition->parameters.angle : NAN,
                                  definition->takes_mach ? definition->parameters.mach : NAN};
}

static silw_status check_options(const case_definition *definition, const silw_case_options *o,
                                 silw_error *error)
{
    const silw_case_info *info = &definition->info;
    if (o->n < 1)
        return SILW_FAIL(error, SILW_EDOMAIN, "n must be positive, not %d", o->n);
    if (o->variant < 0 || o->variant >= SILW_MAX_VARIANTS || !info->variants[o->variant])
        return SILW_FAIL(error, SILW_EDOMAIN, "%s has no variant %d", info->name, o->variant);
    if (!(fabs(o->shift.x) <= 1 && fabs(o->shift.y) <= 1 && o->aspect > 0))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the shift must be within one cell, and dy/dx positive");
    if (definition->fixed_gamma > 0 && o->gamma != definition->fixed_gamma)
        return SILW_FAIL(error, SILW_EDOMAIN, "the solution of %s holds for gamma = %g alone",
                         info->name, definition->fixed_gamma);
    if (!o->variant && definition->breaking_time > 0 && o->end_time >= definition->breaking_time)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the end time of %s must be under %.4g, when its wave breaks", info->name,
                         definition->breaking_time);
    return SILW_OK;
}

static silw_status check_parameters(const case_definition *definition,
                                    const silw_case_parameters *p, silw_error *error)
{
    if (definition->takes_angle && !(fabs(p->angle) <= 360))
        return SILW_FAIL(error, SILW_EDOMAIN, "the angle must be in [-360, 360] degrees, not %g",
                         p->angle);
    if (definition->takes_mach && !(p->mach >= 0 && p->mach <= SILW_MAX_CASE_MACH))
        return SILW_FAIL(error, SILW_EDOMAIN, "the Mach number must be in [0, %d], not %g",
                         SILW_MAX_CASE_MACH, p->mach);
    return SILW_OK;
}

static silw_status describe(case_storage *self, const case_definition *definition,
                            const silw_case_options *options,
                            const silw_case_parameters *parameters, silw_error *error)
{
    const silw_field *field = &self->formula.field;
    self->formula = (formula){{definition->at}, *options, *parameters, definition};
    self->conditions[0] = (silw_condition){.kind = SILW_CONDITION_STATE, .data = field};
    self->shapes[0] = definition->outline;
    self->shapes[0].conditions = self->conditions;
    self->shapes[0].condition_count = 1;
    self->view = (silw_case){
        .problem = {.equation = definition->equation,
                    .shapes = self->shapes,
                    .shape_count = 1,
                    .initial = field,
                    .end_time = options->end_time},
        .grid = {.origin = definition->outline.lower, .dx = definition->unit / options->n},
        .exact = field};
    self->view.problem.equation.gamma = options->gamma;
    if (definition->describe)
        definition->describe(self);
    SILW_TRY(silw_problem_check(&self->view.problem, error));

    silw_grid *grid = &self->view.grid;
    const silw_case_options *used = &self->formula.options;
    const silw_shape *line = self->view.problem.shapes;
    if (definition->info.dimensions == 1)
        return silw_grid_interval(grid, line->lower.x, line->upper.x, used->n, used->ca, used->cb,
                                  error);
    /* Cell centres, counted from the origin that the case chose. */
    grid->dy = grid->dx * used->aspect;
    grid->origin.x += (0.5 + used->shift.x) * grid->dx;
    grid->origin.y += (0.5 + used->shift.y) * grid->dy;
    return SILW_OK;
}

silw_status silw_case_create(silw_case **out, const silw_case_info *info,
                             const silw_case_options *options, silw_error *error)
{
    const silw_case_parameters usual = silw_case_default_parameters(info);
    return silw_case_create_with(out, info, options, &usual, error);
}

silw_status silw_case_create_with(silw_case **out, const silw_case_info *info,
                                  const silw_case_options *options,
                                  const silw_case_parameters *parameters, silw_error *error)
{
    const case_definition *definition = (const case_definition *)info;
    *out = NULL;
    SILW_TRY(check_parameters(definition, parameters, error));
    SILW_TRY(check_options(definition, options, error));
    case_storage *self = calloc(1, sizeof *self);
    if (!self)
        return FAIL_NO_MEMORY(error);
    const silw_status status = describe(self, definition, options, parameters, error);
    if (status == SILW_OK)
        *out = &self->view;
    else
        free(self);
    return status;
}

void silw_case_destroy(silw_case *self)
{
    free(self);
}
