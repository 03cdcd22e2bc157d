#include "questions/request/arguments.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <silw/number.h>

#include "questions/result/text.h"

static void declare(arguments *args, const option *each)
{
    if (args->count < MAX_OPTIONS && !arguments_takes(args, each))
        args->options[args->count++] = *each;
}

void arguments_declare(arguments *args, const option *const *list)
{
    for (option member; *list; list++) {
        if (!(*list)->member)
            declare(args, *list);
        for (int i = 0; (*list)->member && (*list)->member(&member, i); i++)
            declare(args, &member);
    }
}

silw_status arguments_store(char **place, const char *value, silw_error *error)
{
    free(*place);
    *place = value ? strdup(value) : NULL;
    return value && !*place ? NO_MEMORY(error) : SILW_OK;
}

void arguments_clear(arguments *args)
{
    for (int i = 0; i < args->count; i++)
        free(args->values[i]);
    free(args->operand);
    *args = (arguments){0};
}

int arguments_index(const arguments *args, const char *name)
{
    for (int i = 0; i < args->count; i++)
        if (*args->options[i].name == *name && strcmp(args->options[i].name, name) == 0)
            return i;
    return -1;
}

const char *arguments_text(const arguments *args, const option *which)
{
    const int index = arguments_index(args, which->name);
    return index < 0 ? NULL : args->values[index];
}

bool arguments_has(const arguments *args, const option *which)
{
    return arguments_text(args, which) != NULL;
}

bool arguments_takes(const arguments *args, const option *which)
{
    return arguments_index(args, which->name) >= 0;
}

const char *arguments_first(const arguments *args, const option *const *list)
{
    arguments listed = {0};
    arguments_declare(&listed, list);
    for (int i = 0; i < listed.count; i++)
        if (arguments_has(args, listed.options + i))
            return listed.options[i].name;
    return NULL;
}

static const char *text_or_default(const arguments *args, const option *which)
{
    const char *typed = arguments_text(args, which);
    return typed ? typed : which->usual;
}

silw_status arguments_require(const arguments *args, const option *which, silw_error *error)
{
    if (arguments_has(args, which))
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN, "--%s is needed: %s", which->name, which->help);
}

/* A plain decimal needs no exact arithmetic, which would show in a loop of quick verdicts. */
static silw_status parse(double *value, bool *exact, const char *typed, bool needs_exact,
                         silw_error *error)
{
    const size_t length = strspn(typed, needs_exact ? "0123456789" : "0123456789.");
    char *end = NULL;
    *exact = true;
    if (length > 0 && length <= (needs_exact ? DBL_DIG : 2 * DBL_DIG) && !typed[length])
        *value = strtod(typed, &end);
    return end && !*end ? SILW_OK : silw_number_parse(value, exact, typed, error);
}

static silw_status read_number(double *out, const char *typed, const option *which,
                               silw_error *error)
{
    const bounds accepted = which->range;
    const bool whole = which->kind == OPTION_WHOLE || which->kind == OPTION_WHOLES;
    double value = NAN;
    bool exact = false;
    silw_error cause = {0};
    if (isinf(accepted.hi) && strcasecmp(typed, "inf") == 0)
        value = INFINITY;
    else if (parse(&value, &exact, typed, whole || accepted.exact, &cause) != SILW_OK)
        value = NAN;
    else if (whole && (value != floor(value) || !exact))
        silw_error_set(&cause, SILW_EDOMAIN, "%.60s is not whole", typed);
    else if ((accepted.open_lo ? value <= accepted.lo : value < accepted.lo) ||
             (accepted.open_hi ? value >= accepted.hi : value > accepted.hi))
        silw_error_set(&cause, SILW_EDOMAIN, "%.60s is out of range", typed);
    else if (accepted.exact && !exact)
        silw_error_set(&cause, SILW_EDOMAIN,
                       "%.60s cannot be held exactly (use up to 15 digits, or a denominator up "
                       "to 100000)",
                       typed);
    if (cause.status != SILW_OK)
        return SILW_FAIL(error, SILW_EDOMAIN, "--%s: %.300s; it takes %s in %c%.10g, %.10g%c",
                         which->name, cause.message, whole ? "a whole number" : "a number",
                         accepted.open_lo ? '(' : '[', accepted.lo, accepted.hi,
                         accepted.open_hi ? ')' : ']');
    *out = value;
    return SILW_OK;
}

static silw_status read_list(double out[MAX_LIST], int *count, const char *typed, char separator,
                             const option *which, silw_error *error)
{
    for (*count = 0; typed; ++*count) {
        if (*count == MAX_LIST)
            return SILW_FAIL(error, SILW_ELIMIT, "--%s: a list holds at most %d values",
                             which->name, MAX_LIST);
        typed += strspn(typed, " ");
        const char *end = strchr(typed, separator);
        text item = {0};
        text_add_bytes(&item, typed, end ? (size_t)(end - typed) : strlen(typed));
        const silw_status status = read_number(out + *count, text_string(&item), which, error);
        text_clear(&item);
        SILW_TRY(status);
        typed = end ? end + 1 : NULL;
    }
    return SILW_OK;
}

silw_status arguments_integer(int *out, const arguments *args, const option *which,
                              silw_error *error)
{
    const char *typed = text_or_default(args, which);
    double value = 0;
    if (!typed)
        return SILW_OK;
    SILW_TRY(read_number(&value, typed, which, error));
    *out = (int)value;
    return SILW_OK;
}

silw_status arguments_number(double *out, const arguments *args, const option *which,
                             silw_error *error)
{
    const char *typed = text_or_default(args, which);
    return typed ? read_number(out, typed, which, error) : SILW_OK;
}

silw_status arguments_integers(int out[MAX_LIST], int *count, const arguments *args,
                               const option *which, silw_error *error)
{
    const char *typed = text_or_default(args, which);
    double values[MAX_LIST] = {0};
    if (!typed)
        return SILW_OK;
    SILW_TRY(read_list(values, count, typed, ',', which, error));
    for (int i = 0; i < *count; i++)
        out[i] = (int)values[i];
    return SILW_OK;
}

silw_status arguments_numbers(double out[MAX_LIST], int *count, const arguments *args,
                              const option *which, silw_error *error)
{
    const char *typed = text_or_default(args, which);
    return typed ? read_list(out, count, typed, ',', which, error) : SILW_OK;
}

silw_status arguments_tuple(double *out, int count, const arguments *args, const option *which,
                            silw_error *error)
{
    double values[MAX_LIST];
    int given = 0;
    SILW_TRY(arguments_numbers(values, &given, args, which, error));
    if (given && given != count)
        return SILW_FAIL(error, SILW_EDOMAIN, "--%s takes %d number%s here, not %d", which->name,
                         count, count == 1 ? "" : "s", given);
    memcpy(out, values, (size_t)given * sizeof *out);
    return SILW_OK;
}

silw_status arguments_range(double *lo, double *hi, const arguments *args, const option *which,
                            silw_error *error)
{
    const char *typed = text_or_default(args, which);
    double ends[MAX_LIST] = {0};
    int count = 0;
    if (!typed)
        return SILW_OK;
    if (strchr(typed, ':'))
        SILW_TRY(read_list(ends, &count, typed, ':', which, error));
    if (count != 2 || ends[0] >= ends[1])
        return SILW_FAIL(error, SILW_EDOMAIN, "--%s: '%.60s' is not LO:HI with LO below HI",
                         which->name, typed);
    *lo = ends[0];
    *hi = ends[1];
    return SILW_OK;
}

silw_status arguments_choice(int *out, const arguments *args, const option *which,
                             const char *const *names, silw_error *error)
{
    const char *typed = text_or_default(args, which);
    if (!typed)
        return SILW_OK;
    for (int i = 0; names[i]; i++)
        if (strcasecmp(typed, names[i]) == 0) {
            *out = i;
            return SILW_OK;
        }
    text known = {0};
    for (int i = 0; names[i]; i++)
        text_add_item(&known, names[i]);
    return REFUSE_WITH_LIST(&known, error, "--%s: there is no '%.60s'; choose from %s", which->name,
                            typed, text_string(&known));
}

option option_within(const option *which, int lo, int hi)
{
    option narrower = *which;
    narrower.range = (bounds){.lo = lo, .hi = hi};
    return narrower;
}
