#include "questions/result/writer.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "questions/result/result.h"

/* What stands round the cells of a row, and round a line of prose. */
typedef struct {
    escape language;
    const char *open, *between, *close;
} markup;

enum { HEADINGS = -1, TEXT_WIDTH = 100 };

static void add_cell(text *out, const result *what, int row, int index, escape language)
{
    const column *style = what->columns + index;
    const bool for_program = language == ESCAPE_CSV;
    if (row == HEADINGS && language == ESCAPE_LATEX && style->latex) {
        text_add(out, "%s", style->latex);
    } else if (row == HEADINGS) {
        typeset(out, language, for_program || !style->heading ? style->key : style->heading);
    } else {
        text cell = {0};
        cell_format(&cell, json_object_get(json_array_get(what->rows, (size_t)row), style->key),
                    for_program ? NULL : style);
        text_add_escaped(out, language, text_string(&cell));
        text_clear(&cell);
    }
}

static int row_count(const result *what)
{
    return (int)json_array_size(what->rows);
}

static void add_rows(text *out, const result *what, int first, int end, markup marks)
{
    for (int row = first; row < end; row++) {
        for (int i = 0; i < what->column_count; i++) {
            text_add(out, "%s", i ? marks.between : marks.open);
            add_cell(out, what, row, i, marks.language);
        }
        text_add(out, "%s\n", marks.close);
    }
}

/* Breaks a line of plain text at spaces. */
static void fold(text *line)
{
    for (size_t start = 0, i = 0, space = 0; i < line->length; i++) {
        space = line->data[i] == ' ' ? i : space;
        if (i - start >= TEXT_WIDTH && space > start) {
            line->data[space] = '\n';
            start = space + 1;
        }
    }
}

static void add_prose(text *out, const result *what, const text *prose, markup marks)
{
    const char *before = marks.open;
    for (const char *rest = text_string(prose); *rest; before = marks.between) {
        text line = {0};
        text_add_bytes(&line, rest, strcspn(rest, "\n"));
        rest += line.length + (rest[line.length] == '\n');
        text_add(out, "%s", before);
        text escaped = {0};
        /* The name of a scheme file is the one piece of a user's text that gets into prose. */
        const bool quotes_user = json_object_get(what->settings, "scheme") != NULL;
        (quotes_user ? text_add_escaped : typeset)(&escaped, marks.language, text_string(&line));
        if (marks.language == ESCAPE_PLAIN)
            fold(&escaped);
        /* LaTeX runs the lines together, so each must end as a sentence does. */
        const bool needs_stop = marks.language == ESCAPE_LATEX && line.length &&
                                !strchr(".:,;", line.data[line.length - 1]);
        text_add(out, "%s%s", text_string(&escaped), needs_stop ? "." : "");
        text_clear(&escaped);
        text_clear(&line);
    }
    if (prose->length)
        text_add(out, "%s\n", marks.close);
}

/* Words are set flush left, and numbers flush right. */
static bool is_wordy(const result *what, int index)
{
    for (int row = 0; row < row_count(what); row++) {
        const json_t *value =
            json_object_get(json_array_get(what->rows, (size_t)row), what->columns[index].key);
        if (value && !json_is_null(value))
            return !json_is_number(value);
    }
    return false;
}

static int shown_width(const text *cell)
{
    int width = 0;
    for (size_t i = 0; i < cell->length; i++)
        width += (cell->data[i] & 0xc0) != 0x80;
    return width;
}

static void add_aligned_table(text *out, const result *what)
{
    int widths[MAX_COLUMNS] = {0};
    bool wordy[MAX_COLUMNS] = {0};
    for (int i = 0; i < what->column_count; i++) {
        wordy[i] = is_wordy(what, i);
        for (int row = HEADINGS; row < row_count(what); row++) {
            text cell = {0};
            add_cell(&cell, what, row, i, ESCAPE_PLAIN);
            widths[i] = shown_width(&cell) > widths[i] ? shown_width(&cell) : widths[i];
            text_clear(&cell);
        }
    }
    for (int row = HEADINGS; row < row_count(what); row++) {
        for (int i = 0, owed = 0; i < what->column_count; i++) {
            text cell = {0};
            add_cell(&cell, what, row, i, ESCAPE_PLAIN);
            const int padding = widths[i] - shown_width(&cell);
            text_add(out, "%*s%s", owed + 2 + (wordy[i] ? 0 : padding), "", text_string(&cell));
            owed = wordy[i] ? padding : 0;
            text_clear(&cell);
        }
        text_add(out, "\n");
    }
}

static void write_text(text *out, const result *what)
{
    const bool has_table = what->column_count && row_count(what) && !what->rows_in_csv;
    add_prose(out, what, &what->summary, (markup){ESCAPE_PLAIN, "", "\n", has_table ? "\n" : ""});
    if (has_table)
        add_aligned_table(out, what);
    add_prose(out, what, &what->notes, (markup){ESCAPE_PLAIN, "\n", "\n", ""});
}

static void write_csv(text *out, const result *what)
{
    add_rows(out, what, HEADINGS, row_count(what), (markup){ESCAPE_CSV, "", ",", ""});
}

static void write_markdown(text *out, const result *what)
{
    const markup cells = {ESCAPE_MARKDOWN, "| ", " | ", " |"};
    add_prose(out, what, &what->summary, (markup){ESCAPE_MARKDOWN, "", "\n\n", "\n"});
    add_rows(out, what, HEADINGS, 0, cells);
    for (int i = 0; i < what->column_count; i++)
        text_add(out, "%s", is_wordy(what, i) ? "|---" : "|--:");
    text_add(out, "|\n");
    add_rows(out, what, 0, row_count(what), cells);
    add_prose(out, what, &what->notes, (markup){ESCAPE_MARKDOWN, "\n", "\n\n", ""});
}

static void write_latex(text *out, const result *what)
{
    const markup cells = {ESCAPE_LATEX, "", " & ", " \\\\"};
    text_add(out, "\\begin{table}\n\\centering\n");
    add_prose(out, what, &what->summary, (markup){ESCAPE_LATEX, "\\caption{", " ", "}"});
    text_add(out, "\\begin{tabular}{");
    for (int i = 0; i < what->column_count; i++)
        text_add(out, "%c", is_wordy(what, i) ? 'l' : 'r');
    text_add(out, "}\n\\hline\n");
    add_rows(out, what, HEADINGS, 0, cells);
    text_add(out, "\\hline\n");
    add_rows(out, what, 0, row_count(what), cells);
    text_add(out, "\\hline\n\\end{tabular}\n");
    add_prose(out, what, &what->notes,
              (markup){ESCAPE_LATEX, "\\par\\smallskip{\\footnotesize ", " ", "\\par}"});
    text_add(out, "\\end{table}\n");
}

/* A row whose `differs` is true is marked. */
static void write_html(text *out, const result *what)
{
    add_prose(out, what, &what->summary, (markup){ESCAPE_HTML, "<p>", "<br>\n", "</p>"});
    if (what->column_count && row_count(what) && !what->rows_in_csv) {
        text_add(out, "<div class=\"scroll\"><table>\n");
        add_rows(out, what, HEADINGS, 0,
                 (markup){ESCAPE_HTML, "<tr><th>", "</th><th>", "</th></tr>"});
        for (int row = 0; row < row_count(what); row++) {
            const json_t *differs =
                json_object_get(json_array_get(what->rows, (size_t)row), "differs");
            const char *open = json_is_true(differs) ? "<tr class=\"differs\"><td>" : "<tr><td>";
            add_rows(out, what, row, row + 1,
                     (markup){ESCAPE_HTML, open, "</td><td>", "</td></tr>"});
        }
        text_add(out, "</table></div>\n");
    }
    add_prose(out, what, &what->notes,
              (markup){ESCAPE_HTML, "<p class=\"notes\">", "<br>\n", "</p>"});
}

/* Jansson prints every number with one count of digits, so that 0.61 would be 0.60999999999999999.
 * Each number is therefore printed again, with the fewest digits that keep its value. */
static void write_json(text *out, const result *what)
{
    char *dump = json_dumps(what->json, JSON_INDENT(2));
    bool quoted = false;
    out->failed |= !dump;
    for (char *c = dump; c && *c;) {
        const size_t digits = quoted ? 0 : strspn(c, "-+.0123456789e");
        if (digits > 15 && memchr(c, '.', digits)) {
            const double number = strtod(c, &c);
            if (fabs(number) < DBL_MAX)
                text_add_number(out, number);
            else
                text_add(out, "null");
            continue;
        }
        const size_t length = digits ? digits : quoted && *c == '\\' ? 2 : 1;
        quoted ^= *c == '"';
        text_add_bytes(out, c, length);
        c += length;
    }
    text_add(out, "\n");
    free(dump);
}

silw_status writer_render(text *out, const result *what, const char *format, silw_error *error)
{
    static const struct {
        const char *format;
        void (*write)(text *out, const result *what);
    } writers[] = {{"text", write_text},   {"csv", write_csv},           {"json", write_json},
                   {"latex", write_latex}, {"markdown", write_markdown}, {"html", write_html}};
    if (what->verbatim.length && strcmp(format, "json") != 0) {
        text_add_bytes(out, what->verbatim.data, what->verbatim.length);
        return out->failed ? NO_MEMORY(error) : SILW_OK;
    }
    for (int i = 0; i < COUNT(writers); i++)
        if (strcmp(format, writers[i].format) == 0) {
            writers[i].write(out, what);
            return out->failed ? NO_MEMORY(error) : SILW_OK;
        }
    return SILW_FAIL(error, SILW_EDOMAIN, "this result has no %s form", format);
}

enum { MAX_FIXED_DECIMALS = 9 };

static int decimals_needed(double number, int least)
{
    for (int decimals = least; decimals <= MAX_FIXED_DECIMALS; decimals++) {
        const double scaled = number * pow(10, decimals);
        if (fabs(scaled - round(scaled)) <= 1e-13 * fabs(scaled))
            return decimals;
    }
    return MAX_FIXED_DECIMALS;
}

static void format_number(text *out, double number, const column *style)
{
    if (!style)
        text_add_number(out, number);
    else if (style->style == CELL_GENERAL)
        text_add(out, "%.*g", style->digits ? style->digits : 6, number);
    else if (style->style == CELL_SCIENTIFIC || fabs(number) >= 1e7)
        text_add(out, "%.*e", style->digits, number);
    else if (style->style == CELL_FIXED)
        text_add(out, "%.*f", decimals_needed(number, style->digits), number);
    else
        text_add(out, "%.*f", style->digits, number);
}

static void format_array(text *out, const json_t *array, const column *style)
{
    const bool is_list = json_is_array(json_array_get(array, 0));
    if (json_array_size(array) == 0) {
        text_add(out, "%s", style ? "none" : "");
        return;
    }
    text_add(out, "%s", is_list ? "" : "[");
    for (size_t i = 0; i < json_array_size(array); i++) {
        text_add(out, "%s", i == 0 ? "" : is_list ? " " : ", ");
        cell_format(out, json_array_get(array, i), style);
    }
    text_add(out, "%s", is_list ? "" : "]");
}

void cell_format(text *out, const json_t *value, const column *style)
{
    if (json_is_integer(value))
        text_add(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value) && fabs(json_real_value(value)) < DBL_MAX)
        format_number(out, json_real_value(value), style);
    else if (json_is_string(value))
        text_add(out, "%s", json_string_value(value));
    else if (json_is_true(value))
        text_add(out, "%s", style ? "yes" : "true");
    else if (json_is_false(value))
        text_add(out, "%s", style ? "no" : "false");
    else if (json_is_array(value))
        format_array(out, value, style);
    else if (style)
        text_add(out, "-");
}
