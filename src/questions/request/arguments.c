#include "questions/request/arguments.h"

#include <math.h>
#include <stdio.h>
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

bool arguments_is_double(const arguments *args, const char *typed)
{
    return args->for_python && typed && strncmp(typed + (*typed == '-'), "0x", 2) == 0;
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

static silw_status read_number(double *out, const char *typed, const arguments *args,
                               const option *which, silw_error *error)
{
    const bounds accepted = which->range;
    const bool whole = which->kind == OPTION_WHOLE || which->kind == OPTION_WHOLES;
    double value = NAN;
    bool exact = false;
    silw_error cause = {0};
    char digits[32], *end = NULL;
    if (arguments_is_double(args, typed))
        value = strtod(typed, &end);
    if (end && (!*end || *end == '~')) {
        snprintf(digits, sizeof digits, "%.15g", value);
        typed = digits;
        exact = !*end;
    } else if (isinf(accepted.hi) && strcasecmp(typed, "inf") == 0) {
        value = INFINITY;
        exact = true;
    } else {
        parse(&value, &exact, typed, whole || accepted.exact, &cause);
    }
    if (isnan(value))
        cause.status = SILW_EDOMAIN;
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

static silw_status read_list(double *out, int *count, const arguments *args, const option *which,
                             silw_error *error)
{
    const char *typed = text_or_default(args, which);
    const char separator = which->kind == OPTION_RANGE ? ':' : ',';
    for (int i = 0; typed; *count = ++i) {
        if (i == MAX_LIST)
            return SILW_FAIL(error, SILW_ELIMIT, "--%s: a list holds at most %d values",
                             which->name, MAX_LIST);
        typed += strspn(typed, " ");
        const char *end = strchr(typed, separator);
        char item[SILW_MAX_NUMBER_LENGTH + 2]; /* one that is cut is still too long */
        snprintf(item, sizeof item, "%.*s", end ? (int)(end - typed) : (int)sizeof item - 1, typed);
        SILW_TRY(read_number(out + i, item, args, which, error));
        typed = end ? end + 1 : NULL;
    }
    return SILW_OK;
}

silw_status arguments_number(double *out, const arguments *args, const option *which,
                             silw_error *error)
{
    const char *typed = text_or_default(args, which);
    return typed ? read_number(out, typed, args, which, error) : SILW_OK;
}

silw_status arguments_integer(int *out, const arguments *args, const option *which,
                              silw_error *error)
{
    double value = NAN;
    SILW_TRY(arguments_number(&value, args, which, error));
    if (!isnan(value))
        *out = (int)value;
    return SILW_OK;
}

silw_status arguments_tuple(double *out, int count, const arguments *args, const option *which,
                            silw_error *error)
{
    double values[MAX_LIST];
    const int given = given_numbers(values, args, which, 0);
    if (given && given != count)
        return SILW_FAIL(error, SILW_EDOMAIN, "--%s takes %d number%s here, not %d", which->name,
                         count, count == 1 ? "" : "s", given);
    memcpy(out, values, (size_t)given * sizeof *out);
    return SILW_OK;
}

silw_status arguments_choice(int *out, const arguments *args, const option *which,
                             const char *const *names, silw_error *error)
{
    const option among = {which->name, .usual = which->usual, .choices = names};
    const char *typed = text_or_default(args, which);
    *out = given_choice(args, &among, typed ? -1 : *out);
    if (!typed || *out >= 0)
        return SILW_OK;
    text known = {0};
    for (int i = 0; names[i]; i++)
        text_add_item(&known, names[i]);
    return REFUSE_WITH_LIST(&known, error, "--%s: there is no '%.60s'; choose from %s", which->name,
                            typed, text_string(&known));
}

silw_status arguments_check_one(const arguments *args, const option *which, silw_error *error)
{
    const char *typed = arguments_text(args, which);
    if (!typed)
        return SILW_OK;
    double values[MAX_LIST];
    int count = 0;
    if (which->choices && (which->kind != OPTION_NUMBER || given_choice(args, which, -1) >= 0))
        return arguments_choice(&count, args, which, which->choices, error);
    if (which->kind == OPTION_WHOLE || which->kind == OPTION_NUMBER)
        return read_number(values, typed, args, which, error);
    if (which->kind == OPTION_WHOLES || which->kind == OPTION_NUMBERS)
        return read_list(values, &count, args, which, error);
    if (which->kind != OPTION_RANGE)
        return SILW_OK;
    if (strchr(typed, ':'))
        SILW_TRY(read_list(values, &count, args, which, error));
    if (count != 2)
        return SILW_FAIL(error, SILW_EDOMAIN, "--%s: '%.60s' is not LO:HI with LO below HI",
                         which->name, typed);
    return values[0] < values[1]
               ? SILW_OK
               : SILW_FAIL(error, SILW_EDOMAIN, "--%s: '%.15g:%.15g' is not LO:HI with LO below HI",
                           which->name, values[0], values[1]);
}

silw_status arguments_check(const arguments *args, silw_error *error)
{
    for (int i = 0; i < args->count; i++)
        if (args->values[i] && !args->options[i].is_checked_late)
            SILW_TRY(arguments_check_one(args, args->options + i, error));
    return SILW_OK;
}

double given_number(const arguments *args, const option *which, double otherwise)
{
    arguments_number(&otherwise, args, which, NULL);
    return otherwise;
}

int given_whole(const arguments *args, const option *which, int otherwise)
{
    return (int)given_number(args, which, otherwise);
}

int given_choice(const arguments *args, const option *which, int otherwise)
{
    const char *typed = text_or_default(args, which);
    for (int i = 0; typed && which->choices[i]; i++)
        if (strcasecmp(typed, which->choices[i]) == 0)
            return i;
    return otherwise;
}

int given_numbers(double *out, const arguments *args, const option *which, int otherwise)
{
    read_list(out, &otherwise, args, which, NULL);
    return otherwise;
}

int given_wholes(int *out, const arguments *args, const option *which, int otherwise)
{
    double values[MAX_LIST];
    const int count = given_numbers(values, args, which, 0);
    for (int i = 0; i < count; i++)
        out[i] = (int)values[i];
    return count ? count : otherwise;
}

option option_within(const option *which, int lo, int hi)
{
    option narrower = *which;
    narrower.range = (bounds){.lo = lo, .hi = hi};
    return narrower;
}
