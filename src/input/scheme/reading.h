/* What the sections of a file fill in: the scheme, the moves and the warnings. */
#ifndef SILW_INPUT_SCHEME_READING_H
#define SILW_INPUT_SCHEME_READING_H

#include <silw/assembly.h>
#include <silw/model.h>
#include <silw/scheme_file.h>

#include "input/ini/value.h"
#include "input/scheme/keys.h"

typedef struct remark remark;

struct silw_reading {
    silw_scheme_file file;
    silw_model *equation; /* NULL unless the file names or implies one */
    bool as_typed, has_roots;
    silw_part part; /* that is being read */
    int believed;   /* its key 'digits', or 0 */
    remark *moves, *warnings;
};

enum { MIN_BELIEVED_DIGITS = 3, MAX_BELIEVED_DIGITS = 30 };

/* As silw_reading_parse, or with no bytes silw_reading_create. `chosen`, which may be NULL, is what
 * the caller will apply to the file's equation. Its name stands in for one that the file lacks, and
 * the keys that it overrides are not read. */
silw_status reading_create_for(silw_reading **out, const silw_scheme_text *from, unsigned flags,
                               const silw_model_choices *chosen, silw_error *error);

/* The end of a refusal for a miss of `defect`: what to do if it comes from rounding, or nothing. */
typedef struct {
    char text[SILW_MESSAGE_SIZE / 2];
} rounding_advice;
rounding_advice reading_advise(const silw_reading *reading, double defect);

/* `wanted`, or none if the file is read as typed. */
leeway reading_leeway(const silw_reading *reading, leeway wanted);

/* Records that the numbers of a key went from `typed` to `used`, if they did. The sentence is
 * "<what> moved by up to <size> <purpose>". */
typedef struct {
    const entry *from;
    const fmpq *typed, *used;
    int count;
    char what[SILW_MESSAGE_SIZE / 4], purpose[SILW_MESSAGE_SIZE / 4];
} move;
silw_status reading_move(silw_reading *reading, const move *made, fault *why);

silw_status reading_warn(silw_reading *reading, const entry *from, fault *why, const char *format,
                         ...) __attribute__((format(printf, 4, 5)));

/* Warns that `order` is nearly met, and by how much its condition is missed. */
silw_status reading_warn_of_order(silw_reading *reading, const entry *from, int order,
                                  const char *quantity, const fmpq_t found, const fmpq_t wanted,
                                  fault *why);

/* Fails unless `found` is `wanted`: "<what> <found>, not <wanted>", and what to do about it. */
silw_status reading_require(const silw_reading *reading, const entry *from, const char *what,
                            const fmpq_t found, int wanted, const char *advice, fault *why);

/* list_read, with its doubts as warnings. An absent key leaves the list alone. */
silw_status entry_list(number_list *list, silw_reading *reading, const entry *from, fault *why);

/* The same for entries that may be quotients of polynomials in ca: `out` gets their numerators over
 * one `denominator`. Both are initialised, and `out` has the list's capacity. Unless the list then
 * `varies`, it holds the numbers too. */
silw_status entry_quotients(fmpq_poly_struct *out, fmpq_poly_t denominator, number_list *list,
                            silw_reading *reading, const entry *from, fault *why);

/* Fails if numerators, or their common denominator, are past the limits of degree and size. */
silw_status entry_check_quotients(const fmpq_poly_struct *numerators, int count,
                                  const fmpq_poly_t denominator, const entry *from, fault *why);

#endif
