/* Options as a question declares them, the text that each was given, and its value. */
#ifndef SILW_QUESTIONS_REQUEST_ARGUMENTS_H
#define SILW_QUESTIONS_REQUEST_ARGUMENTS_H

#include <float.h>
#include <stdbool.h>

#include <silw/assembly.h>

#include "questions/result/text.h"

typedef enum {
    OPTION_FLAG,
    OPTION_WORD,
    OPTION_PATH,
    OPTION_SCHEME, /* a path; in Python also a silw.Scheme */
    OPTION_MATRIX, /* a path; in Python also an array or a function */
    OPTION_TIME,   /* a word; in Python also the coefficients of a method */
    OPTION_WHOLE,
    OPTION_WHOLES, /* "1,2,3" */
    OPTION_NUMBER,
    OPTION_NUMBERS,
    OPTION_RANGE, /* "LO:HI" */
} option_kind;

typedef enum { FOR_ALL, NOT_FOR_PYTHON, FOR_PROGRAM } option_audience;

/* Accepted values: lo <= x <= hi, or < at an open end. */
typedef struct {
    double lo, hi;
    bool open_lo, open_hi;
    bool exact; /* refuse a number with more digits than a double can stand for */
} bounds;

typedef struct option_declaration option;
struct option_declaration {
    const char *name;  /* without the dashes */
    char letter;       /* or 0 */
    const char *value; /* its placeholder in --help; NULL for a flag */
    const char *help;
    option_kind kind;
    bounds range;
    const char *usual;   /* the default, as it would be typed; NULL if it depends on the scheme */
    const char *keyword; /* in Python; NULL for the name, with underscores */
    option_audience audience;
    const char *const *choices; /* the only words that it takes; a number takes them as well */
    bool is_checked_late; /* by its reader: other options set its bounds, or leave it unused */
    /* For names that a table of kinds holds: adds them as the end of the help, or else bare, with
     * spaces between them. */
    void (*add_choices)(text *out, bool as_help);
    /* Set alone, it makes this entry a group, whose members are known at run time. It fills `out`
     * with member 0, 1, ..., and returns false past the last. */
    bool (*member)(option *out, int index);
};

#define TAKES_WHOLE(least, most)  .kind = OPTION_WHOLE, .range = {.lo = (least), .hi = (most)}
#define TAKES_WHOLES(least, most) .kind = OPTION_WHOLES, .range = {.lo = (least), .hi = (most)}
#define TAKES_NUMBER(...)         .kind = OPTION_NUMBER, .range = {__VA_ARGS__}
#define TAKES_NUMBERS(...)        .kind = OPTION_NUMBERS, .range = {__VA_ARGS__}
#define TAKES_RANGE(...)          .kind = OPTION_RANGE, .range = {__VA_ARGS__}
#define WORDS(...)                ((const char *const[]){__VA_ARGS__, NULL})
#define OPTIONS(...)              ((const option *const[]){__VA_ARGS__, NULL})

/* Options with no letter. The help line follows, and then any other members. */
#define LONG_OPTION(name, placeholder, ...)                                                        \
    {                                                                                              \
        name, 0, placeholder, __VA_ARGS__                                                          \
    }
#define FLAG_OPTION(name, ...) LONG_OPTION(name, NULL, __VA_ARGS__, .kind = OPTION_FLAG)
#define WORD_OPTION(name, ...) LONG_OPTION(name, "NAME", __VA_ARGS__, .kind = OPTION_WORD)
#define PATH_OPTION(name, ...) LONG_OPTION(name, "FILE", __VA_ARGS__, .kind = OPTION_PATH)
#define SECONDS_OPTION(name, ...)                                                                  \
    LONG_OPTION(name, "SECONDS", __VA_ARGS__, TAKES_NUMBER(.hi = DBL_MAX))

/* -d and -n, whose letters are their keywords. The placeholder comes first. */
#define ORDER_OPTION(...)                                                                          \
    {                                                                                              \
        "order", 'd', __VA_ARGS__, .keyword = "d"                                                  \
    }
#define SIZE_OPTION(...)                                                                           \
    {                                                                                              \
        "size", 'n', __VA_ARGS__, .keyword = "n"                                                   \
    }

enum { MAX_OPTIONS = 64, MAX_LIST = 4096 };

/* Starts as {0}. */
typedef struct {
    option options[MAX_OPTIONS];
    char *values[MAX_OPTIONS]; /* NULL when absent */
    int count;
    char *operand; /* or NULL */

    /* Python alone sets these. They are borrowed. */
    silw_scheme_text scheme, time; /* in place of a file and of a named method */
    silw_scheme_text matrices[2];  /* in place of the files of --matrix and --mass */
    struct parts_cache *cache;
    /* Long results come from result_array, and the prose and the figure are left out. A number may
     * be a double in hexadecimal, with a ~ after it if it is only near what was meant. */
    bool for_python;
} arguments;

/* Adds the options of a list that ends with NULL, but for those whose name is there already. */
void arguments_declare(arguments *args, const option *const *list);
/* Keeps a copy of `value` in one of `values` or in `operand`. NULL makes it absent. */
silw_status arguments_store(char **place, const char *value, silw_error *error);
void arguments_clear(arguments *args);

/* Options are looked up by name, so a question can declare a shared option in its own words.
 * The index is -1, and the text NULL, for one that the question does not take. */
int arguments_index(const arguments *args, const char *name);
const char *arguments_text(const arguments *args, const option *which);
bool arguments_has(const arguments *args, const option *which);
bool arguments_takes(const arguments *args, const option *which);
/* The name of the first option of the list that was given, or NULL. */
const char *arguments_first(const arguments *args, const option *const *list);

/* Fails, naming the option, when it is absent. */
silw_status arguments_require(const arguments *args, const option *which, silw_error *error);

/* Checks the given values, but for those that are checked late, before a question runs. */
silw_status arguments_check(const arguments *args, silw_error *error);

/* The checked value; else the default of `which`; else `otherwise`. A choice is an index. */
double given_number(const arguments *args, const option *which, double otherwise);
int given_whole(const arguments *args, const option *which, int otherwise);
int given_choice(const arguments *args, const option *which, int otherwise);
/* A list, or the two ends of a range. Returns its length: `otherwise`, with `out` as it was. */
int given_numbers(double *out, const arguments *args, const option *which, int otherwise);
int given_wholes(int *out, const arguments *args, const option *which, int otherwise);

/* For what only the scheme or the flow can check: narrower bounds in `which`, the length of a list,
 * or `names` that end with NULL. For an absent option with no default `out` stays as it was. */
silw_status arguments_check_one(const arguments *args, const option *which, silw_error *error);
silw_status arguments_number(double *out, const arguments *args, const option *which,
                             silw_error *error);
silw_status arguments_integer(int *out, const arguments *args, const option *which,
                              silw_error *error);
silw_status arguments_tuple(double *out, int count, const arguments *args, const option *which,
                            silw_error *error);
silw_status arguments_choice(int *out, const arguments *args, const option *which,
                             const char *const *names, silw_error *error);

/* Whether this is one of Python's doubles, which stands for what <silw/number.h> says. */
bool arguments_is_double(const arguments *args, const char *typed);

/* A copy of `which` with the narrower bounds that a scheme sets. */
option option_within(const option *which, int lo, int hi);

#endif
