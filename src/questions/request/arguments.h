/* Options as a question declares them, the text that each was given, and readers that check it. */
#ifndef SILW_QUESTIONS_REQUEST_ARGUMENTS_H
#define SILW_QUESTIONS_REQUEST_ARGUMENTS_H

#include <stdbool.h>

#include <silw/assembly.h>

typedef enum {
    OPTION_FLAG,
    OPTION_WORD,
    OPTION_PATH,
    OPTION_SCHEME, /* a path; in Python also a silw.Scheme */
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
    /* Set alone, it makes this entry a group, whose members are known at run time. It fills `out`
     * with member 0, 1, ..., and returns false past the last. */
    bool (*member)(option *out, int index);
};

#define TAKES_WHOLE(least, most)  .kind = OPTION_WHOLE, .range = {.lo = (least), .hi = (most)}
#define TAKES_WHOLES(least, most) .kind = OPTION_WHOLES, .range = {.lo = (least), .hi = (most)}
#define TAKES_NUMBER(...)         .kind = OPTION_NUMBER, .range = {__VA_ARGS__}
#define TAKES_NUMBERS(...)        .kind = OPTION_NUMBERS, .range = {__VA_ARGS__}
#define TAKES_RANGE(...)          .kind = OPTION_RANGE, .range = {__VA_ARGS__}
#define OPTIONS(...)              ((const option *const[]){__VA_ARGS__, NULL})

enum { MAX_OPTIONS = 64, MAX_LIST = 64 };

/* Starts as {0}. */
typedef struct {
    option options[MAX_OPTIONS];
    char *values[MAX_OPTIONS]; /* NULL when absent */
    int count;
    char *operand; /* or NULL */

    /* Python alone sets these. They are borrowed. */
    silw_scheme_text scheme, time; /* in place of a file and of a named method */
    struct parts_cache *cache;
    bool wants_arrays; /* long results come from result_array, and the figure is left out */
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

/* Each reader takes its bounds and its default from `which`. For an absent option with no default
 * it leaves its outputs alone. */
silw_status arguments_integer(int *out, const arguments *args, const option *which,
                              silw_error *error);
silw_status arguments_number(double *out, const arguments *args, const option *which,
                             silw_error *error);
silw_status arguments_integers(int out[MAX_LIST], int *count, const arguments *args,
                               const option *which, silw_error *error);
silw_status arguments_numbers(double out[MAX_LIST], int *count, const arguments *args,
                              const option *which, silw_error *error);
/* A list of exactly `count` numbers. */
silw_status arguments_tuple(double *out, int count, const arguments *args, const option *which,
                            silw_error *error);
silw_status arguments_range(double *lo, double *hi, const arguments *args, const option *which,
                            silw_error *error);
/* The index in `names`, which ends with NULL. */
silw_status arguments_choice(int *out, const arguments *args, const option *which,
                             const char *const *names, silw_error *error);

/* A copy of `which` with the narrower bounds that a scheme sets. */
option option_within(const option *which, int lo, int hi);

#endif
