#include "export/source.h"

#include <ctype.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum {
    MAX_PREFIX = 40,       /* a name in Fortran or MATLAB has up to 63 characters */
    MAX_FRACTION_PART = 8, /* characters; such a quotient is rounded once, as the decimal is */
    LINE_WIDTH = 96,       /* before the mark that ends or continues a line */
};

typedef struct {
    text *out;
    const source_style *style;
    int ghosts, nodes, derivatives, degree;
    const char *matrix; /* being written, and its columns and row */
    int columns, row;
} printer;

silw_status source_check_prefix(const char *prefix, silw_error *error)
{
    const size_t length = strlen(prefix);
    if (strspn(prefix, LETTERS) && strspn(prefix, LETTERS "0123456789_") == length &&
        length <= MAX_PREFIX)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "--name is '%.60s'; it must be a letter and then letters, digits or "
                     "underscores, up to %d in all",
                     prefix, MAX_PREFIX);
}

/* The placeholders are listed in language.h. */
static void expand(const printer *p, const char *pattern)
{
    static const char letters[] = "GJKWRDTCI";
    const int width = p->nodes + p->derivatives;
    const int counts[] = {p->ghosts, p->nodes,      p->derivatives, width, p->ghosts * width,
                          p->degree, p->degree + 1, p->columns,     p->row};
    for (const char *mark; (mark = strchr(pattern, '$')); pattern = mark + 2) {
        text_add_bytes(p->out, pattern, (size_t)(mark - pattern));
        const char *letter = strchr(letters, toupper((unsigned char)mark[1]));
        if (letter)
            text_add(p->out, "%d", counts[letter - letters] - (*letter != mark[1]));
        else
            text_add(p->out, "%s", mark[1] == 'N' ? p->style->prefix : p->matrix);
    }
    text_add(p->out, "%s", pattern);
}

/* The title is the user's text. It is on the third line, past where Python reads an encoding, and
 * a full stop keeps it from ending in a backslash. */
static void add_heading(const printer *p)
{
    const language *in = p->style->in;
    text_add(p->out, "%s Ghost-point weights, written by silw %s.\n%s\n%s ", in->comment,
             silw_version(), in->comment, in->comment);
    text_add_escaped(p->out, ESCAPE_PLAIN, p->style->title);
    text_add(p->out,
             ".\n%s The boundary is at x = 0, and x grows into the domain. Node j is at "
             "x = (C_a + j) dx.\n%s     %s%s\n",
             in->comment, in->comment, in->formula, p->derivatives ? in->boundary_term : "");
    if (p->degree)
        text_add(p->out,
                 "%s For 0 <= ca <= 1 a weight is the sum over i of its terms times "
                 "ca^i (1 - ca)^(%d - i).\n",
                 in->comment, p->degree);
}

/* A quotient if the fraction is known and short, or else a decimal that reads back as `value`. */
static void add_literal(text *out, double value, const char *fraction, const char *suffix)
{
    const char *slash = fraction ? strchr(fraction, '/') : NULL;
    if (slash && slash - fraction <= MAX_FRACTION_PART && strlen(slash) <= MAX_FRACTION_PART) {
        text_add(out, "%.*s.0%s%s.0%s", (int)(slash - fraction), fraction, suffix, slash, suffix);
        return;
    }
    text_add_number(out, value);
    text_add(out, "%s%s", strpbrk(text_string(out), ".e") ? "" : ".0", suffix);
}

static size_t line_length(const text *out)
{
    size_t length = 0;
    while (length < out->length && out->data[out->length - 1 - length] != '\n')
        length++;
    return length;
}

/* `fractions` may be NULL. */
static void add_row(printer *p, const row_syntax *syntax, const double *values,
                    char *const *fractions, int rows)
{
    p->row++;
    expand(p, syntax->open);
    for (int i = 0; i < p->columns; i++) {
        text literal = {0};
        add_literal(&literal, values[i], fractions ? fractions[i] : NULL, p->style->in->suffix);
        const bool fits = line_length(p->out) + strlen(", ") + literal.length <= LINE_WIDTH;
        if (i)
            text_add(p->out, ",%s", fits ? " " : syntax->wrap);
        text_add(p->out, "%s", text_string(&literal));
        text_clear(&literal);
    }
    expand(p, p->row == rows ? syntax->close_last : syntax->close);
}

static printer start(text *out, const source_style *style, const silw_weights *shape, int degree)
{
    const printer p = {out, style, shape->ghosts, shape->nodes, shape->derivatives, degree, "",
                       0,   0};
    add_heading(&p);
    return p;
}

void source_constants(text *out, const source_style *style, const silw_fractions *exact,
                      const silw_weights *rounded)
{
    const language *in = style->in;
    printer p = start(out, style, rounded, 0);
    expand(&p, in->constants_open);
    for (int boundary = 0; boundary <= (p.derivatives > 0); boundary++) {
        p.matrix = boundary ? "boundary" : "interior";
        p.columns = boundary ? p.derivatives : p.nodes;
        p.row = 0;
        expand(&p, in->matrix_open);
        for (int g = 0; g < p.ghosts; g++)
            add_row(&p, &in->matrix_row, boundary ? rounded->boundary[g] : rounded->interior[g],
                    boundary ? exact->boundary[g] : exact->interior[g], p.ghosts);
        expand(&p, in->matrix_close);
    }
    if (!p.derivatives && in->no_boundary)
        expand(&p, in->no_boundary);
    expand(&p, in->constants_close);
}

void source_function(text *out, const source_style *style, const silw_polynomials *polynomials)
{
    printer p = start(out, style, polynomials->terms, polynomials->degree);
    const int width = p.nodes + p.derivatives;
    p.columns = p.degree + 1;
    expand(&p, style->in->function_open);
    for (int g = 0; g < p.ghosts; g++)
        for (int j = 0; j < width; j++) {
            double terms[2 * SILW_MAX_ORDER] = {0};
            for (int i = 0; i <= p.degree; i++)
                terms[i] = j < p.nodes ? polynomials->terms[i].interior[g][j]
                                       : polynomials->terms[i].boundary[g][j - p.nodes];
            add_row(&p, &style->in->table_row, terms, NULL, p.ghosts * width);
        }
    expand(&p, style->in->function_close);
}
