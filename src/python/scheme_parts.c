#include "python/scheme_parts.h"

#include <stddef.h>
#include <string.h>

#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz_poly.h>

#include "input/ini/value.h"
#include "input/scheme/keys.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): a member's name cannot be in brackets */
#define ONE(T, member, spellings, kind)                                                            \
    {#T, spellings, (kind) == KEY_SINGLE ? "single" : "list",                                      \
     0,  0,         offsetof(scheme_keys, T.member)},
#define ROWS(T, member, name, first, last)                                                         \
    {#T, name, "rows", first, last, offsetof(scheme_keys, T.member)},
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct {
    const char *section, *spellings, *form;
    int first, last;
    size_t place;
} file_key;

static const file_key parts[] = {
    EQUATION_KEYS(ONE, ROWS, equation) INTERIOR_KEYS(ONE, ROWS, interior) TIME_KEYS(ONE, ROWS, time)
        BOUNDARY_KEYS(ONE, ROWS, boundary) OUTFLOW_KEYS(ONE, ROWS, outflow)};

enum { MAX_NUMBERS = 512 }; /* of a row: more than any key takes */

/* The parameters of the equations and conditions follow `parts`. Past them, `spellings` is NULL. */
static file_key key_at(int index)
{
    const int past = index - (int)(sizeof parts / sizeof *parts);
    if (past < 0)
        return parts[index];
    const kind_parameter *each = model_parameter_at(past).parameter;
    return (file_key){"equation", each ? each->name : NULL, "single",
                      .place = offsetof(scheme_keys, equation.parameters) +
                               (size_t)past * sizeof(entry)};
}

json_t *scheme_parts_list(void)
{
    json_t *list = json_array();
    for (int i = 0; key_at(i).spellings; i++)
        json_array_append_new(list, json_pack("[sssi]", key_at(i).section, key_at(i).spellings,
                                              key_at(i).form, key_at(i).first));
    return list;
}

static json_t *quotient_text(const fmpz_poly_q_t value)
{
    char *above = fmpz_poly_get_str_pretty(value->num, "ca");
    char *below = fmpz_poly_get_str_pretty(value->den, "ca");
    json_t *out = fmpz_poly_is_one(value->den) ? json_string(above)
                  : strstr(above, "ca") || strstr(below, "ca")
                      ? json_sprintf("(%s)/(%s)", above, below)
                      : json_sprintf("%s/%s", above, below);
    flint_free(above);
    flint_free(below);
    return out;
}

static silw_status read_row(json_t *row, const entry *from, fault *why)
{
    typed_form forms[MAX_NUMBERS] = {0};
    fmpz_poly_q_struct functions[MAX_NUMBERS];
    for (int i = 0; i < MAX_NUMBERS; i++)
        fmpz_poly_q_init(functions + i);
    number_list list = {.typed = {_fmpq_vec_init(MAX_NUMBERS), forms, 0},
                        .capacity = MAX_NUMBERS,
                        .may_be_single = true,
                        .functions = functions};
    const silw_status status = list_read(&list, from, why);
    for (int i = 0; i < MAX_NUMBERS; i++) {
        if (status == SILW_OK && i < list.typed.count)
            json_array_append_new(row, quotient_text(functions + i));
        fmpz_poly_q_clear(functions + i);
    }
    _fmpq_vec_clear(list.typed.values, MAX_NUMBERS);
    return status;
}

silw_status scheme_parts_read(json_t *out, const silw_scheme_text *scheme, int index,
                              silw_error *error)
{
    scheme_keys keys;
    document file;
    fault why = {0};
    json_t *rows = json_array();
    silw_status status = scheme_keys_parse(&keys, &file, scheme->bytes, scheme->size, &why);
    const entry *from = (const entry *)((const char *)&keys + key_at(index).place);
    for (int i = key_at(index).first; i <= key_at(index).last && status == SILW_OK; i++, from++) {
        json_t *row = from->line ? json_array() : json_null();
        if (from->line && from == &keys.time.method)
            json_array_append_new(row, json_string(entry_name(from)));
        else if (from->line)
            status = read_row(row, from, &why);
        json_array_append_new(rows, row);
    }
    json_object_set_new(out, "rows", rows);
    arena_clear(&file.memory);
    return fault_report(status, scheme->name, &why, error);
}
