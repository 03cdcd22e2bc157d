#include "questions/result/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool reserve(text *self, size_t more)
{
    if (self->data && self->length + more < self->capacity)
        return true;
    const size_t capacity = 2 * (self->length + more) + 64;
    char *data = realloc(self->data, capacity);
    self->failed |= !data;
    if (data)
        *self = (text){data, self->length, capacity, self->failed, self->is_unread};
    return data != NULL;
}

void text_add(text *self, const char *format, ...)
{
    if (self->is_unread)
        return;
    va_list values, again;
    va_start(values, format);
    va_copy(again, values);
    char line[256]; /* most pieces fit, and are formatted only once */
    const int length = vsnprintf(line, sizeof line, format, values);
    if (length > 0 && (size_t)length < sizeof line)
        text_add_bytes(self, line, (size_t)length);
    else if (length > 0 && reserve(self, (size_t)length))
        self->length +=
            (size_t)vsnprintf(self->data + self->length, (size_t)length + 1, format, again);
    va_end(again);
    va_end(values);
}

void text_add_bytes(text *self, const char *bytes, size_t count)
{
    if (!bytes || !reserve(self, count))
        return;
    memcpy(self->data + self->length, bytes, count);
    self->length += count;
    self->data[self->length] = '\0';
}

void text_add_big_endian(text *self, uint64_t bits, int size)
{
    char bytes[sizeof bits];
    for (int i = 0; i < size; i++)
        bytes[i] = (char)(bits >> 8 * (size - 1 - i));
    text_add_bytes(self, bytes, (size_t)size);
}

void text_add_double(text *self, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    text_add_big_endian(self, bits, sizeof bits);
}

void text_add_number(text *self, double value)
{
    char digits[32];
    for (int count = 15; count <= 17; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    text_add_bytes(self, digits, strlen(digits));
}

phrase phrase_of(const char *format, ...)
{
    phrase out;
    va_list values;
    va_start(values, format);
    vsnprintf(out.words, sizeof out.words, format, values);
    va_end(values);
    return out;
}

void text_add_item(text *list, const char *item)
{
    text_add(list, "%s%s", list->length ? ", " : "", item);
}

const char *text_string(const text *self)
{
    return self->data ? self->data : "";
}

void text_clear(text *self)
{
    free(self->data);
    *self = (text){0};
}

/* The length of the UTF-8 character at `c`; 0 for a malformed one or a control character. */
static size_t character_length(const char *start)
{
    const unsigned char *c = (const unsigned char *)start;
    if (c[0] < 0x80)
        return c[0] >= ' ' && c[0] != 0x7f;
    const size_t length = c[0] < 0xc2 || c[0] > 0xf4 ? 0 : c[0] < 0xe0 ? 2 : c[0] < 0xf0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if ((c[i] & 0xc0) != 0x80)
            return 0;
    const bool barred = ((c[0] == 0xc2 || c[0] == 0xe0) && c[1] < 0xa0) ||
                        (c[0] == 0xed && c[1] >= 0xa0) || (c[0] == 0xf0 && c[1] < 0x90) ||
                        (c[0] == 0xf4 && c[1] >= 0x90);
    return barred ? 0 : length;
}

static const char *const replacements[ESCAPE_SHELL + 1][128] = {
    [ESCAPE_CSV] = {['"'] = "\"\""},
    [ESCAPE_LATEX] = {['\\'] = "\\textbackslash{}",
                      ['{'] = "\\{",
                      ['}'] = "\\}",
                      ['$'] = "\\$",
                      ['&'] = "\\&",
                      ['#'] = "\\#",
                      ['%'] = "\\%",
                      ['_'] = "\\_",
                      ['^'] = "\\textasciicircum{}",
                      ['~'] = "\\textasciitilde{}",
                      ['<'] = "\\textless{}",
                      ['>'] = "\\textgreater{}",
                      ['|'] = "\\textbar{}",
                      ['`'] = "\\textasciigrave{}",
                      ['\''] = "\\textquotesingle{}",
                      ['"'] = "\\texttt{\\char34}",
                      ['['] = "{[}"},
    [ESCAPE_MARKDOWN] = {['\\'] = "\\\\",
                         ['`'] = "\\`",
                         ['*'] = "\\*",
                         ['_'] = "\\_",
                         ['|'] = "\\|",
                         ['$'] = "\\$",
                         ['['] = "\\[",
                         ['~'] = "\\~",
                         ['<'] = "&lt;",
                         ['&'] = "&amp;"},
    [ESCAPE_HTML] =
        {['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;", ['\''] = "&#39;"},
    /* Inside single quotes gnuplot leaves backticks and macros alone, but it reads a backslash
     * before a quote in two ways, and as the start of an escape on some terminals. So a backslash
     * is shown by a look-alike. */
    [ESCAPE_GNUPLOT] = {['\''] = "''", ['\\'] = "\u2216"},
    [ESCAPE_SHELL] = {['\''] = "'\\''"},
};

static bool is_shell_word(const char *words)
{
    const char *safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.,:/=+";
    return *words && !words[strspn(words, safe)];
}

/* A spreadsheet would run it. Signed numbers and fractions are left as they are. */
static bool is_formula(const char *words)
{
    return *words && strchr("=@+-", *words) && words[strspn(words, "+-0123456789./eE")];
}

void text_add_escaped(text *self, escape language, const char *words)
{
    const char *quote = "";
    if (language == ESCAPE_GNUPLOT || (language == ESCAPE_SHELL && !is_shell_word(words)))
        quote = "'";
    else if (language == ESCAPE_CSV && strpbrk(words, ",\";"))
        quote = "\"";
    text_add(self, "%s%s", quote, language == ESCAPE_CSV && is_formula(words) ? "'" : "");
    while (*words) {
        const size_t length = character_length(words);
        const char *instead = length == 0   ? "?"
                              : length == 1 ? replacements[language][(unsigned char)*words]
                                            : NULL;
        text_add_bytes(self, instead ? instead : words, instead ? strlen(instead) : length);
        words += length ? length : 1;
    }
    text_add(self, "%s", quote);
}
