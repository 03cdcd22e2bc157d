#include "questions/handles.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "questions/catalog.h"
#include "questions/request/keywords.h"
#include "questions/result/writer.h"

silw_status silw_request_create(silw_request **out, const char *name, silw_error *error)
{
    const question *which;
    *out = NULL;
    SILW_TRY(catalog_find(&which, catalog_question, name ? name : "", error));
    *out = malloc(sizeof **out);
    if (!*out)
        return NO_MEMORY(error);
    (*out)->which = which;
    question_arguments(&(*out)->args, which);
    return SILW_OK;
}

void silw_request_destroy(silw_request *self)
{
    if (self)
        arguments_clear(&self->args);
    free(self);
}

static silw_status set_flag(char **place, const char *keyword, const char *value, silw_error *error)
{
    const bool is_set = value && strcmp(value, "true") == 0;
    if (value && !is_set && strcmp(value, "false") != 0)
        return SILW_FAIL(error, SILW_EDOMAIN, "%s takes true or false, not '%.60s'", keyword,
                         value);
    return arguments_store(place, is_set ? "" : NULL, error);
}

silw_status silw_request_set(silw_request *self, const char *keyword, const char *value,
                             silw_error *error)
{
    if (!self || !keyword)
        return SILW_FAIL(error, SILW_EDOMAIN, "the request or the keyword is missing");
    arguments *args = &self->args;
    if (self->which->operand && strcmp(keyword, "case") == 0)
        return arguments_store(&args->operand, value, error);
    for (int i = 0; i < args->count; i++) {
        const option *each = args->options + i;
        if (each->audience != FOR_PROGRAM &&
            *(each->keyword ? each->keyword : each->name) == *keyword &&
            strcmp(keyword_of(each).word, keyword) == 0)
            return each->kind == OPTION_FLAG ? set_flag(args->values + i, keyword, value, error)
                                             : arguments_store(args->values + i, value, error);
    }
    text known = {0};
    for (int i = 0; i < args->count; i++)
        if (args->options[i].audience != FOR_PROGRAM)
            text_add_item(&known, keyword_of(args->options + i).word);
    return REFUSE_WITH_LIST(&known, error, "%s has no option '%.60s'; it takes %s",
                            self->which->name, keyword, text_string(&known));
}

/* Numbers are printed with a point, whatever the caller's locale. Returns that locale. */
static locale_t enter_c_locale(void)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

static void leave_c_locale(locale_t before)
{
    if (before)
        freelocale(uselocale(before));
}

silw_result *handles_new_result(void)
{
    silw_result *self = calloc(1, sizeof *self);
    if (self)
        result_init(&self->found);
    return self;
}

silw_status handles_ask(silw_result **out, const silw_request *asked,
                        const silw_execution *execution, bool is_serial, silw_error *error)
{
    *out = handles_new_result();
    if (!*out)
        return NO_MEMORY(error);
    if (!asked)
        return SILW_FAIL(error, SILW_EDOMAIN, "the request is missing");
    const locale_t before = enter_c_locale();
    silw_error cause = {0};
    request in;
    silw_status status = question_request(&in, asked->which, &asked->args, execution, &cause);
    (*out)->format = in.format;
    if (is_serial)
        in.execution.threads = 1;
    if (status == SILW_OK)
        status = question_ask(&(*out)->found, &in, &cause);
    leave_c_locale(before);
    if (status != SILW_OK) {
        text spelt = {0};
        keywords_spell(&spelt, cause.message, &asked->args);
        silw_error_set(error, status, "%s", spelt.failed ? cause.message : text_string(&spelt));
        text_clear(&spelt);
    }
    return status;
}

silw_status silw_ask(silw_result **out, const silw_request *asked, const silw_execution *execution,
                     silw_error *error)
{
    const silw_status status = handles_ask(out, asked, execution, false, error);
    if (status != SILW_OK) {
        silw_result_destroy(*out);
        *out = NULL;
    }
    return status;
}

void silw_result_destroy(silw_result *self)
{
    if (!self)
        return;
    result_clear(&self->found);
    text_clear(&self->rendered);
    free(self);
}

static const json_t *value_at(const silw_result *self, const char *path)
{
    const json_t *value = self && path ? self->found.json : NULL;
    for (const char *step = path; value && *step; step += *step == '.') {
        const size_t length = strcspn(step, ".");
        const bool is_index = length && strspn(step, "0123456789") == length;
        value = is_index ? json_array_get(value, strtoul(step, NULL, 10))
                         : json_object_getn(value, step, length);
        step += length;
    }
    return value;
}

double silw_result_number(const silw_result *self, const char *path)
{
    const json_t *value = value_at(self, path);
    if (json_is_boolean(value))
        return json_is_true(value);
    const double number = json_is_number(value) ? json_number_value(value) : NAN;
    return fabs(number) == DBL_MAX ? copysign(INFINITY, number) : number;
}

const char *silw_result_string(const silw_result *self, const char *path)
{
    return json_string_value(value_at(self, path));
}

const char *silw_result_text(silw_result *self, bool as_json, size_t *size)
{
    if (!self)
        return NULL;
    text_clear(&self->rendered);
    const locale_t before = enter_c_locale();
    const silw_status status =
        writer_render(&self->rendered, &self->found, as_json ? "json" : self->format, NULL);
    leave_c_locale(before);
    if (size)
        *size = self->rendered.length;
    return status == SILW_OK ? text_string(&self->rendered) : NULL;
}
