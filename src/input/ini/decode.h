/* From the bytes of a file to plain text. */
#ifndef SILW_INPUT_INI_DECODE_H
#define SILW_INPUT_INI_DECODE_H

#include "base/arena.h"
#include "input/ini/entry.h"

/* Stands for a thin space between two digits, which may group them or separate two numbers. */
#define NARROW_GAP '~'

/* A new string in which lines end with '\n', every other space is ' ' or NARROW_GAP, and dashes and
 * quotes are their ASCII forms; in the full syntax, mathematical signs are too. UTF-16 and UTF-32
 * are recognised, with or without a byte-order mark. Other bytes pass through, so a comment can be
 * in any code page. */
silw_status decode_text(char **out, arena *memory, const char *bytes, size_t size,
                        file_syntax syntax, fault *why);

typedef struct {
    const char *typed, *plain; /* NULL ends a table */
} spelling;

/* The spelling that `*at` starts with, which it moves past; or NULL. */
const spelling *spelling_match(const char **at, const spelling *table);

/* Writes the plain form with no zero byte, and returns its end. */
char *spelling_put(char *out, const spelling *found);

#endif
