/* A problem file as sections of keys, and their values as numbers and words.
 *
 * inih is not used: it cuts a line at 200 characters, which a polygon passes, and says nothing of a
 * section that has no key. */
#ifndef SILW_INPUT_PROBLEM_SECTIONS_H
#define SILW_INPUT_PROBLEM_SECTIONS_H

#include <stdbool.h>

#include <silw/status.h>

enum { WORD_SIZE = 40 };

/* Names are folded: in lower case, without spaces, hyphens and underscores. */
typedef struct {
    int line;
    char name[WORD_SIZE];
    const char *value; /* with a line break for each line that it goes on for */
    bool used;
} setting;

/* [kind name] */
typedef struct {
    int line;
    char kind[WORD_SIZE], name[WORD_SIZE];
    setting *settings;
    int count;
} section;

typedef struct {
    char *plain;  /* the text without its comments, in ASCII */
    char *pieces; /* a copy, cut into the values */
    section *sections;
    int count;
    setting *settings;
    /* Why the file is refused, and where; line 0 for the file as a whole. */
    silw_error error;
    int line;
} source;

/* return REJECT(file, line, "...", ...); */
#define REJECT_AS(status, file, at, ...)                                                           \
    ((file)->line = (at), SILW_FAIL(&(file)->error, status, __VA_ARGS__))
#define REJECT(file, at, ...) REJECT_AS(SILW_EFORMAT, file, at, __VA_ARGS__)

/* Takes over the decoded `text`. Clear `out` whatever the status. */
silw_status source_split(source *out, char *text);
void source_clear(source *self);

/* The key with this folded name, which then counts as used; or NULL. */
const setting *section_find(const section *self, const char *name);

/* Fails at the first key that is repeated or has not been used. */
silw_status section_finish(source *file, const section *self, const char *choices);

/* From `least` to `most` numbers. `count` may be NULL. An absent key leaves the outputs alone. */
silw_status setting_numbers(double *out, int *count, source *file, const setting *from, int least,
                            int most);

/* The next word at `*text`, folded, and moves past it. False at the end. */
bool next_word(char out[WORD_SIZE], const char **text);

/* The whole of `text`, folded. */
void fold_name(char out[WORD_SIZE], const char *text, int length);

#endif
