/* Growing text, and the escapes that keep a user's words plain text in each output language. */
#ifndef SILW_QUESTIONS_RESULT_TEXT_H
#define SILW_QUESTIONS_RESULT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <silw/status.h>

#define NO_MEMORY(error) SILW_FAIL(error, SILW_ENOMEM, "out of memory")

/* Starts as {0}. Bytes may be added too. */
typedef struct {
    char *data;
    size_t length, capacity;
    bool failed;    /* memory ran out, and something was not added */
    bool is_unread; /* nobody will read it, so text_add spares the formatting */
} text;

void text_add(text *self, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_add_bytes(text *self, const char *bytes, size_t count);
/* Binary, with the highest byte first: the lowest `size` bytes of `bits`, and a double. */
void text_add_big_endian(text *self, uint64_t bits, int size);
void text_add_double(text *self, double value);
/* The fewest digits that read back as `value`. */
void text_add_number(text *self, double value);
/* Never NULL. */
const char *text_string(const text *self);
void text_clear(text *self);

/* Short text, returned by value so that it can be an argument. What does not fit is cut. */
typedef struct {
    char words[256];
} phrase;
phrase phrase_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Adds an item to a list with commas. */
void text_add_item(text *list, const char *item);
/* Fails with SILW_EDOMAIN and a message that may show `list`, which it then clears. */
#define REFUSE_WITH_LIST(list, error, ...)                                                         \
    (silw_error_set(error, SILW_EDOMAIN, __VA_ARGS__), text_clear(list), SILW_EDOMAIN)

typedef enum {
    ESCAPE_PLAIN, /* valid UTF-8 with no control character, as all the others are too */
    ESCAPE_CSV,
    ESCAPE_LATEX,
    ESCAPE_MARKDOWN,
    ESCAPE_HTML,
    ESCAPE_GNUPLOT, /* with its quotes; print it `noenhanced` */
    ESCAPE_SHELL,   /* one word of a command that is shown to the user */
} escape;

void text_add_escaped(text *self, escape language, const char *words);

/* The same for the program's own prose, whose symbols (alpha, C_a, k_d) are set as mathematics. Not
 * for a user's words, which must stay as typed. */
void typeset(text *out, escape language, const char *words);

#endif
