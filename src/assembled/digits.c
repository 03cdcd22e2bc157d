#include "assembled/digits.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SIMPLE_FACTOR = 100, /* an exact entry is a smaller whole number, times powers of 2 and 5 */
    SIMPLE_DIGITS = 12,
    SHORT_BITS = 20, /* a rounded float32 seldom has so few */
    FEW_DIGITS = 4,  /* as people type them */
};

void digits_merge(shown_digits *self, const shown_digits *other)
{
    if (other->digits && (!self->digits || other->decimals > self->decimals))
        self->decimals = other->decimals;
    if (other->digits > self->digits)
        self->digits = other->digits;
}

static bool is_simple(double size)
{
    char typed[32];
    snprintf(typed, sizeof typed, "%.*e", SIMPLE_DIGITS - 1, size);
    if (strtod(typed, NULL) != size)
        return false;
    int64_t factor = 0;
    for (const char *c = typed; *c && *c != 'e'; c++)
        factor = *c >= '0' && *c <= '9' ? 10 * factor + (*c - '0') : factor;
    while (factor && factor % 10 == 0)
        factor /= 10;
    while (factor && factor % 5 == 0)
        factor /= 5;
    /* A power of 2 among the digits counts only in a whole number: 0.128 may be rounded. */
    while (factor && factor % 2 == 0 && size == floor(size))
        factor /= 2;
    return factor < SIMPLE_FACTOR;
}

entry_exactness digits_exactness(const shown_digits *self, double entry)
{
    if (is_simple(fabs(entry)))
        return ENTRY_EXACT;
    int exponent;
    const double bits = ldexp(frexp(entry, &exponent), SHORT_BITS);
    const bool is_short = bits == floor(bits) || (self->digits && entry == floor(entry));
    return is_short || (self->digits && self->digits <= FEW_DIGITS) ? ENTRY_PERHAPS_EXACT
                                                                    : ENTRY_ROUNDED;
}

double digits_error(const shown_digits *self, double entry)
{
    const double binary = fabs(entry) * (self->is_single ? FLT_EPSILON : DBL_EPSILON) / 2;
    if (!self->digits || entry == 0)
        return binary;
    const double last_place = fmax(floor(log10(fabs(entry))) + 1 - self->digits, -self->decimals);
    return fmax(binary, pow(10, last_place) / 2);
}
