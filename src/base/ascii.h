/* Characters and names, whatever the locale. */
#ifndef SILW_BASE_ASCII_H
#define SILW_BASE_ASCII_H

#include <stdbool.h>
#include <string.h>

#define DIGITS  "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { NAME_SIZE = 40 };

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char lower_case(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c)
{
    return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

/* The first `length` characters of `text` in lower case, without those in `ignored`; cut to fit. */
static inline void text_fold(char out[NAME_SIZE], const char *text, size_t length,
                             const char *ignored)
{
    int used = 0;
    for (size_t k = 0; k < length && used + 1 < NAME_SIZE; k++)
        if (!strchr(ignored, text[k]))
            out[used++] = lower_case(text[k]);
    out[used] = '\0';
}

/* What does not count in a name that a user made up, and in one of silw's own. */
#define IGNORED_IN_LABEL " \n-_'\""
#define IGNORED_IN_NAME  IGNORED_IN_LABEL "\\$()[]{}"

/* The form in which names are compared: "K_d" and "k(d)" are both "kd". */
static inline void name_fold(char out[NAME_SIZE], const char *name)
{
    text_fold(out, name, strlen(name), IGNORED_IN_NAME);
}

#endif
