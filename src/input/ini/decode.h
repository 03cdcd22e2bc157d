/* From the bytes of a file to plain text. */
#ifndef SILW_INPUT_INI_DECODE_H
#define SILW_INPUT_INI_DECODE_H

#include <stddef.h>

#include <silw/status.h>

/* A new string in which lines end with '\n', every other space is ' ', and typographic signs are
 * their ASCII forms. A thin space between two digits becomes '~', since it may not end a number.
 * UTF-16 and UTF-32 are recognised, with or without a byte-order mark. Other
 * bytes pass through, so a comment can be in any code page. */
silw_status decode_text(char **out, const char *bytes, size_t size, silw_error *error);

#endif
