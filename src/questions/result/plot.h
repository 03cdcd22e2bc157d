/* A figure: a script from plots/, with the variables and the data blocks that it expects.
 * plots/style.gp runs before every script. */
#ifndef SILW_QUESTIONS_RESULT_PLOT_H
#define SILW_QUESTIONS_RESULT_PLOT_H

#include <stdbool.h>

#include "questions/result/text.h"

typedef struct {
    const char *script;   /* "gain" for plots/gain.gp; NULL when there is no figure */
    double width, height; /* inches; 0 for 6.4 by 4.2 */
    text definitions;
    bool has_content; /* a point that can be drawn, or a remark */
} plot;

/* name = value. A script prints a string from the user `noenhanced`. */
void plot_number(plot *self, const char *name, double value);
void plot_string(plot *self, const char *name, const char *words);

/* Plain words in the middle of the figure, to say why it shows little or nothing. */
void plot_remark(plot *self, const char *words);

/* Opens the data block $name, to which plot_row adds lines; a value that is not finite is a gap.
 * plot_break adds an empty line: one ends a curve or a scan line, two end an `index`. */
void plot_begin(plot *self, const char *name);
void plot_row(plot *self, const double *values, int count);
void plot_break(plot *self);
void plot_end(plot *self);

#define PLOT_ROW(self, ...)                                                                        \
    plot_row(self, (const double[]){__VA_ARGS__},                                                  \
             (int)(sizeof((const double[]){__VA_ARGS__}) / sizeof(double)))

/* A figure with no script, or with no point and no remark, would be an empty picture. */
bool plot_is_empty(const plot *self);

void plot_clear(plot *self);

#endif
