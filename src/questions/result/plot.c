/* The variables and data blocks of a figure. */
#include "questions/result/plot.h"

#include <math.h>

void plot_number(plot *self, const char *name, double value)
{
    /* Always with a point: gnuplot divides integers as integers. */
    if (isfinite(value))
        text_add(&self->definitions, "%s = %#.12g\n", name, value);
    else
        text_add(&self->definitions, "%s = NaN\n", name);
}

void plot_string(plot *self, const char *name, const char *words)
{
    text_add(&self->definitions, "%s = ", name);
    text_add_escaped(&self->definitions, ESCAPE_GNUPLOT, words);
    text_add(&self->definitions, "\n");
}

void plot_remark(plot *self, const char *words)
{
    self->has_content = true;
    text_add(&self->definitions, "set label ");
    text_add_escaped(&self->definitions, ESCAPE_GNUPLOT, words);
    text_add(&self->definitions, " at graph 0.5, 0.6 center front noenhanced\n");
}

bool plot_is_empty(const plot *self)
{
    return !self->script || !self->has_content;
}

void plot_begin(plot *self, const char *name)
{
    text_add(&self->definitions, "$%s << END\n", name);
}

void plot_row(plot *self, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        self->has_content |= i > 0 && isfinite(values[0]) && isfinite(values[i]);
        const char after = i + 1 < count ? ' ' : '\n';
        if (isfinite(values[i]))
            text_add(&self->definitions, "%.10g%c", values[i], after);
        else
            text_add(&self->definitions, "NaN%c", after);
    }
}

void plot_break(plot *self)
{
    text_add(&self->definitions, "\n");
}

void plot_end(plot *self)
{
    text_add(&self->definitions, "END\n");
}

void plot_clear(plot *self)
{
    text_clear(&self->definitions);
    *self = (plot){0};
}
