/* What a question found, in a form that every writer can use. */
#ifndef SILW_QUESTIONS_RESULT_RESULT_H
#define SILW_QUESTIONS_RESULT_RESULT_H

#include <stdbool.h>

#include <jansson.h>

#include "questions/result/plot.h"
#include "questions/result/text.h"

typedef enum {
    EXIT_DONE = 0,
    EXIT_UNSTABLE = 1,
    EXIT_USAGE = 2,
    EXIT_UNDECIDED = 3,
} exit_status;

typedef enum {
    CELL_GENERAL,    /* %g, with `digits` significant digits; 0 for 6 */
    CELL_FIXED,      /* %f, with `digits` decimals, or more where the value has a few more */
    CELL_DECIMALS,   /* %f, rounded to `digits` decimals */
    CELL_SCIENTIFIC, /* %e, with `digits` decimals */
} cell_style;

/* A cell is row[key]: a number, a string, a boolean, null or absent (a dash), a pair [lo, hi], or
 * a list of pairs. CSV is headed by the keys, and has every digit. */
typedef struct {
    const char *key;
    const char *heading; /* NULL for the key */
    const char *latex;   /* the heading as LaTeX source; NULL to escape `heading` */
    cell_style style;
    int digits;
} column;

enum { MAX_COLUMNS = 24 };

/* Memory that lasts as long as a result. With a name, it is an array of doubles for Python. */
typedef struct result_block {
    struct result_block *next;
    const char *name;
    size_t size; /* in bytes */
    double values[];
} result_block;

typedef struct {
    json_t *json;     /* the JSON result; `version` and `settings` are in it */
    json_t *settings; /* is in `json` too */
    text summary;     /* plain text above the table; the writer folds long lines */
    column columns[MAX_COLUMNS];
    int column_count;
    json_t *rows;     /* an array of objects; put it in `json` too if it belongs there */
    bool rows_in_csv; /* text leaves the table out: it is too long, or the summary says it all */
    text notes;       /* lines of plain text under the table */
    text caveats;     /* lines on what is not covered: see result_caveat */
    text verbatim;    /* the whole output, in a format of the command's own */
    text document;    /* a file that the question made, such as a scheme file */
    plot figure;      /* drawn for --plot */
    exit_status status;
    result_block *blocks;
    void (*on_warning)(const char *line); /* hears of each at once, or is NULL */
} result;

void result_init(result *self);
void result_clear(result *self);

/* False if memory ran out while it was made. */
bool result_is_whole(const result *self);

/* Zeroed memory that the result frees; NULL, and the result not whole, if there is none. `name` is
 * a string constant. */
void *result_allocate(result *self, int count, size_t size);
double *result_array(result *self, const char *name, int count);

/* These take over `value`. */
void result_set(result *self, const char *key, json_t *value);
void result_setting(result *self, const char *key, json_t *value);
void result_add_row(result *self, json_t *row);

void result_add_columns(result *self, const column *columns, int count);
/* The same, and puts the rows in the JSON under `key`. */
void result_set_table(result *self, const char *key, const column *columns, int count);
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* JSON values: a number; a string from any bytes; [a, b]; a list of whole numbers. NaN and NULL are
 * null. JSON has no infinity, so one is held as +-DBL_MAX: the writers show null, and Python inf.
 */
json_t *value_number(double number);
json_t *value_string(const char *words);
json_t *value_pair(double a, double b);
json_t *value_integers(const int *values, int count);

/* Adds one line, on what was only sampled or is not covered, to `prose` (the summary or the notes)
 * and to the caveats. Python shows these, but not the rest of the summary or the notes. */
void result_caveat(result *self, text *prose, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Adds a line to the JSON's `warnings`. */
void result_warn(result *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
