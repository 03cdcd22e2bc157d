/* One command of a report, and so one table or figure. */
#ifndef SILW_REPORT_EXHIBIT_H
#define SILW_REPORT_EXHIBIT_H

#include "questions/result/result.h"

enum { MAX_WORDS = 64 };

typedef struct {
    char name[48];       /* of its files and its anchor */
    char caption[256];   /* plain text */
    const char *reduced; /* how it falls short of the paper's size, or NULL */
    bool draws;
    text line;    /* the command's words, each ended by a NUL */
    size_t shown; /* how much of the line the reader needs; 0 for all */
} exhibit;

#define EXHIBIT_SET(field, ...) snprintf(field, sizeof(field), __VA_ARGS__)

/* Adds words that are split at spaces; and one word, whatever it holds. */
void exhibit_words(exhibit *self, const char *format, ...) __attribute__((format(printf, 2, 3)));
void exhibit_word(exhibit *self, const char *word);

/* Takes out an option and its value, if it is there. */
void exhibit_without(exhibit *self, const char *option_word);

/* Returns their number. They point into the exhibit. */
int exhibit_argv(const char *argv[MAX_WORDS + 1], const exhibit *self);

/* The command as it would be typed. */
void exhibit_command(text *out, const exhibit *self);

/* As a piece of HTML, with the picture inside it. `png` is empty when none could be drawn. */
void exhibit_render(text *out, const exhibit *self, const result *found, const text *png);

#endif
