/* The value of a key, as numbers or as a name. An absent key leaves the outputs alone. Reading a
 * value changes its text, so each is read once. */
#ifndef SILW_INPUT_INI_VALUE_H
#define SILW_INPUT_INI_VALUE_H

#include "input/ini/entry.h"
#include "scheme/rounding/rounding.h"

#include <flint/fmpz_poly_q.h>

/* Products of a few weights must stay within the range of a double. */
#define MAX_WEIGHT 1e100

/* Exact values, each with how it was typed, for rounding_allowances. */
typedef struct {
    typed_list typed; /* the caller's room, initialised to zeros; the count starts at 0 */
    int capacity;
    bool may_be_single;            /* one number alone makes sense, so "1,5" could be one */
    int believed;                  /* as in typed_form */
    fmpz_poly_q_struct *functions; /* room for the entries as functions of ca; NULL refuses ca */
    /* What the reader found: ca, an irrational root, and two things that may be misread. */
    bool varies, has_roots;
    bool joined_sign;                /* "1 - 2" was taken for one number */
    char doubtful_groups[NAME_SIZE]; /* "0.125 75" was taken for two; or "" */
} number_list;

/* The key must be present. */
silw_status list_read(number_list *list, const entry *from, fault *why);

/* From `least` to `most` doubles, which brackets may group into points. `count` may be NULL. */
silw_status entry_coordinates(double *out, int *count, const entry *from, int least, int most,
                              fault *why);

silw_status entry_integer(int *out, const entry *from, int lo, int hi, fault *why);

/* Sets `rounded_line` if the double does not stand for exactly what was typed. */
silw_status entry_number(double *out, int *rounded_line, const entry *from, fault *why);

/* The value without the quotes or brackets round it. The key must be present. */
const char *entry_name(const entry *from);

/* The line of a place in the value. */
int entry_line_at(const entry *from, const char *at);

/* Whether it is 0, or within the limits of size. */
bool value_is_in_range(const fmpq_t value);

#endif
