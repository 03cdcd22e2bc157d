/* How far the entries of a matrix were rounded, as far as their digits tell. */
#ifndef SILW_ASSEMBLED_DIGITS_H
#define SILW_ASSEMBLED_DIGITS_H

#include <stdbool.h>

/* Starts as {0}, which stands for doubles. */
typedef struct {
    /* The most that any entry of a text shows; 0 digits for a binary file. Decimals count from the
     * point once the exponent is applied, and so can be negative. */
    int digits, decimals;
    bool is_single; /* every entry is a float32 */
} shown_digits;

typedef enum {
    ENTRY_EXACT,         /* evidently: -2, 0.0625, 0.45, 1e4 */
    ENTRY_PERHAPS_EXACT, /* 39601, or 0.505 in a file of at most four digits */
    ENTRY_ROUNDED,
} entry_exactness;

void digits_merge(shown_digits *self, const shown_digits *other);

entry_exactness digits_exactness(const shown_digits *self, double entry);

/* The most that writing it can have changed an entry. */
double digits_error(const shown_digits *self, double entry);

#endif
