/* From the sections of a problem file to a case. */
#include "input/problem/described.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <silw/scheme_file.h>

#include "input/ini/decode.h"

enum { DEFAULT_N = 32, SHOWN_NAME = 200 /* characters: a message has room for its cause too */ };

static const double default_gamma = 1.4;

static void constant_at(const silw_field *self, silw_point place, double t, double *state)
{
    (void)place, (void)t;
    memcpy(state, ((const constant_state *)self)->values, sizeof(double[SILW_STATE_SIZE]));
}

/* The last region that holds the place decides. */
static void initial_at(const silw_field *field, silw_point place, double t, double *state)
{
    const described_case *self = (const described_case *)((const formula *)field)->definition;
    const constant_state *chosen = self->initial;
    for (int k = 0; k < self->region_count; k++)
        if (silw_problem_depth(&(silw_problem){.shapes = &self->regions[k], .shape_count = 1},
                               place) >= 0)
            chosen = self->region_states[k];
    constant_at(&chosen->field, place, t, state);
}

static void describe(case_storage *storage)
{
    const described_case *self = (const described_case *)storage->formula.definition;
    storage->view.problem.shapes = self->shapes;
    storage->view.problem.shape_count = self->shape_count;
    storage->view.grid.dx = self->unit / storage->formula.options.n;
    storage->view.exact = NULL;
}

static silw_status read_above(double *out, source *file, const setting *key, double least)
{
    SILW_TRY(setting_numbers(out, NULL, file, key, 1, 1));
    if (key && !(*out > least))
        return REJECT_AS(SILW_EDOMAIN, file, key->line, "'%s' must be above %g, not %g", key->name,
                         least, *out);
    return SILW_OK;
}

static silw_status read_equation(case_definition *out, source *file, const section *from)
{
    const setting *key = section_find(from, "equation");
    char name[WORD_SIZE] = "euler";
    if (key)
        fold_name(name, key->value, (int)strlen(key->value));
    if (!key || strcmp(name, "euler") == 0) {
        out->equation = (silw_equation){.kind = SILW_EQUATION_EULER, .gamma = default_gamma};
        return read_above(&out->equation.gamma, file, section_find(from, "gamma"), 1);
    }
    if (strcmp(name, "scalar") != 0)
        return REJECT(file, key->line, "the equation is euler or scalar");
    const setting *linear = section_find(from, "linear"),
                  *quadratic = section_find(from, "quadratic");
    const int axes = out->info.dimensions;
    if (!linear && !quadratic)
        return REJECT(file, key->line,
                      "a scalar law needs its flux: 'linear', 'quadratic' or both");
    SILW_TRY(setting_numbers(out->equation.linear, NULL, file, linear, axes, axes));
    return setting_numbers(out->equation.quadratic, NULL, file, quadratic, axes, axes);
}

static silw_status add_state(described_case *self, source *file, const section *from)
{
    if (self->state_count == MAX_STATES)
        return REJECT_AS(SILW_ELIMIT, file, from->line, "the limit is %d states", MAX_STATES);
    if (!*from->name)
        return REJECT(file, from->line, "a state needs a name, as in [state still]");
    for (int k = 0; k < self->state_count; k++)
        if (strcmp(self->states[k].from->name, from->name) == 0)
            return REJECT(file, from->line, "the state '%s' is repeated; it was given on line %d",
                          from->name, self->states[k].from->line);
    constant_state *s = &self->states[self->state_count++];
    *s = (constant_state){.field = {constant_at}, .from = from};
    if (self->definition.equation.kind == SILW_EQUATION_SCALAR) {
        const setting *u = section_find(from, "u");
        s->given = WHOLE_STATE;
        SILW_TRY(section_finish(file, from, "u"));
        return u ? setting_numbers(s->values, NULL, file, u, 1, 1)
                 : REJECT(file, from->line, "a state of a scalar law needs 'u'");
    }
    const setting *density = section_find(from, "density"),
                  *velocity = section_find(from, "velocity"),
                  *pressure = section_find(from, "pressure");
    const int axes = self->definition.info.dimensions;
    s->given = (density ? SILW_GIVEN_DENSITY : 0U) | (velocity ? SILW_GIVEN_VELOCITY : 0U) |
               (pressure ? SILW_GIVEN_PRESSURE : 0U);
    SILW_TRY(read_above(&s->values[SILW_DENSITY], file, density, 0));
    SILW_TRY(setting_numbers(&s->values[SILW_VELOCITY_X], NULL, file, velocity, axes, axes));
    SILW_TRY(read_above(&s->values[SILW_PRESSURE], file, pressure, 0));
    return section_finish(file, from, "density, velocity, pressure");
}

static silw_status read_flow(described_case *self, source *file, const section *from)
{
    silw_case_options *defaults = &self->definition.defaults;
    const setting *initial = section_find(from, "initial"), *size = section_find(from, "n");
    double n = DEFAULT_N;
    *defaults = (silw_case_options){.ca = 0.5, .cb = 0.5, .end_time = 1};
    self->unit = 1;
    SILW_TRY(read_above(&defaults->end_time, file, section_find(from, "endtime"), 0));
    if (self->definition.info.dimensions == 2)
        SILW_TRY(read_above(&self->unit, file, section_find(from, "unit"), 0));
    SILW_TRY(read_above(&n, file, size, 1));
    if (size && (n != floor(n) || n > SILW_MAX_FLOW_NODES))
        return REJECT_AS(SILW_EDOMAIN, file, size->line, "'n' is a whole number up to %d",
                         SILW_MAX_FLOW_NODES);
    defaults->n = (int)n;
    SILW_TRY(section_finish(file, from,
                            "equation, initial, end time, n; unit in the plane; gamma for euler, "
                            "or linear and quadratic for scalar"));
    if (!initial)
        return REJECT(file, from->line, "[flow] needs 'initial = NAME', the name of a [state]");
    return described_state(&self->initial, self, file, initial->line, initial->value, WHOLE_STATE);
}

static bool is_kind(const section *s, const char *kind)
{
    return strcmp(s->kind, kind) == 0;
}

/* Finds [flow], and from the first shape the number of dimensions. */
static silw_status survey(const section **flow, int *dimensions, source *file)
{
    for (const section *s = file->sections; s < file->sections + file->count; s++) {
        if (is_kind(s, "flow") && *flow)
            return REJECT(file, s->line, "[flow] is repeated; it began on line %d", (*flow)->line);
        if (is_kind(s, "flow"))
            *flow = s;
        else if (is_kind(s, "shape") && !*dimensions)
            *dimensions = section_find(s, "interval") ? 1 : 2;
        else if (!is_kind(s, "shape") && !is_kind(s, "state") && !is_kind(s, "region"))
            return REJECT(file, s->line,
                          "there is no section [%s]; choose from [flow], [state NAME], [shape], "
                          "[region]",
                          s->kind);
    }
    if (!*flow || !*dimensions)
        return REJECT(file, 0, "it has no [%s]", *flow ? "shape" : "flow");
    return SILW_OK;
}

static silw_status interpret(described_case *self, source *file)
{
    const section *flow = NULL, *end = file->sections + file->count;
    self->definition = (case_definition){.info = {"problem", self->summary, 0, {"standard"}},
                                         .at = initial_at,
                                         .describe = describe};
    SILW_TRY(survey(&flow, &self->definition.info.dimensions, file));
    SILW_TRY(read_equation(&self->definition, file, flow));
    for (const section *s = file->sections; s < end; s++)
        if (is_kind(s, "state"))
            SILW_TRY(add_state(self, file, s));
    SILW_TRY(read_flow(self, file, flow));
    bool bounded = false;
    for (const section *s = file->sections; s < end; s++) {
        if (is_kind(s, "region"))
            SILW_TRY(described_add_region(self, file, s));
        if (is_kind(s, "shape")) {
            SILW_TRY(described_add_shape(self, file, s));
            bounded |= !self->shapes[self->shape_count - 1].complement;
        }
    }
    return bounded ? SILW_OK
                   : REJECT_AS(SILW_EDOMAIN, file, 0,
                               "the domain is unbounded: one shape must have the flow inside it");
}

static silw_status parse(described_case *self, source *file, const char *bytes, size_t size)
{
    char *text;
    if (size > SILW_MAX_FILE_SIZE)
        return REJECT_AS(SILW_ELIMIT, file, 0, "it is over the limit of %d bytes",
                         SILW_MAX_FILE_SIZE);
    SILW_TRY(decode_text(&text, bytes, size, &file->error));
    SILW_TRY(source_split(file, text));
    SILW_TRY(interpret(self, file));
    self->text = file->plain;
    file->plain = NULL;
    return SILW_OK;
}

static const char *end_of_name(const char *name)
{
    return strlen(name) > SHOWN_NAME ? name + strlen(name) - SHOWN_NAME : name;
}

silw_status silw_case_file_parse(silw_case_info **out, const char *bytes, size_t size,
                                 const char *name, silw_error *error)
{
    described_case *self = calloc(1, sizeof *self);
    source file = {0};
    *out = NULL;
    if (!self)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    const silw_status status = parse(self, &file, bytes, size);
    source_clear(&file);
    if (status == SILW_OK) {
        silw_error plain; /* for its way with control characters */
        silw_error_set(&plain, SILW_OK, "the problem in %s", end_of_name(name));
        memcpy(self->summary, plain.message, sizeof self->summary);
        *out = &self->definition.info;
        return SILW_OK;
    }
    silw_case_file_destroy(&self->definition.info);
    if (file.line)
        return SILW_FAIL(error, status, "%s:%d: %s", end_of_name(name), file.line,
                         file.error.message);
    return SILW_FAIL(error, status, "%s: %s", end_of_name(name), file.error.message);
}

silw_status silw_case_file_read(silw_case_info **out, const char *path, silw_error *error)
{
    enum { ROOM = SILW_MAX_FILE_SIZE + 1 }; /* enough to see that a file is too long */
    char *bytes = malloc(ROOM), reason[SILW_MESSAGE_SIZE] = "";
    FILE *stream = bytes ? fopen(path, "rb") : NULL;
    const size_t size = stream ? fread(bytes, 1, ROOM, stream) : 0;
    const bool failed = !stream || ferror(stream);
    *out = NULL;
    if (failed)
        strerror_r(errno, reason, sizeof reason);
    if (stream)
        fclose(stream);
    const silw_status status =
        failed ? SILW_FAIL(error, SILW_EIO, "%s: it cannot be read: %s", end_of_name(path), reason)
               : silw_case_file_parse(out, bytes, size, path, error);
    free(bytes);
    return status;
}

const char *silw_case_file_text(const silw_case_info *info)
{
    const described_case *self = (const described_case *)info;
    return ((const case_definition *)info)->describe == describe ? self->text : NULL;
}

void silw_case_file_destroy(silw_case_info *info)
{
    described_case *self = (described_case *)info;
    if (!self)
        return;
    for (int k = 0; k < self->shape_count; k++) {
        free(self->shape_parts[k].vertices);
        free(self->shape_parts[k].conditions);
    }
    for (int k = 0; k < self->region_count; k++)
        free(self->region_parts[k].vertices);
    free(self->text);
    free(self);
}
