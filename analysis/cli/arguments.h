/* A command line, parsed: the text of each option, and readers that check it. */
#ifndef SILW_CLI_ARGUMENTS_H
#define SILW_CLI_ARGUMENTS_H

#include <stdbool.h>

#include <silw/status.h>

typedef struct {
    const char *name;  /* without the dashes */
    char letter;       /* or 0 */
    const char *value; /* its placeholder in --help; NULL for a flag */
    const char *help;
} option;

enum { MAX_OPTIONS = 48, MAX_LIST = 64 };

typedef struct {
    const option *options[MAX_OPTIONS];
    char *values[MAX_OPTIONS]; /* NULL when absent */
    int count;
    char *operand; /* or NULL */
} arguments;

/* Accepted values: lo <= x <= hi, or < at an open end. */
typedef struct {
    double lo, hi;
    bool open_lo, open_hi;
    bool exact; /* refuse a number with more digits than a double can stand for */
} bounds;

/* `options` ends with NULL; argv[0] is the command's name. Clear `out` whatever the status. */
silw_status arguments_parse(arguments *out, const option *const *options, bool takes_operand,
                            int argc, const char **argv, silw_error *error);
void arguments_clear(arguments *args);

/* Options are looked up by name, so a command can describe a shared option in its own words.
 * The text is NULL when the option is absent or the command does not take it. */
const char *arguments_text(const arguments *args, const option *which);
bool arguments_has(const arguments *args, const option *which);
bool arguments_takes(const arguments *args, const option *which);

/* Fails, naming the option, when it is absent. */
silw_status arguments_require(const arguments *args, const option *which, silw_error *error);

/* Each reader leaves its outputs alone when the option is absent: set the default first. */
silw_status arguments_integer(int *out, const arguments *args, const option *which, int lo, int hi,
                              silw_error *error);
silw_status arguments_number(double *out, const arguments *args, const option *which,
                             bounds accepted, silw_error *error);
/* "1,2,3" */
silw_status arguments_integers(int out[MAX_LIST], int *count, const arguments *args,
                               const option *which, int lo, int hi, silw_error *error);
silw_status arguments_numbers(double out[MAX_LIST], int *count, const arguments *args,
                              const option *which, bounds accepted, silw_error *error);
/* "LO:HI", with LO < HI */
silw_status arguments_range(double *lo, double *hi, const arguments *args, const option *which,
                            bounds accepted, silw_error *error);
/* The index in `names`, which ends with NULL. */
silw_status arguments_choice(int *out, const arguments *args, const option *which,
                             const char *const *names, silw_error *error);

#endif
