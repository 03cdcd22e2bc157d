/* Numbers and lines in the text of a matrix. The text ends with a zero byte. */
#ifndef SILW_INPUT_MATRIX_SCAN_H
#define SILW_INPUT_MATRIX_SCAN_H

#include "input/matrix/formats.h"

static inline bool scan_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool scan_ends_line(char c)
{
    return c == '\n' || c == '\r' || c == '\0';
}

static inline const char *scan_blanks(const char *at)
{
    while (*at == ' ' || *at == '\t')
        at++;
    return at;
}

/* A decimal number with the mark `point`, or a full stop. Its exponent may have a D, as in Fortran.
 * Returns where it ends, or NULL if there is none. Its digits are noted in `shown`. */
const char *scan_real(double *out, shown_digits *shown, const char *at, char point);

/* Goes to the start of the next line. */
void scan_next_line(matrix_source *self);

/* Passes over empty lines, and comments from # or %. Returns false at the end of the text. */
bool scan_to_content(matrix_source *self);

/* Fails, saying that the word at `at` is not `wanted`. */
silw_status scan_refuse(const char *at, const char *wanted, silw_error *error);

#endif
