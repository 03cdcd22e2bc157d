#include "questions/result/result.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void result_init(result *self)
{
    *self = (result){.json = json_object(), .settings = json_object(), .rows = json_array()};
    result_set(self, "version", json_string(silw_version()));
    self->summary.failed |=
        json_object_set(self->json, "settings", self->settings) != 0 || !self->rows;
}

void result_clear(result *self)
{
    json_decref(self->json);
    json_decref(self->settings);
    json_decref(self->rows);
    text_clear(&self->summary);
    text_clear(&self->notes);
    text_clear(&self->caveats);
    text_clear(&self->verbatim);
    text_clear(&self->document);
    plot_clear(&self->figure);
    for (result_block *next; self->blocks; self->blocks = next) {
        next = self->blocks->next;
        free(self->blocks);
    }
    *self = (result){0};
}

bool result_is_whole(const result *self)
{
    return self->json && !self->summary.failed && !self->notes.failed && !self->verbatim.failed &&
           !self->caveats.failed && !self->document.failed && !self->figure.definitions.failed;
}

void *result_allocate(result *self, int count, size_t size)
{
    result_block *block = calloc(1, sizeof *block + (size_t)count * size);
    self->summary.failed |= !block;
    if (!block)
        return NULL;
    block->next = self->blocks;
    block->size = (size_t)count * size;
    self->blocks = block;
    return block->values;
}

double *result_array(result *self, const char *name, int count)
{
    double *values = result_allocate(self, count, sizeof *values);
    if (values)
        self->blocks->name = name;
    return values;
}

void result_set(result *self, const char *key, json_t *value)
{
    /* Callers may go on filling the value, so one that cannot be stored is not freed. */
    if (json_object_set(self->json, key, value) == 0)
        json_decref(value);
    else
        self->summary.failed = true;
}

void result_setting(result *self, const char *key, json_t *value)
{
    self->summary.failed |= json_object_set_new(self->settings, key, value) != 0;
}

void result_add_row(result *self, json_t *row)
{
    self->summary.failed |= json_array_append(self->rows, row) != 0;
    if (!self->summary.failed)
        json_decref(row);
}

void result_add_columns(result *self, const column *columns, int count)
{
    for (int i = 0; i < count && self->column_count < MAX_COLUMNS; i++)
        self->columns[self->column_count++] = columns[i];
}

void result_set_table(result *self, const char *key, const column *columns, int count)
{
    result_add_columns(self, columns, count);
    result_set(self, key, json_incref(self->rows));
}

json_t *value_number(double number)
{
    return isnan(number) ? json_null() : json_real(fmax(-DBL_MAX, fmin(number, DBL_MAX)));
}

json_t *value_string(const char *words)
{
    if (!words)
        return json_null();
    const char *c = words;
    while (*c >= ' ' && *c <= '~')
        c++;
    if (!*c)
        return json_string_nocheck(words);
    text clean = {0};
    text_add_escaped(&clean, ESCAPE_PLAIN, words);
    json_t *value = json_string(text_string(&clean));
    text_clear(&clean);
    return value;
}

json_t *value_pair(double a, double b)
{
    return json_pack("[oo]", value_number(a), value_number(b));
}

json_t *value_integers(const int *values, int count)
{
    json_t *list = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(list, json_integer(values[i]));
    return list;
}

void result_caveat(result *self, text *prose, const char *format, ...)
{
    char line[SILW_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    text_add(prose, "%s\n", line);
    text_add(&self->caveats, "%s\n", line);
}

void result_warn(result *self, const char *format, ...)
{
    char line[SILW_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    json_t *warning = value_string(line);
    if (self->on_warning && warning)
        self->on_warning(json_string_value(warning));
    if (!json_object_get(self->json, "warnings"))
        result_set(self, "warnings", json_array());
    json_array_append_new(json_object_get(self->json, "warnings"), warning);
}
