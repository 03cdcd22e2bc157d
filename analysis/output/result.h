/* What a command found, in a form that every writer can use. */
#ifndef SILW_OUTPUT_RESULT_H
#define SILW_OUTPUT_RESULT_H

#include <stdbool.h>

#include <jansson.h>

#include "output/plot.h"
#include "output/text.h"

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
    const char *heading;
    const char *latex; /* the heading as LaTeX source; NULL to escape `heading` */
    cell_style style;
    int digits;
} column;

enum { MAX_COLUMNS = 24 };

typedef struct {
    json_t *json;     /* the JSON result; `version` and `settings` are in it */
    json_t *settings; /* belongs to `json` */
    text summary;     /* plain text above the table; the writer folds long lines */
    column columns[MAX_COLUMNS];
    int column_count;
    json_t *rows;     /* an array of objects; put it in `json` too if it belongs there */
    bool rows_in_csv; /* text leaves the table out: it is too long, or the summary says it all */
    text notes;       /* lines of plain text under the table */
    text verbatim;    /* the whole output, in a format of the command's own */
    plot figure;      /* drawn for --plot */
    exit_status status;
} result;

void result_init(result *self);
void result_clear(result *self);

/* These take over `value`. */
void result_set(result *self, const char *key, json_t *value);
void result_setting(result *self, const char *key, json_t *value);
void result_add_row(result *self, json_t *row);

void result_add_columns(result *self, const column *columns, int count);
#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* JSON values: null for a number that is not finite; a string from any bytes; [a, b]. */
json_t *value_number(double number);
json_t *value_string(const char *words);
json_t *value_pair(double a, double b);

/* Prints "silw: warning: ..." on standard error, and adds the line to the JSON's `warnings`. */
void result_warn(result *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
