/* The value of a key, as numbers or as a name. An absent key leaves the outputs alone. Reading a
 * value changes its text, so each is read once. */
#ifndef SILW_INPUT_INI_VALUE_H
#define SILW_INPUT_INI_VALUE_H

#include "input/scheme/reading.h"

#include <flint/fmpz_poly_q.h>

/* Products of a few weights must stay within the range of a double. */
#define MAX_WEIGHT 1e100

/* Exact values, each with how it was typed, for meant_allowances. */
typedef struct {
    typed_list typed; /* the caller's room, initialised to zeros; the count starts at 0 */
    int capacity;
    bool may_be_single;            /* one number alone makes sense, so "1,5" could be one */
    fmpz_poly_q_struct *functions; /* these two are the reader's own */
    bool varies;
} number_list;

silw_status entry_list(number_list *list, silw_reading *reading, const entry *from, fault *why);

/* The same for entries that may be quotients of polynomials in ca: `out` gets their numerators over
 * one `denominator`. Both are initialised, and `out` has the list's capacity. Unless the list then
 * `varies`, it holds the numbers too. */
silw_status entry_quotients(fmpq_poly_struct *out, fmpq_poly_t denominator, number_list *list,
                            silw_reading *reading, const entry *from, fault *why);

/* Fails if numerators, or their common denominator, are past the limits of degree and size. */
silw_status entry_check_quotients(const fmpq_poly_struct *numerators, int count,
                                  const fmpq_poly_t denominator, const entry *from, fault *why);

silw_status entry_integer(int *out, const entry *from, int lo, int hi, fault *why);

/* Sets `rounded_line` if the double does not stand for exactly what was typed. */
silw_status entry_number(double *out, int *rounded_line, const entry *from, fault *why);

/* The value without the quotes or brackets round it. The key must be present. */
const char *entry_name(const entry *from);

/* Whether it is 0, or within the limits of size. */
bool value_is_in_range(const fmpq_t value);

#endif
