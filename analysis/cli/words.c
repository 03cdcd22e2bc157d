#include "cli/words.h"

#include <ctype.h>
#include <getopt.h>
#include <string.h>

#include "cli/interrupt.h"
#include "questions/catalog.h"

/* What getopt_long returns: for a word that is no option, and for the long option number 0. */
enum { OPERAND = 1, FIRST_LONG = 256 };

/* The option whose whole name is `word`, up to any '='; or NULL. */
static const option *named_by(const arguments *args, const char *word)
{
    const size_t length = strcspn(word, "=");
    for (int i = 0; i < args->count; i++)
        if (strlen(args->options[i].name) == length &&
            strncmp(args->options[i].name, word, length) == 0)
            return args->options + i;
    return NULL;
}

static silw_status refuse_unknown(const arguments *args, const char *word, silw_error *error)
{
    text known = {0};
    for (int i = 0; i < args->count; i++)
        text_add(&known, " --%s", args->options[i].name);
    return REFUSE_WITH_LIST(&known, error, "unknown option '%.60s'; this command takes%s", word,
                            text_string(&known));
}

/* Any text is a valid path, so a mistyped option that is read as one would go unnoticed. */
static silw_status check_path(const option *which, const char *word, const char *path,
                              silw_error *error)
{
    const bool is_attached = word[1] != '-' && path == word + 2;
    const char after_name = path[strcspn(path, "./=")];
    if (is_attached && isalpha((unsigned char)*path) && after_name != '.' && after_name != '/')
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "unknown option '%.60s'; to name the file '%.60s', put a space after -%c",
                         word, path, which->letter);
    if (path[0] == '-' && path[1] && !strchr(word, '='))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "--%s needs a path, and '%.60s' looks like an option; for a file of that "
                         "name, start with ./",
                         which->name, path);
    return SILW_OK;
}

static silw_status take_value(arguments *args, int index, const char *word, const char *value,
                              silw_error *error)
{
    const option *which = args->options + index;
    if (args->values[index])
        return SILW_FAIL(error, SILW_EDOMAIN, "--%s is given twice; give it once", which->name);
    if (word[1] != '-' && value == word + 2 && *value == '=')
        value++;
    if (value && (which->kind == OPTION_PATH || which->kind == OPTION_SCHEME ||
                  which->kind == OPTION_MATRIX))
        SILW_TRY(check_path(which, word, value, error));
    return arguments_store(args->values + index, value ? value : "", error);
}

static silw_status take_operand(arguments *args, bool takes_operand, const char *word,
                                silw_error *error)
{
    if (!takes_operand || args->operand)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "unexpected '%.60s'; a value follows its option, and a list has commas "
                         "and no spaces",
                         word);
    return arguments_store(&args->operand, word, error);
}

/* `code` is what getopt_long made of `word`. It accepts abbreviations, which a new option could
 * make ambiguous, so they are refused here. */
static silw_status take_option(arguments *args, int code, const char *word, silw_error *error)
{
    const bool is_long = word[1] == '-';
    if (is_long && !named_by(args, word + 2))
        return refuse_unknown(args, word, error);
    if (!is_long && word[2] && word[2] != '=' && named_by(args, word + 1))
        return SILW_FAIL(error, SILW_EDOMAIN, "'%.60s' needs two dashes: -%.60s", word, word);
    if (code == ':')
        return SILW_FAIL(error, SILW_EDOMAIN, "%.60s: missing argument", word);
    for (int i = 0; i < args->count; i++)
        if (code == FIRST_LONG + i || code == args->options[i].letter)
            return take_value(args, i, word, args->options[i].value ? optarg : NULL, error);
    return is_long ? SILW_FAIL(error, SILW_EDOMAIN, "%.60s: option does not take an argument", word)
                   : refuse_unknown(args, word, error);
}

silw_status words_parse(arguments *out, const question *which, int argc, const char **argv,
                        silw_error *error)
{
    const bool takes_operand = which->operand != NULL;
    question_arguments(out, which);
    struct option table[MAX_OPTIONS + 1] = {0};
    /* '-': words are taken in order, whatever POSIXLY_CORRECT says. ':': nothing is printed. */
    char letters[2 * MAX_OPTIONS + 3] = "-:", *next = letters + 2;
    for (int i = 0; i < out->count; i++) {
        const option *each = out->options + i;
        table[i] = (struct option){each->name, each->value ? required_argument : no_argument, NULL,
                                   FIRST_LONG + i};
        if (each->letter)
            *next++ = each->letter;
        if (each->letter && each->value)
            *next++ = ':';
    }
    optind = 0; /* starts afresh */
    for (int at = 1, code;
         (code = getopt_long(argc, (char *const *)argv, letters, table, NULL)) != -1; at = optind)
        SILW_TRY(code == OPERAND ? take_operand(out, takes_operand, argv[at], error)
                                 : take_option(out, code, argv[at], error));
    for (int at = optind; at < argc; at++) /* after "--" */
        SILW_TRY(take_operand(out, takes_operand, argv[at], error));
    return SILW_OK;
}

silw_status words_ask(result *out, int argc, const char **argv, const silw_execution *execution,
                      silw_error *error)
{
    const question *which;
    SILW_TRY(catalog_find(&which, catalog_command, argv[0], error));
    arguments args;
    request in;
    silw_status status = words_parse(&args, which, argc, argv, error);
    if (status == SILW_OK)
        status = question_request(&in, which, &args, execution, error);
    in.format = "json";
    if (status == SILW_OK)
        status = interrupt_ask(out, &in, error);
    arguments_clear(&args);
    return status;
}
