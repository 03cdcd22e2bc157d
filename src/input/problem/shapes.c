/* The sections [shape] and [region]. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "flow/geometry.h"
#include "input/problem/described.h"

static const char *const outline_keys[] = {[SILW_SHAPE_INTERVAL] = "interval",
                                           [SILW_SHAPE_RECTANGLE] = "rectangle",
                                           [SILW_SHAPE_DISK] = "disk",
                                           [SILW_SHAPE_POLYGON] = "polygon"};
static const char *const side_keys[] = {"left", "right", "bottom", "top"};

silw_status described_state(const constant_state **out, const described_case *self, source *file,
                            int line, const char *words, unsigned needed)
{
    char name[WORD_SIZE];
    fold_name(name, words, (int)strlen(words));
    if (!*name)
        return REJECT(file, line, "the name of a [state] is missing");
    for (*out = self->states; *out < self->states + self->state_count; ++*out) {
        const unsigned lacking = needed & ~(*out)->given;
        if (strcmp((*out)->from->name, name) != 0)
            continue;
        if (!lacking)
            return SILW_OK;
        return REJECT(file, line, "the state '%s' on line %d has no %s, which is needed here", name,
                      (*out)->from->line,
                      lacking & SILW_GIVEN_DENSITY    ? "density"
                      : lacking & SILW_GIVEN_VELOCITY ? "velocity"
                                                      : "pressure");
    }
    return REJECT(file, line, "there is no [state %s]", name);
}

static silw_status read_polygon(silw_shape *out, shape_parts *parts, source *file,
                                const setting *key)
{
    int count = 0;
    double *numbers = calloc((size_t)2 * (SILW_MAX_VERTICES + 1), sizeof(double));
    silw_status status =
        numbers ? setting_numbers(numbers, &count, file, key, 6, 2 * SILW_MAX_VERTICES) : SILW_OK;
    parts->vertices = calloc((size_t)count / 2 + 1, sizeof(silw_point));
    if (!numbers || !parts->vertices)
        status = REJECT_AS(SILW_ENOMEM, file, 0, "out of memory");
    if (status == SILW_OK && count % 2)
        status = REJECT(file, key->line, "a polygon takes x and y for each vertex, and %d is odd",
                        count);
    for (int k = 0; status == SILW_OK && k < count / 2; k++)
        parts->vertices[k] = (silw_point){numbers[2 * k], numbers[2 * k + 1]};
    /* Drawing programs repeat the first vertex at the end. */
    const bool closed =
        status == SILW_OK && numbers[0] == numbers[count - 2] && numbers[1] == numbers[count - 1];
    out->vertices = parts->vertices;
    out->vertex_count = count / 2 - closed;
    free(numbers);
    return status;
}

static silw_status read_outline(silw_shape *out, shape_parts *parts, source *file,
                                const section *from, int dimensions)
{
    static const int counts[] = {
        [SILW_SHAPE_INTERVAL] = 2, [SILW_SHAPE_RECTANGLE] = 4, [SILW_SHAPE_DISK] = 3};
    const setting *key = NULL;
    for (int kind = 0; kind <= SILW_SHAPE_POLYGON; kind++) {
        const setting *found = section_find(from, outline_keys[kind]);
        if (found && key)
            return REJECT(file, found->line,
                          "'%s' does not go with '%s'; give each a [%s] of its own", found->name,
                          key->name, from->kind);
        key = found ? found : key;
        out->kind = found ? (silw_shape_kind)kind : out->kind;
    }
    if (!key)
        return REJECT(file, from->line,
                      "a [%s] needs an interval, a rectangle, a disk or a polygon", from->kind);
    if ((out->kind == SILW_SHAPE_INTERVAL) != (dimensions == 1))
        return REJECT(file, key->line, "an interval does not go with shapes in the plane");
    if (out->kind == SILW_SHAPE_POLYGON)
        return read_polygon(out, parts, file, key);
    double v[4] = {0};
    SILW_TRY(setting_numbers(v, NULL, file, key, counts[out->kind], counts[out->kind]));
    if (out->kind == SILW_SHAPE_DISK) {
        out->centre = (silw_point){v[0], v[1]};
        out->radius = v[2];
        return SILW_OK;
    }
    out->lower = (silw_point){v[0], v[2]};
    out->upper = (silw_point){v[1], v[3]};
    if (v[0] < v[1] && (dimensions == 1 || v[2] < v[3]))
        return SILW_OK;
    return REJECT(file, key->line, "'%s' takes left < right%s, in that order", key->name,
                  dimensions == 1 ? "" : " and then bottom < top");
}

static silw_status read_condition(silw_condition *out, const described_case *self, source *file,
                                  const setting *key)
{
    static const struct {
        const char *word;
        silw_condition_kind kind;
        unsigned given;
    } words[] = {{"wall", SILW_CONDITION_WALL, 0},
                 {"mirror", SILW_CONDITION_MIRROR, 0},
                 {"outflow", SILW_CONDITION_OUTFLOW, 0},
                 {"state", SILW_CONDITION_STATE, WHOLE_STATE},
                 {"density", SILW_CONDITION_PARTIAL, SILW_GIVEN_DENSITY},
                 {"velocity", SILW_CONDITION_PARTIAL, SILW_GIVEN_VELOCITY},
                 {"pressure", SILW_CONDITION_PARTIAL, SILW_GIVEN_PRESSURE}};
    enum { WORDS = sizeof words / sizeof words[0] };
    char word[WORD_SIZE];
    const char *rest = key->value;
    bool named = false; /* the kind */
    *out = (silw_condition){0};
    for (const char *after = rest; next_word(word, &after); rest = after) {
        int k = 0;
        while (k < WORDS && strcmp(word, words[k].word) != 0)
            k++;
        if (k == WORDS ||
            (named && (out->kind != SILW_CONDITION_PARTIAL || words[k].kind != out->kind)))
            break;
        named = true;
        out->kind = words[k].kind;
        out->given |= words[k].given;
    }
    if (!named || (!out->given && next_word(word, &rest)))
        return REJECT(file, key->line,
                      "a condition is wall, mirror, outflow, 'state NAME', or some of density, "
                      "velocity and pressure and then NAME");
    const constant_state *data;
    if (!out->given)
        return SILW_OK;
    SILW_TRY(described_state(&data, self, file, key->line, rest, out->given));
    out->data = &data->field;
    return SILW_OK;
}

static silw_status read_conditions(silw_shape *out, shape_parts *parts, const described_case *self,
                                   source *file, const section *from)
{
    const int pieces = shape_piece_count(out);
    const setting *all = section_find(from, "boundary");
    out->conditions = parts->conditions = calloc((size_t)pieces, sizeof(silw_condition));
    out->condition_count = pieces;
    if (!parts->conditions)
        return REJECT_AS(SILW_ENOMEM, file, 0, "out of memory");
    if (all)
        SILW_TRY(read_condition(parts->conditions, self, file, all));
    const silw_condition common = parts->conditions[0];
    for (int k = 0; k < pieces; k++) {
        char name[WORD_SIZE] = "boundary";
        if (out->kind == SILW_SHAPE_POLYGON)
            snprintf(name, sizeof name, "side%d", k + 1);
        else if (out->kind != SILW_SHAPE_DISK)
            snprintf(name, sizeof name, "%s", side_keys[k]);
        const setting *own = section_find(from, name);
        parts->conditions[k] = common;
        if (own)
            SILW_TRY(read_condition(&parts->conditions[k], self, file, own));
        else if (!all)
            return REJECT(file, from->line, "this shape needs a condition for '%s'%s", name,
                          pieces > 1 ? ", or 'boundary' for all its sides" : "");
    }
    return SILW_OK;
}

static silw_status read_side(silw_shape *out, source *file, const setting *key)
{
    char word[WORD_SIZE] = "inside";
    if (key)
        fold_name(word, key->value, (int)strlen(key->value));
    out->complement = strcmp(word, "outside") == 0;
    if (key && !out->complement && strcmp(word, "inside") != 0)
        return REJECT(file, key->line, "'%s' is inside or outside", key->name);
    return SILW_OK;
}

static silw_status check_shape(const silw_shape *shape, const silw_problem *whole, source *file,
                               const section *from)
{
    const char *fault = shape_fault(shape, whole);
    return fault ? REJECT_AS(SILW_EDOMAIN, file, from->line, "%s", fault) : SILW_OK;
}

silw_status described_add_shape(described_case *self, source *file, const section *from)
{
    static const char *const choices[] = {
        [SILW_SHAPE_INTERVAL] = "interval, boundary, left, right",
        [SILW_SHAPE_RECTANGLE] = "rectangle, flow, boundary, left, right, bottom, top",
        [SILW_SHAPE_DISK] = "disk, flow, boundary",
        [SILW_SHAPE_POLYGON] = "polygon, flow, boundary, and side1, side2, ... for its sides"};
    if (self->shape_count == SILW_MAX_SHAPES)
        return REJECT_AS(SILW_ELIMIT, file, from->line, "the limit is %d shapes", SILW_MAX_SHAPES);
    shape_parts *parts = &self->shape_parts[self->shape_count];
    silw_shape *shape = &self->shapes[self->shape_count++];
    SILW_TRY(read_outline(shape, parts, file, from, self->definition.info.dimensions));
    SILW_TRY(read_side(shape, file, section_find(from, "flow")));
    SILW_TRY(read_conditions(shape, parts, self, file, from));
    SILW_TRY(section_finish(file, from, choices[shape->kind]));
    const silw_problem so_far = {.equation = self->definition.equation,
                                 .shape_count = self->shape_count};
    return check_shape(shape, &so_far, file, from);
}

silw_status described_add_region(described_case *self, source *file, const section *from)
{
    static const silw_condition none = {SILW_CONDITION_OUTFLOW};
    if (self->region_count == MAX_REGIONS)
        return REJECT_AS(SILW_ELIMIT, file, from->line, "the limit is %d regions", MAX_REGIONS);
    const int k = self->region_count++;
    silw_shape *shape = &self->regions[k];
    *shape = (silw_shape){.conditions = &none, .condition_count = 1};
    SILW_TRY(
        read_outline(shape, &self->region_parts[k], file, from, self->definition.info.dimensions));
    const setting *state = section_find(from, "state");
    SILW_TRY(section_finish(file, from, "state, and interval, rectangle, disk or polygon"));
    if (!state)
        return REJECT(file, from->line, "a [region] needs 'state = NAME'");
    SILW_TRY(described_state(&self->region_states[k], self, file, state->line, state->value,
                             WHOLE_STATE));
    return check_shape(shape, &(silw_problem){.shape_count = 1}, file, from);
}
