#include "output/result.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

void result_init(result *self)
{
    *self = (result){.json = json_object(), .settings = json_object(), .rows = json_array()};
    result_set(self, "version", json_string(silw_version()));
    result_set(self, "settings", self->settings);
}

void result_clear(result *self)
{
    json_decref(self->json);
    json_decref(self->rows);
    text_clear(&self->summary);
    text_clear(&self->notes);
    text_clear(&self->verbatim);
    plot_clear(&self->figure);
    *self = (result){0};
}

void result_set(result *self, const char *key, json_t *value)
{
    json_object_set_new(self->json, key, value);
}

void result_setting(result *self, const char *key, json_t *value)
{
    json_object_set_new(self->settings, key, value);
}

void result_add_row(result *self, json_t *row)
{
    json_array_append_new(self->rows, row);
}

void result_add_columns(result *self, const column *columns, int count)
{
    for (int i = 0; i < count && self->column_count < MAX_COLUMNS; i++)
        self->columns[self->column_count++] = columns[i];
}

json_t *value_number(double number)
{
    return isfinite(number) ? json_real(number) : json_null();
}

json_t *value_string(const char *words)
{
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

void result_warn(result *self, const char *format, ...)
{
    char line[SILW_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    json_t *warning = value_string(line);
    fprintf(stderr, "silw: warning: %s\n", json_string_value(warning));
    if (!json_object_get(self->json, "warnings"))
        result_set(self, "warnings", json_array());
    json_array_append_new(json_object_get(self->json, "warnings"), warning);
}
