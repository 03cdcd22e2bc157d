#include "report/exhibit.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "questions/result/writer.h"

void exhibit_word(exhibit *self, const char *word)
{
    text_add_bytes(&self->line, word, strlen(word) + 1);
}

void exhibit_words(exhibit *self, const char *format, ...)
{
    char words[256], *rest = NULL;
    va_list values;
    va_start(values, format);
    vsnprintf(words, sizeof words, format, values);
    va_end(values);
    for (const char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        exhibit_word(self, word);
}

int exhibit_argv(const char *argv[MAX_WORDS + 1], const exhibit *self)
{
    int count = 0;
    for (size_t at = 0; at < self->line.length && count < MAX_WORDS;
         at += strlen(argv[count++]) + 1)
        argv[count] = self->line.data + at;
    argv[count] = NULL;
    return count;
}

void exhibit_without(exhibit *self, const char *option_word)
{
    const char *argv[MAX_WORDS + 1];
    text old = self->line;
    const int count = exhibit_argv(argv, self);
    self->line = (text){0};
    for (int i = 0; i < count; i++)
        if (strcmp(argv[i], option_word) == 0)
            i++;
        else
            exhibit_word(self, argv[i]);
    text_clear(&old);
}

void exhibit_command(text *out, const exhibit *self)
{
    const char *argv[MAX_WORDS + 1];
    text_add(out, "silw");
    const int count = exhibit_argv(argv, self);
    for (int i = 0; i < count && (!self->shown || argv[i] < self->line.data + self->shown); i++) {
        text_add(out, " ");
        text_add_escaped(out, ESCAPE_SHELL, argv[i]);
    }
    if (self->draws)
        text_add(out, " --plot %s.png", self->name);
}

static void add_base64(text *out, const text *bytes)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < bytes->length; at += 3) {
        const size_t count = bytes->length - at < 3 ? bytes->length - at : 3;
        unsigned group = 0;
        for (size_t i = 0; i < count; i++)
            group |= (unsigned)(unsigned char)bytes->data[at + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            text_add_bytes(out, i <= count ? digits + (group >> (18 - 6 * i) & 63) : "=", 1);
    }
}

static void add_element(text *out, const char *open, const char *words, const char *close)
{
    text_add(out, "%s", open);
    text_add_escaped(out, ESCAPE_HTML, words);
    text_add(out, "%s", close);
}

void exhibit_render(text *out, const exhibit *self, const result *found, const text *png)
{
    const bool is_wide = !self->draws || found->figure.width > 7.5;
    text_add(out, "<figure id=\"%s\"%s>\n", self->name, is_wide ? " class=\"wide\"" : "");
    text_add(out, "<figcaption>");
    typeset(out, ESCAPE_HTML, self->caption);
    text_add(out, "</figcaption>\n");
    if (self->reduced)
        add_element(out, "<p class=\"reduced\">Reduced: ", self->reduced, "</p>\n");
    if (png->length) {
        add_element(out, "<img alt=\"", self->caption, "\" src=\"data:image/png;base64,");
        add_base64(out, png);
        text_add(out, "\">\n");
    } else if (self->draws) {
        text_add(out, "<p class=\"reduced\">No picture: gnuplot was not found.</p>\n");
    }
    writer_render(out, found, "html", NULL);
    text command = {0};
    exhibit_command(&command, self);
    add_element(out, "<p class=\"source\"><code>", text_string(&command), "</code>");
    text_clear(&command);
    text_add(out, " <a href=\"%s.csv\">CSV</a>", self->name);
    if (self->draws)
        text_add(out, " <a href=\"%s.gp\">gnuplot script</a>", self->name);
    text_add(out, "</p>\n</figure>\n");
}
