#include "study/draw.h"

#include <string.h>

enum { HEADING_WIDTH = 72 }; /* characters across a figure of the usual width */

/* With a Greek alpha. gnuplot sets the subscripts itself. */
static void add_with_alpha(text *out, const char *words)
{
    static const char name[] = "alpha";
    for (const char *found; (found = strstr(words, name)); words = found + strlen(name))
        text_add(out, "%.*s\u03b1", (int)(found - words), words);
    text_add(out, "%s", words);
}

void draw_begin(plot *figure, const char *script, const subject *about)
{
    const size_t width = (size_t)(HEADING_WIDTH * (figure->width > 0 ? figure->width / 6.4 : 1));
    text title = {0};
    if (about->names_file)
        text_add(&title, "%s", about->title);
    else
        add_with_alpha(&title, about->title);
    figure->script = script;
    text_add(&figure->definitions, "set title ");
    for (const char *rest = text_string(&title); *rest;) {
        size_t length = strlen(rest);
        for (size_t cut = width; strlen(rest) > width && cut > 0 && length > width; cut--)
            length = strchr(",:", rest[cut - 1]) && rest[cut] == ' ' ? cut : length;
        text line = {0};
        text_add_bytes(&line, rest, length);
        text_add_escaped(&figure->definitions, ESCAPE_GNUPLOT, text_string(&line));
        text_clear(&line);
        rest += length;
        text_add(&figure->definitions, "%s", *rest ? " . \"\\n\" . " : "");
    }
    text_add(&figure->definitions, "%s\n", about->names_file ? " noenhanced" : "");
    text_clear(&title);
}

void draw_curve(plot *figure, const char *name, const silw_curve *curve)
{
    plot_begin(figure, name);
    for (int i = 0; i < curve->count; i++) {
        const silw_curve_point *point = curve->points + i;
        if (point->starts && i > 0)
            plot_break(figure);
        PLOT_ROW(figure, point->s.re, point->s.im, point->value.re, point->value.im);
    }
    plot_end(figure);
}
