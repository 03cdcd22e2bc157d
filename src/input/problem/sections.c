#include "input/problem/sections.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include <silw/number.h>
#include <silw/problem.h>

/* A key for each side of the largest polygon, and a few more. */
enum { MAX_SECTIONS = 4 * SILW_MAX_SHAPES, MAX_KEYS = SILW_MAX_VERTICES + 16 };

static const char separators[] = " \n,()[]{}\"'";

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

void fold_name(char out[WORD_SIZE], const char *text, int length)
{
    int used = 0;
    for (int k = 0; k < length && used + 1 < WORD_SIZE; k++)
        if (!strchr(" \n-_'\"", text[k]))
            out[used++] = (char)(is_letter(text[k]) ? text[k] | 0x20 : text[k]);
    out[used] = '\0';
}

bool next_word(char out[WORD_SIZE], const char **text)
{
    const char *start = *text + strspn(*text, " \n,'\"");
    *text = start + strcspn(start, " \n,'\"");
    fold_name(out, start, (int)(*text - start));
    return *start;
}

/* "0 0; 1 0; 1 1" would lose all but its first point. */
static bool hides_numbers(const char *line, const char *comment)
{
    const size_t length = strcspn(comment, "#\n");
    return *comment == ';' && line + strspn(line, " ") < comment &&
           strspn(comment, "0123456789+-./,;eEdD ()[]{}") >= length &&
           strcspn(comment, "0123456789") < length;
}

/* In place. Lines keep their numbers. */
static silw_status strip_comments(source *self, int *lines)
{
    char *out = self->plain;
    *lines = 1;
    for (const char *line = self->plain; *line; ++*lines) {
        const char *comment = line + strcspn(line, ";#\n"),
                   *stop = comment + strcspn(comment, "\n");
        if (hides_numbers(line, comment))
            return REJECT(
                self, *lines,
                "';' starts a comment, but numbers follow it; separate numbers with spaces "
                "or commas, or start the comment with '#'");
        line += strspn(line, " ");
        while (comment > line && comment[-1] == ' ')
            comment--;
        for (; line < comment; line++) {
            if (*line < ' ' || *line > '~')
                return REJECT(self, *lines,
                              "outside comments the text must be ASCII, and the byte "
                              "0x%02X is not",
                              (unsigned char)*line);
            *out++ = *line;
        }
        line = stop + (*stop == '\n');
        if (*stop)
            *out++ = '\n';
    }
    *out = '\0';
    return SILW_OK;
}

static silw_status open_section(source *self, setting *next, const char *line, int length,
                                int number)
{
    if (line[length - 1] != ']')
        return REJECT(self, number, "a section's name stands alone in brackets, as in [flow]");
    if (self->count == MAX_SECTIONS)
        return REJECT_AS(SILW_ELIMIT, self, number, "the limit is %d sections", MAX_SECTIONS);
    section *s = &self->sections[self->count++];
    const char *kind = line + 1 + strspn(line + 1, " "), *name = kind + strcspn(kind, " :.]");
    *s = (section){.line = number, .settings = next};
    fold_name(s->kind, kind, (int)(name - kind));
    name += strspn(name, " :.");
    const int name_length = (int)(line + length - 1 - name);
    fold_name(s->name, name, name_length);
    if (name_length >= WORD_SIZE)
        return REJECT_AS(SILW_ELIMIT, self, number, "a name has at most %d characters",
                         WORD_SIZE - 1);
    return SILW_OK;
}

static silw_status split_lines(source *self)
{
    setting *next = self->settings;
    char *open_end = NULL; /* of the last value, if it may go on */
    int number = 1;
    for (char *line = self->pieces, *stop; *line; line = stop, number++) {
        const int length = (int)strcspn(line, "\n"), mark = (int)strcspn(line, "=:\n");
        stop = line + length + (line[length] == '\n');
        if (!length)
            continue;
        if (*line == '[' && is_letter(line[1 + strspn(line + 1, " ")])) {
            SILW_TRY(open_section(self, next, line, length, number));
            open_end = NULL;
            continue;
        }
        if (mark == length && (!open_end || is_letter(*line)))
            return REJECT(self, number, "this line is not 'key = value', a [section] or a comment");
        if (!self->count)
            return REJECT(self, number, "a key needs a section above it, such as [flow]");
        if (mark == length) {
            *open_end = '\n';
        } else if (++self->sections[self->count - 1].count > MAX_KEYS) {
            return REJECT_AS(SILW_ELIMIT, self, number, "a section has at most %d keys", MAX_KEYS);
        } else {
            *next = (setting){.line = number, .value = line + mark + 1};
            fold_name(next++->name, line, mark);
        }
        open_end = line + length;
        *open_end = '\0';
    }
    return SILW_OK;
}

silw_status source_split(source *out, char *text)
{
    int lines;
    out->plain = text;
    SILW_TRY(strip_comments(out, &lines));
    out->pieces = strdup(text);
    out->sections = calloc(MAX_SECTIONS, sizeof(section));
    out->settings = calloc((size_t)lines, sizeof(setting));
    if (!out->pieces || !out->sections || !out->settings)
        return REJECT_AS(SILW_ENOMEM, out, 0, "out of memory");
    return split_lines(out);
}

void source_clear(source *self)
{
    free(self->plain);
    free(self->pieces);
    free(self->sections);
    free(self->settings);
}

const setting *section_find(const section *self, const char *name)
{
    for (setting *s = self->settings; s < self->settings + self->count; s++) {
        if (strcmp(s->name, name) == 0) {
            s->used = true;
            return s;
        }
    }
    return NULL;
}

silw_status section_finish(source *file, const section *self, const char *choices)
{
    for (const setting *s = self->settings; s < self->settings + self->count; s++) {
        if (s->used)
            continue;
        for (const setting *earlier = self->settings; earlier < s; earlier++)
            if (strcmp(earlier->name, s->name) == 0)
                return REJECT(file, s->line, "'%s' is repeated; it was given on line %d", s->name,
                              earlier->line);
        return REJECT(file, s->line, "this [%s] has no key '%s'; choose from %s", self->kind,
                      s->name, choices);
    }
    return SILW_OK;
}

/* Where some commas stand between digits and something else parts numbers too, "0,5 1,5" could be
 * two numbers or four. A decimal point, or brackets round each point, settle it. */
static bool may_have_decimal_commas(const char *value, int most)
{
    bool tight = false, loose = false;
    const char *first = value + strspn(value, separators);
    if (strpbrk(value, "."))
        return false;
    for (const char *c = first + strcspn(first, separators); *c;) {
        const size_t gap = strspn(c, separators);
        if (gap == 1 && *c == ',' && isdigit((unsigned char)c[-1]) && isdigit((unsigned char)c[1]))
            tight = true;
        else if (c[gap] && strcspn(c, "()[]{}") >= gap)
            loose = true;
        c += gap + strcspn(c + gap, separators);
    }
    return tight && (loose || most == 1);
}

silw_status setting_numbers(double *out, int *count, source *file, const setting *from, int least,
                            int most)
{
    if (!from)
        return SILW_OK;
    if (may_have_decimal_commas(from->value, most))
        return REJECT(file, from->line,
                      "a comma in '%s' may be a decimal one; write 0.5 for a half, and put a space "
                      "after a comma that separates",
                      from->name);
    int found = 0, line = from->line;
    for (const char *c = from->value; *c;) {
        const size_t length = strcspn(c, separators);
        if (!length) {
            line += *c++ == '\n';
            continue;
        }
        char number[SILW_MAX_NUMBER_LENGTH + 2] = "";
        double value;
        memcpy(number, c, length < sizeof number ? length : sizeof number - 1);
        const silw_status status = silw_number_parse(&value, NULL, number, &file->error);
        if (status != SILW_OK) {
            file->line = line;
            return status;
        }
        if (found < most)
            out[found] = value;
        found++;
        c += length;
    }
    if (count)
        *count = found;
    if (found >= least && found <= most)
        return SILW_OK;
    if (least == most)
        return REJECT(file, from->line, "'%s' takes %d number%s, not %d", from->name, most,
                      most == 1 ? "" : "s", found);
    return REJECT_AS(found > most ? SILW_ELIMIT : SILW_EFORMAT, file, from->line,
                     "'%s' takes %d to %d numbers, not %d", from->name, least, most, found);
}
