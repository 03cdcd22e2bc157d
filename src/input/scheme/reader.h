/* The state of reading a scheme file: the scheme so far, the numbers that were moved, and the
 * warnings. Once the file is read, it is the public silw_reading. */
#ifndef SILW_INPUT_SCHEME_READER_H
#define SILW_INPUT_SCHEME_READER_H

#include <silw/assembly.h>
#include <silw/model.h>
#include <silw/scheme_file.h>

#include "input/ini/value.h"
#include "input/scheme/keys.h"
#include "scheme/scheme.h"

typedef struct remark remark;
typedef struct scratch scratch;

struct silw_reading {
    silw_scheme_file file;
    silw_model *equation; /* NULL unless the file names or implies one */
    bool as_typed, has_roots;
    /* The condition gives u_x - B u. Rows hold B in how far they are from keeping constants, which
     * may look like rounding; so they stand as typed. */
    bool has_mixed_datum;
    silw_part part; /* that is being read */
    int believed;   /* its key 'digits', or 0 */
    remark *moves, *warnings;
    scratch *scratch;
};

enum { MIN_BELIEVED_DIGITS = 3, MAX_BELIEVED_DIGITS = 30 };

/* As silw_reading_parse, or with no bytes silw_reading_create. `chosen` is what
 * the caller will apply to the file's equation. Its name stands in for one that the file lacks, and
 * the keys that it overrides are not read. */
silw_status reading_create_for(silw_reading **out, const silw_scheme_text *from, unsigned flags,
                               const model_request *chosen, silw_error *error);

/* Room that lasts until reader_free_scratch, at the end of the file: zeros; a copy; an empty list,
 * which may be one number alone; and such a list whose entries may be quotients in ca. */
fmpq *reader_numbers(silw_reading *reader, int count);
fmpq *reader_copy(silw_reading *reader, const fmpq *values, int count);
number_list reader_list(silw_reading *reader, int capacity);
number_list reader_quotients(silw_reading *reader, int capacity);
void reader_free_scratch(silw_reading *reader);

/* Whether rows and stencils give u_xx, in an equation that has no u_x. */
static inline bool reader_is_diffusion(const silw_reading *reader)
{
    return !model_or_advection(reader->equation)->kind->has_convection;
}

/* The number of keys up to the last that is present, of an array such as keys->ghost. */
#define KEYS_GIVEN(keys) keys_given(keys, (int)(sizeof(keys) / sizeof *(keys)))
int keys_given(const entry *keys, int count);

/* The end of a refusal for a miss of `defect`: what to do if it comes from rounding, or nothing. */
typedef struct {
    char text[SILW_MESSAGE_SIZE / 2];
} rounding_advice;
rounding_advice reader_advise(const silw_reading *reader, double defect);

/* `wanted`, or none if the file is read as typed. */
leeway reader_leeway(const silw_reading *reader, leeway wanted);

/* Records that the numbers of a key went from `typed` to `used`, if they did. The sentence is
 * "<what> moved by up to <size> <format ...>". */
typedef struct {
    const entry *from;
    const fmpq *typed, *used;
    int count;
    const char *what;
} move;
silw_status reader_move(silw_reading *reader, move made, fault *why, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

silw_status reader_warn(silw_reading *reader, const entry *from, fault *why, const char *format,
                        ...) __attribute__((format(printf, 4, 5)));

/* Warns that `order` is nearly met, and by how much its condition is missed. */
silw_status reader_warn_of_order(silw_reading *reader, const entry *from, int order,
                                 const char *quantity, const fmpq_t found, const fmpq_t wanted,
                                 fault *why);

/* Fails unless `found` is `wanted`: "<what> <found>, not <wanted>", and what to do about it. */
silw_status reader_require(const silw_reading *reader, const entry *from, const char *what,
                           const fmpq_t found, int wanted, const char *advice, fault *why);

/* list_read, with its doubts as warnings. An absent key leaves the list alone. */
silw_status entry_list(number_list *list, silw_reading *reader, const entry *from, fault *why);

/* Cuts the rows short, or ends them in zeros. */
void set_columns(poly_matrix *matrix, int columns);

/* Writes the entries of a list from reader_quotients as numerators over one denominator. */
silw_status quotients_split(fmpq_poly_struct *out, fmpq_poly_t common, const number_list *list,
                            const entry *from, fault *why);

/* Fails if numerators, or their common denominator, are past the limits of degree and size. */
silw_status entry_check_quotients(const fmpq_poly_struct *numerators, int count,
                                  const fmpq_poly_t denominator, const entry *from, fault *why);

#endif
