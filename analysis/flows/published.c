#include "flows/published.h"

#include <string.h>

#include "output/resource.h"

/* Other WENO weights and fits move an error by about this factor. A larger one is marked. */
#define MARKED_RATIO 3.0

static double number_in(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static bool word_is(const json_t *object, const char *key, const char *word)
{
    return strcmp(json_string_value(json_object_get(object, key)), word) == 0;
}

silw_status published_table(json_t **out, const flow_settings *settings, silw_error *error)
{
    const silw_case_options *o = &settings->options, usual = silw_case_defaults(settings->info, 0);
    const bool same_problem = o->end_time == usual.end_time && o->gamma == usual.gamma;
    json_t *all = resource_json("data/paper_flows.json"), *table;
    size_t k;
    bool has_case = false;
    *out = NULL;
    json_array_foreach(json_object_get(all, "tables"), k, table)
    {
        if (!word_is(table, "case", settings->info->name))
            continue;
        has_case = true;
        if (same_problem && number_in(table, "order") == settings->method.order &&
            number_in(table, "ca") == o->ca && number_in(table, "cb") == o->cb)
            *out = json_incref(table);
    }
    json_decref(all);
    if (*out)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN, "--compare: the paper has no error table for %s%s",
                     settings->info->name,
                     has_case ? " with these offsets, this end time or this gamma" : "");
}

static void add_published(json_t *row, const json_t *table)
{
    json_t *theirs;
    size_t k;
    json_array_foreach(json_object_get(table, "rows"), k, theirs)
    {
        if (number_in(theirs, "n") != number_in(row, "n"))
            continue;
        json_object_set(row, "paper_l1", json_object_get(theirs, "l1"));
        json_object_set(row, "paper_linf", json_object_get(theirs, "linf"));
        const double ratio = number_in(row, "linf") / number_in(theirs, "linf");
        json_object_set_new(row, "ratio_linf", value_number(ratio));
        json_object_set_new(row, "differs", json_boolean(!(ratio <= MARKED_RATIO)));
    }
}

void published_compare(result *out, const json_t *table)
{
    static const column columns[] = {
        {"l1_integral", "L1 integral", "$L^1$ integral", CELL_SCIENTIFIC, 2},
        {"paper_l1", "paper L1", "paper $L^1$", CELL_SCIENTIFIC, 2},
        {"paper_linf", "paper Linf", "paper $L^\\infty$", CELL_SCIENTIFIC, 2},
        {"ratio_linf", "Linf ratio", "$L^\\infty$ ratio", CELL_DECIMALS, 2}};
    const bool integral = word_is(table, "l1_norm", "integral");
    result_add_columns(out, columns + !integral, COUNT(columns) - !integral);
    for (size_t k = 0; k < json_array_size(out->rows); k++)
        add_published(json_array_get(out->rows, k), table);
    text_add(&out->notes, "The paper is arXiv:2402.10152, Example %g. %s\n",
             number_in(table, "example"),
             integral ? "Its L1 is the integral." : "It does not say how it scales L1.");
}
