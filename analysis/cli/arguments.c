#include "cli/arguments.h"

#include <math.h>
#include <popt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <silw/number.h>

#include "output/text.h"

static silw_status refuse_option(const arguments *args, poptContext context, int code,
                                 silw_error *error)
{
    const char *typed = poptBadOption(context, POPT_BADOPTION_NOALIAS);
    if (code != POPT_ERROR_BADOPT)
        return SILW_FAIL(error, SILW_EDOMAIN, "%.60s: %s", typed, poptStrerror(code));
    text known = {0};
    for (int i = 0; i < args->count; i++)
        text_add(&known, " --%s", args->options[i]->name);
    silw_error_set(error, SILW_EDOMAIN, "unknown option '%.60s'; this command takes%s", typed,
                   text_string(&known));
    text_clear(&known);
    return SILW_EDOMAIN;
}

static silw_status collect(arguments *args, poptContext context, bool takes_operand,
                           silw_error *error)
{
    int code;
    while ((code = poptGetNextOpt(context)) > 0) {
        const option *which = args->options[code - 1];
        if (args->values[code - 1])
            return SILW_FAIL(error, SILW_EDOMAIN, "--%s is given twice; give it once", which->name);
        args->values[code - 1] = which->value ? poptGetOptArg(context) : strdup("");
    }
    if (code != -1)
        return refuse_option(args, context, code, error);
    if (takes_operand && poptPeekArg(context))
        args->operand = strdup(poptGetArg(context));
    if (poptPeekArg(context))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "unexpected '%.60s'; a value follows its option, and a list has commas "
                         "and no spaces",
                         poptPeekArg(context));
    return SILW_OK;
}

silw_status arguments_parse(arguments *out, const option *const *options, bool takes_operand,
                            int argc, const char **argv, silw_error *error)
{
    *out = (arguments){0};
    struct poptOption table[MAX_OPTIONS + 1] = {POPT_TABLEEND};
    for (int i = 0; options[i]; out->count = ++i) {
        out->options[i] = options[i];
        table[i] = (struct poptOption){
            .longName = options[i]->name,
            .shortName = options[i]->letter,
            .argInfo = options[i]->value ? POPT_ARG_STRING : POPT_ARG_NONE,
            .val = i + 1,
        };
    }
    poptContext context = poptGetContext("silw", argc, argv, table, POPT_CONTEXT_NO_EXEC);
    const silw_status status = collect(out, context, takes_operand, error);
    poptFreeContext(context);
    return status;
}

void arguments_clear(arguments *args)
{
    for (int i = 0; i < args->count; i++)
        free(args->values[i]);
    free(args->operand);
    *args = (arguments){0};
}

static int index_of(const arguments *args, const option *which)
{
    for (int i = 0; i < args->count; i++)
        if (strcmp(args->options[i]->name, which->name) == 0)
            return i;
    return -1;
}

const char *arguments_text(const arguments *args, const option *which)
{
    const int index = index_of(args, which);
    return index < 0 ? NULL : args->values[index];
}

bool arguments_has(const arguments *args, const option *which)
{
    return arguments_text(args, which) != NULL;
}

bool arguments_takes(const arguments *args, const option *which)
{
    return index_of(args, which) >= 0;
}

silw_status arguments_require(const arguments *args, const option *which, silw_error *error)
{
    if (arguments_has(args, which))
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN, "--%s is needed: %s", which->name, which->help);
}

static silw_status read_number(double *out, const char *typed, const option *which, bounds accepted,
                               bool whole, silw_error *error)
{
    double value = NAN;
    bool exact = false;
    silw_error cause = {0};
    if (silw_number_parse(&value, &exact, typed, &cause) != SILW_OK)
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
                             const option *which, bounds accepted, bool whole, silw_error *error)
{
    for (*count = 0; typed; ++*count) {
        if (*count == MAX_LIST)
            return SILW_FAIL(error, SILW_ELIMIT, "--%s: a list holds at most %d values",
                             which->name, MAX_LIST);
        typed += strspn(typed, " ");
        const char *end = strchr(typed, separator);
        text item = {0};
        text_add_bytes(&item, typed, end ? (size_t)(end - typed) : strlen(typed));
        const silw_status status =
            read_number(out + *count, text_string(&item), which, accepted, whole, error);
        text_clear(&item);
        SILW_TRY(status);
        typed = end ? end + 1 : NULL;
    }
    return SILW_OK;
}

silw_status arguments_integer(int *out, const arguments *args, const option *which, int lo, int hi,
                              silw_error *error)
{
    const char *typed = arguments_text(args, which);
    double value = 0;
    if (!typed)
        return SILW_OK;
    SILW_TRY(read_number(&value, typed, which, (bounds){.lo = lo, .hi = hi}, true, error));
    *out = (int)value;
    return SILW_OK;
}

silw_status arguments_number(double *out, const arguments *args, const option *which,
                             bounds accepted, silw_error *error)
{
    const char *typed = arguments_text(args, which);
    return typed ? read_number(out, typed, which, accepted, false, error) : SILW_OK;
}

silw_status arguments_integers(int out[MAX_LIST], int *count, const arguments *args,
                               const option *which, int lo, int hi, silw_error *error)
{
    const char *typed = arguments_text(args, which);
    double values[MAX_LIST] = {0};
    if (!typed)
        return SILW_OK;
    SILW_TRY(
        read_list(values, count, typed, ',', which, (bounds){.lo = lo, .hi = hi}, true, error));
    for (int i = 0; i < *count; i++)
        out[i] = (int)values[i];
    return SILW_OK;
}

silw_status arguments_numbers(double out[MAX_LIST], int *count, const arguments *args,
                              const option *which, bounds accepted, silw_error *error)
{
    const char *typed = arguments_text(args, which);
    return typed ? read_list(out, count, typed, ',', which, accepted, false, error) : SILW_OK;
}

silw_status arguments_range(double *lo, double *hi, const arguments *args, const option *which,
                            bounds accepted, silw_error *error)
{
    const char *typed = arguments_text(args, which);
    double ends[MAX_LIST] = {0};
    int count = 0;
    if (!typed)
        return SILW_OK;
    if (strchr(typed, ':'))
        SILW_TRY(read_list(ends, &count, typed, ':', which, accepted, false, error));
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
    const char *typed = arguments_text(args, which);
    if (!typed)
        return SILW_OK;
    for (int i = 0; names[i]; i++)
        if (strcasecmp(typed, names[i]) == 0) {
            *out = i;
            return SILW_OK;
        }
    text known = {0};
    for (int i = 0; names[i]; i++)
        text_add(&known, "%s%s", i ? ", " : "", names[i]);
    silw_error_set(error, SILW_EDOMAIN, "--%s: there is no '%.60s'; choose from %s", which->name,
                   typed, text_string(&known));
    text_clear(&known);
    return SILW_EDOMAIN;
}
