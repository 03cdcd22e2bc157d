#include "python/bridge.h"

#include <stdlib.h>

#include <silw/cases.h>

#include "questions/catalog.h"
#include "questions/handles.h"
#include "questions/request/equation.h"
#include "questions/request/keywords.h"
#include "questions/request/parts_cache.h"

static json_t *spelt(const char *words, const arguments *args)
{
    text out = {0};
    keywords_spell(&out, words, args);
    json_t *value = json_string(text_string(&out));
    text_clear(&out);
    return value;
}

static json_t *declare_question(const question *which)
{
    static const char *const kinds[] = {
        [OPTION_FLAG] = "flag",     [OPTION_WORD] = "word",     [OPTION_PATH] = "path",
        [OPTION_SCHEME] = "scheme", [OPTION_TIME] = "time",     [OPTION_WHOLE] = "whole",
        [OPTION_WHOLES] = "wholes", [OPTION_NUMBER] = "number", [OPTION_NUMBERS] = "numbers",
        [OPTION_RANGE] = "range"};
    arguments args;
    question_arguments(&args, which);
    json_t *options = json_object();
    for (const option *each = args.options; each < args.options + args.count; each++) {
        if (each->audience != FOR_ALL)
            continue;
        text help = {0};
        question_option_help(&help, which, each);
        json_object_set_new(options, keyword_of(each).word,
                            json_pack("{ss ss? so}", "kind", kinds[each->kind], "default",
                                      each->usual, "help", spelt(text_string(&help), &args)));
        text_clear(&help);
    }
    return json_pack("{ss so sb sb so}", "summary", which->summary, "description",
                     spelt(which->description, &args), "takes_case", which->operand != NULL,
                     "reads_exactly", which->reads_exactly, "options", options);
}

silw_result *silwpy_declarations(void)
{
    silw_result *self = handles_new_result();
    if (!self)
        return NULL;
    json_t *questions = json_object(), *equation = json_array(), *cases = json_object();
    for (int i = 0; catalog_question(i); i++)
        json_object_set_new(questions, catalog_question(i)->name,
                            declare_question(catalog_question(i)));
    option member;
    for (int i = 0; equation_options.member(&member, i); i++)
        json_array_append_new(equation, json_string(member.name));
    for (int i = 0; silw_case_at(i); i++)
        json_object_set_new(cases, silw_case_at(i)->name, json_string(silw_case_at(i)->summary));
    json_object_update_new(self->found.json, json_pack("{so so so}", "questions", questions,
                                                       "equation", equation, "cases", cases));
    return self;
}

parts_cache *silwpy_cache_create(void)
{
    return calloc(1, sizeof(parts_cache));
}

void silwpy_cache_destroy(parts_cache *cache)
{
    for (int i = 0; cache && i < KEPT_PARTS; i++)
        kept_parts_clear(cache->entries + i);
    free(cache);
}

void silwpy_lend(silw_request *asked, bool is_time, const char *name, const char *bytes,
                 size_t size)
{
    *(is_time ? &asked->args.time : &asked->args.scheme) = (silw_scheme_text){name, bytes, size};
}

silw_status silwpy_ask(silw_result **out, silw_request *asked, parts_cache *cache, bool draws,
                       bool is_serial, const silw_execution *execution, silw_error *error)
{
    const int plot_index = draws ? arguments_index(&asked->args, option_plot.name) : -1;
    if (plot_index >= 0)
        SILW_TRY(arguments_store(asked->args.values + plot_index, "", error));
    asked->args.cache = cache;
    asked->args.wants_arrays = true;
    return handles_ask(out, asked, execution, is_serial, error);
}

static int append(const char *bytes, size_t count, void *to)
{
    text_add_bytes(to, bytes, count);
    return ((const text *)to)->failed ? -1 : 0;
}

const char *silwpy_json(silw_result *self, const silw_request *asked)
{
    const json_t *warnings = json_object_get(self->found.json, "warnings");
    json_t *lines = json_array();
    for (size_t i = 0; i < json_array_size(warnings); i++)
        json_array_append_new(lines,
                              spelt(json_string_value(json_array_get(warnings, i)), &asked->args));
    json_t *both = json_pack("[Oo]", self->found.json, lines);
    text_clear(&self->rendered);
    const int failed = json_dump_callback(both, append, &self->rendered, JSON_COMPACT);
    json_decref(both);
    return failed ? NULL : self->rendered.data;
}

const char *silwpy_array(const silw_result *self, int index, const double **values, size_t *count)
{
    for (const result_block *each = self->found.blocks; each; each = each->next)
        if (each->name && index-- == 0) {
            *values = each->values;
            *count = each->count;
            return each->name;
        }
    return NULL;
}
