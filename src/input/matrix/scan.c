#include "input/matrix/scan.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEPT_DIGITS = 40,  /* those after them cannot change a double, but for ties */
    EXACT_DIGITS = 15, /* a whole number of so many is a double */
    EXACT_POWER = 22,  /* and so is 10 to this power */
    MOST_PLACES = 100000,
    SHOWN_LENGTH = 40,
};

/* digits times 10^exponent, with no zeros in front */
typedef struct {
    char digits[KEPT_DIGITS + 16];
    int count, exponent;
    bool has_point;
} numeral;

static const char *scan_digits(numeral *out, const char *at, char point)
{
    const char *start = at;
    for (; at - start < MOST_PLACES; at++) {
        if (scan_is_digit(*at)) {
            const bool is_kept = out->count < KEPT_DIGITS;
            if (is_kept && (out->count || *at != '0'))
                out->digits[out->count++] = *at;
            out->exponent += !is_kept - out->has_point;
        } else if ((*at == '.' || *at == point) && !out->has_point) {
            out->has_point = true;
        } else {
            return at - start > out->has_point ? at : NULL;
        }
    }
    return NULL;
}

static const char *scan_exponent(numeral *out, const char *at)
{
    if (*at != 'e' && *at != 'E' && *at != 'd' && *at != 'D')
        return at;
    const char *digit = at + 1 + (at[1] == '+' || at[1] == '-');
    if (!scan_is_digit(*digit))
        return at;
    int power = 0;
    for (; scan_is_digit(*digit); digit++)
        power = power < 2 * MOST_PLACES ? 10 * power + (*digit - '0') : power;
    out->exponent += at[1] == '-' ? -power : power;
    return digit;
}

static void drop_zeros(numeral *self)
{
    for (; self->count && self->digits[self->count - 1] == '0'; self->count--)
        self->exponent++;
}

/* Correctly rounded: one operation on exact doubles, or else strtod. */
static double value_of(numeral *self)
{
    static const double powers[] = {1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    drop_zeros(self);
    if (self->count == 0)
        return 0;
    const int power = abs(self->exponent);
    if (self->count <= EXACT_DIGITS && power <= EXACT_POWER) {
        int64_t whole = 0;
        for (int i = 0; i < self->count; i++)
            whole = 10 * whole + (self->digits[i] - '0');
        return self->exponent < 0 ? (double)whole / powers[power] : (double)whole * powers[power];
    }
    char *next = self->digits + self->count;
    *next++ = 'e';
    *next++ = self->exponent < 0 ? '-' : '+';
    for (int unit = power < 100 ? 10 : 10 * MOST_PLACES; unit; unit /= 10)
        *next++ = (char)('0' + power / unit % 10);
    *next = '\0';
    return strtod(self->digits, NULL);
}

const char *scan_real(double *out, shown_digits *shown, const char *at, char point)
{
    numeral found;
    found.count = found.exponent = 0;
    found.has_point = false;
    const bool is_negative = *at == '-';
    at = scan_digits(&found, at + (is_negative || *at == '+'), point);
    if (!at)
        return NULL;
    at = scan_exponent(&found, at);
    if (!found.has_point)
        drop_zeros(&found);
    if (shown)
        digits_merge(shown, &(shown_digits){.digits = found.count, .decimals = -found.exponent});
    *out = is_negative ? -value_of(&found) : value_of(&found);
    return at;
}

void scan_next_line(matrix_source *self)
{
    while (!scan_ends_line(*self->at))
        self->at++;
    self->at += self->at[0] == '\r' && self->at[1] == '\n';
    self->line += self->at < self->end;
    self->at += self->at < self->end;
}

bool scan_to_content(matrix_source *self)
{
    for (; self->at < self->end; scan_next_line(self)) {
        const char first = *scan_blanks(self->at);
        if (!scan_ends_line(first) && first != '#' && first != '%')
            return true;
    }
    return false;
}

silw_status scan_refuse(const char *at, const char *wanted, silw_error *error)
{
    at = scan_blanks(at);
    if (scan_ends_line(*at))
        return SILW_FAIL(error, SILW_EFORMAT, "the line ends where %s is expected", wanted);
    int length = 1;
    while (length < SHOWN_LENGTH && !strchr(" \t\r\n,;", at[length]))
        length++;
    return SILW_FAIL(error, SILW_EFORMAT, "'%.*s' is not %s", length, at, wanted);
}
