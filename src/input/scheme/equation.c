/* [equation]: an equation by name, or a system from its matrix and its boundary conditions. */
#include "input/scheme/sections.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_ENTRIES = SILW_MAX_FIELDS * SILW_MAX_FIELDS };

/* Reads `count` numbers into `out`. With a count of 0 any number will do, and is returned. */
static silw_status read_numbers(fmpq *out, int *count, silw_reading *reader, const entry *from,
                                fault *why)
{
    number_list list = reader_list(reader, MOST_ENTRIES);
    list.may_be_single = *count == 1;
    SILW_TRY(entry_list(&list, reader, from, why));
    if (*count && list.typed.count != *count)
        return REFUSE(why, from->line, "'%s' has %d number%s, but the matrix has %d row%s",
                      from->key, list.typed.count, list.typed.count == 1 ? "" : "s", *count,
                      *count == 1 ? "" : "s");
    *count = list.typed.count;
    for (int i = 0; i < *count; i++)
        fmpq_set(out + i, list.typed.values + i);
    return SILW_OK;
}

static silw_status count_rows(int *count, const entry *rows, const char *name, fault *why)
{
    *count = 0;
    for (int i = 0; i < SILW_MAX_FIELDS; i++) {
        if (rows[i].line && *count < i)
            return REFUSE(why, rows[i].line, "there is a '%s' but no '%s%d'", rows[i].key, name,
                          *count + 1);
        *count += rows[i].line > 0;
    }
    return SILW_OK;
}

static silw_status read_matrix(fmpq *out, int *size, silw_reading *reader,
                               const equation_keys *keys, fault *why)
{
    SILW_TRY(count_rows(size, keys->matrix, "matrix", why));
    SILW_TRY(document_exclude(&keys->whole, keys->matrix, why));
    for (int i = 0; i < *size; i++)
        SILW_TRY(read_numbers(out + i * *size, &(int){*size}, reader, keys->matrix + i, why));
    if (!keys->whole.line)
        return SILW_OK;
    int count = 0;
    SILW_TRY(read_numbers(out, &count, reader, &keys->whole, why));
    *size = (int)lround(sqrt(count));
    if (*size * *size == count)
        return SILW_OK;
    return REFUSE(why, keys->whole.line, "'matrix' has %d numbers, so it is not square", count);
}

static void init_rows(fmpq_mat_t out, int rows, int size, const fmpq *values)
{
    fmpq_mat_init(out, rows, size);
    for (int i = 0; i < rows * size; i++)
        fmpq_set(fmpq_mat_entry(out, i / size, i % size), values + i);
}

/* A single condition may go without its number. */
static silw_status read_system(silw_reading *reader, const equation_keys *keys, fault *why)
{
    fmpq *room = reader_numbers(reader, 2 * MOST_ENTRIES); /* the matrix, then the conditions */
    int size = 0, count = 0;
    SILW_TRY(read_matrix(room, &size, reader, keys, why));
    SILW_TRY(count_rows(&count, keys->conditions, "condition", why));
    SILW_TRY(document_exclude(&keys->condition, keys->conditions, why));
    const entry *rows = keys->condition.line ? &keys->condition : keys->conditions;
    count += keys->condition.line > 0;
    for (int i = 0; i < count; i++)
        SILW_TRY(read_numbers(room + MOST_ENTRIES + i * size, &(int){size}, reader, rows + i, why));
    fmpq_mat_t matrix, conditions;
    init_rows(matrix, size, size, room);
    init_rows(conditions, count, size, room + MOST_ENTRIES);
    const silw_status status = model_from_exact(&reader->equation, matrix, conditions, &why->error);
    fmpq_mat_clear(matrix);
    fmpq_mat_clear(conditions);
    return fault_at(why, FLINT_MAX(keys->whole.line, keys->matrix->line), status);
}

/* Takes one more choice, so that a refusal has its line. */
static silw_status choose(silw_reading *reader, const entry *from, model_request choice, fault *why)
{
    silw_model *next = NULL;
    SILW_TRY(
        fault_at(why, from->line, model_create(&next, reader->equation, &choice, &why->error)));
    silw_model_destroy(reader->equation);
    reader->equation = next;
    return SILW_OK;
}

static bool is_chosen(const model_request *chosen, const char *name)
{
    bool found = false;
    for (int i = 0; i < chosen->count; i++)
        found |= strcmp(chosen->numbers[i].name, name) == 0;
    return found;
}

/* A number that the caller has chosen overrides its key. A condition that the caller has chosen
 * overrides the keys of every other condition. */
static silw_status choose_number(silw_reading *reader, const entry *from, listed_parameter listed,
                                 const model_request *chosen, fault *why)
{
    model_request choice = {.condition = listed.condition ? chosen->condition : NULL,
                            .count = 1,
                            .numbers = {{listed.parameter->name, 0}}};
    double *number = &choice.numbers->value;
    if (!from->line || is_chosen(chosen, listed.parameter->name) ||
        (choice.condition && strcasecmp(choice.condition, listed.condition->name) != 0))
        return SILW_OK;
    SILW_TRY(entry_number(number, &reader->file.rounded_line, from, why));
    if (*number < listed.parameter->lo)
        return REFUSE(why, from->line, "'%s' is %g; it must be %g or more%s", from->key, *number,
                      listed.parameter->lo, listed.parameter->advice);
    return choose(reader, from, choice, why);
}

/* For a file that names none. The caller refuses a chosen name that is unknown. Without a name,
 * 'second' alone means diffusion, and beside a stencil for u_x, convection-diffusion. */
static silw_status supply_name(silw_reading *reader, const interior_keys *interior,
                               const char *chosen, fault *why)
{
    if (chosen &&
        model_create(&reader->equation, NULL, &(model_request){.name = chosen}, NULL) == SILW_OK)
        return SILW_OK;
    if (!interior->second.line)
        return SILW_OK;
    const char *implied = interior_first_line(interior) ? "convection-diffusion" : "diffusion";
    return choose(reader, &interior->second, (model_request){.name = implied}, why);
}

/* With what the caller has chosen. The caller refuses a choice that does not fit. */
static bool has_mixed_datum(const silw_model *equation, const model_request *chosen)
{
    silw_model *final = NULL;
    double datum[DATUM_TERMS] = {0};
    if (model_create(&final, equation, chosen, NULL) == SILW_OK && final->condition->datum)
        final->condition->datum(datum, final);
    silw_model_destroy(final);
    return datum[0] != 0 && datum[1] != 0;
}

silw_status section_equation(silw_reading *reader, const scheme_keys *all,
                             const model_request *chosen, fault *why)
{
    const equation_keys *keys = &all->equation;
    bool has_matrix = keys->whole.line;
    for (int i = 0; i < SILW_MAX_FIELDS; i++)
        has_matrix |= keys->matrix[i].line > 0;
    for (int i = 0; i < SILW_MAX_FIELDS && !has_matrix; i++)
        if (keys->conditions[i].line)
            return REFUSE(why, keys->conditions[i].line, "'%s' needs 'matrix1', 'matrix2', ...",
                          keys->conditions[i].key);
    if (has_matrix)
        SILW_TRY(read_system(reader, keys, why));
    const entry *name = &keys->name, *condition = &keys->condition, *splitting = &keys->splitting;
    if (name->line)
        SILW_TRY(choose(reader, name, (model_request){.name = entry_name(name)}, why));
    if (!reader->equation)
        SILW_TRY(supply_name(reader, &all->interior, chosen->name, why));
    if (condition->line && !reader->equation && !chosen->condition)
        return REFUSE(why, condition->line, "'condition' needs the equation's 'name'");
    if (condition->line && !has_matrix && !chosen->condition)
        SILW_TRY(
            choose(reader, condition, (model_request){.condition = entry_name(condition)}, why));
    if (splitting->line && !chosen->splitting)
        SILW_TRY(
            choose(reader, splitting, (model_request){.splitting = entry_name(splitting)}, why));
    for (int i = 0; i < MODEL_MAX_LISTED && model_parameter_at(i).parameter; i++)
        SILW_TRY(choose_number(reader, keys->parameters + i, model_parameter_at(i), chosen, why));
    reader->has_mixed_datum = has_mixed_datum(reader->equation, chosen);
    return SILW_OK;
}
