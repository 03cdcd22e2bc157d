#include "input/matrix/cell.h"

#include <math.h>
#include <string.h>

table_style cell_style_of(const char *line)
{
    bool has_semicolon = false, has_tab = false, has_comma = false, has_bare_comma = false;
    bool has_space = false, is_enclosed = false;
    for (const char *start = scan_blanks(line), *c = start; !scan_ends_line(*c); c++) {
        is_enclosed = *c == '(' || (*c == '"' ? !is_enclosed : is_enclosed && *c != ')');
        if (is_enclosed || scan_ends_line(*scan_blanks(c + 1)))
            continue;
        has_semicolon |= *c == ';';
        has_tab |= *c == '\t';
        has_comma |= *c == ',';
        has_bare_comma |= *c == ',' && !(c > start && scan_is_digit(c[-1]) && scan_is_digit(c[1]));
        has_space |= *c == ' ';
    }
    if (has_semicolon)
        return (table_style){';', ','};
    if (has_tab && !has_bare_comma && !has_space)
        return (table_style){'\t', ','};
    return (table_style){has_comma ? ',' : ' ', '.'};
}

static const char *skip_padding(const char *at, table_style style)
{
    while (*at == ' ' || *at == '[' || *at == ']' || (*at == '\t' && style.separator != '\t'))
        at++;
    return at;
}

static bool ends_row(const char *at)
{
    return scan_ends_line(*at) || *at == '#' ||
           ((*at == ';' || *at == ',') && scan_ends_line(*scan_blanks(at + 1)));
}

/* Past i, j or im; or NULL. */
static const char *after_unit(const char *at)
{
    if (at[0] == 'i' && at[1] == 'm')
        return at + 2;
    return *at == 'i' || *at == 'j' ? at + 1 : NULL;
}

/* The rest of 1+2i, 1 + 2im, 1+-2j or 1+i; or NULL. */
static const char *read_imaginary(double *out, shown_digits *shown, const char *at,
                                  table_style style)
{
    const char *sign = at + strspn(at, " ");
    if ((*sign != '+' && *sign != '-') || (sign > at && sign[1] != ' ' && style.separator == ' '))
        return NULL;
    const char *start = sign + 1 + strspn(sign + 1, " ");
    double size = 1;
    const char *end = scan_real(&size, shown, start, style.point);
    end = after_unit(end ? end : start);
    if (end)
        *out = *sign == '-' ? -size : size;
    return end;
}

static const char *read_complex(table_cell *out, shown_digits *shown, const char *at,
                                table_style style)
{
    const bool has_brackets = *at == '(';
    if (has_brackets) {
        at = scan_blanks(at + 1);
        style = (table_style){',', '.'};
    }
    const char *end = scan_real(&out->re, shown, at, style.point), *further;
    if (!end)
        return NULL;
    if ((further = after_unit(end))) {
        out->im = out->re;
        out->re = 0;
    } else if (has_brackets && *scan_blanks(end) == ',') {
        further = scan_real(&out->im, shown, scan_blanks(scan_blanks(end) + 1), '.');
    } else {
        further = read_imaginary(&out->im, shown, end, style);
    }
    end = further ? further : end;
    if (!has_brackets)
        return end;
    return *scan_blanks(end) == ')' ? scan_blanks(end) + 1 : NULL;
}

static bool ends_cell(const char *at, table_style style)
{
    const char *next = skip_padding(at, style);
    return ends_row(next) || (style.separator == ' ' ? next > at : *next == style.separator);
}

static const char *skip_words(const char *at, table_style style)
{
    for (bool is_quoted = false; !scan_ends_line(*at); at++) {
        is_quoted ^= *at == '"';
        if (!is_quoted && (*at == style.separator || (style.separator == ' ' && *at == '\t')))
            break;
    }
    return at;
}

const char *cell_read(table_cell *out, shown_digits *shown, const char *at, table_style style)
{
    at = skip_padding(at, style);
    *out = (table_cell){.kind = CELL_IS_NUMBER, .start = at};
    const bool is_quoted = *at == '"';
    const char *end = read_complex(out, shown, is_quoted ? scan_blanks(at + 1) : at, style);
    if (end && is_quoted)
        end = *scan_blanks(end) == '"' ? scan_blanks(end) + 1 : NULL;
    if (!end || !ends_cell(end, style) || !isfinite(out->re) || !isfinite(out->im)) {
        end = ends_row(at) ? at : skip_words(at, style);
        const bool is_empty = end == at || (is_quoted && at[1] == '"' && end == at + 2);
        *out = (table_cell){.kind = is_empty ? CELL_IS_EMPTY : CELL_IS_WORDS, .start = at};
    }
    end = skip_padding(end, style);
    const bool has_separator = style.separator != ' ' && *end == style.separator;
    out->is_last = !has_separator && ends_row(end);
    return end + has_separator;
}
