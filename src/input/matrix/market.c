/* The Matrix Market exchange format. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "input/matrix/scan.h"

typedef enum { GENERAL, SYMMETRIC, SKEW, HERMITIAN } symmetry;

typedef struct {
    bool is_array, is_complex, is_whole;
    symmetry kind;
    double count; /* of the lines of entries */
    bool has_below, has_above;
} market_header;

/* The next word, as an index in `names`, which end with NULL. */
static silw_status read_word(int *out, matrix_source *self, const char *const *names,
                             const char *wanted, silw_error *error)
{
    self->at = scan_blanks(self->at);
    const size_t length = strcspn(self->at, " \t\r\n");
    for (*out = 0; names[*out]; ++*out)
        if (strlen(names[*out]) == length && strncasecmp(self->at, names[*out], length) == 0) {
            self->at += length;
            return SILW_OK;
        }
    return scan_refuse(self->at, wanted, error);
}

static silw_status read_banner(market_header *out, matrix_source *self, silw_error *error)
{
    static const char *const objects[] = {"matrix", NULL},
                             *const layouts[] = {"coordinate", "array", NULL},
                             *const fields[] = {"complex",          "real", "double", "integer",
                                                "unsigned-integer", NULL},
                             *const symmetries[] = {"general", "symmetric", "skew-symmetric",
                                                    "hermitian", NULL};
    int object, layout, field, kind;
    self->at += strcspn(self->at, " \t\r\n");
    SILW_TRY(read_word(&object, self, objects, "the word matrix", error));
    SILW_TRY(read_word(&layout, self, layouts, "coordinate or array", error));
    SILW_TRY(read_word(&field, self, fields, "a kind of values: real, integer or complex", error));
    SILW_TRY(read_word(&kind, self, symmetries, "general, symmetric, skew-symmetric or hermitian",
                       error));
    *out = (market_header){.is_array = layout,
                           .is_complex = field == 0,
                           .is_whole = strstr(fields[field], "integer") != NULL,
                           .kind = (symmetry)kind};
    scan_next_line(self);
    return SILW_OK;
}

static silw_status read_number(double *out, shown_digits *shown, matrix_source *self,
                               silw_error *error)
{
    const char *end = scan_real(out, shown, scan_blanks(self->at), '.');
    if (!end || !isfinite(*out) || (end == scan_blanks(end) && !scan_ends_line(*end)))
        return scan_refuse(self->at, "a finite number", error);
    self->at = end;
    return SILW_OK;
}

static silw_status read_whole(double *out, matrix_source *self, silw_error *error)
{
    const char *start = self->at;
    SILW_TRY(read_number(out, NULL, self, error));
    return *out >= 0 && *out == floor(*out) ? SILW_OK : scan_refuse(start, "a whole number", error);
}

static silw_status end_line(matrix_source *self, silw_error *error)
{
    self->at = scan_blanks(self->at);
    if (!scan_ends_line(*self->at) && *self->at != '%')
        return scan_refuse(self->at, "expected: the first line announces fewer numbers on a line",
                           error);
    scan_next_line(self);
    return SILW_OK;
}

static silw_status read_sizes(market_header *header, matrix_source *self, silw_error *error)
{
    double rows = 0, columns = 0;
    scan_to_content(self);
    SILW_TRY(read_whole(&rows, self, error));
    SILW_TRY(read_whole(&columns, self, error));
    SILW_TRY(matrix_check_shape(rows, columns, error));
    self->size = (int)rows;
    header->count =
        header->kind == GENERAL ? rows * rows : rows * (rows + (header->kind == SKEW ? -1 : 1)) / 2;
    if (!header->is_array)
        SILW_TRY(read_whole(&header->count, self, error));
    if (!header->is_array && header->count > MATRIX_MAX_ENTRIES)
        return SILW_FAIL(error, SILW_ELIMIT, "the matrix has %.15g entries; the limit is %d",
                         header->count, MATRIX_MAX_ENTRIES);
    return end_line(self, error);
}

static silw_status read_index(int *out, matrix_source *self, const char *name, silw_error *error)
{
    double index = 0;
    SILW_TRY(read_whole(&index, self, error));
    if (index < 1 || index > self->size)
        return SILW_FAIL(error, SILW_EFORMAT, "there is no %s %.15g: they count from 1 to %d", name,
                         index, self->size);
    *out = (int)index - 1;
    return SILW_OK;
}

static silw_status read_entry(market_header *header, matrix_source *self, int row, int column,
                              silw_error *error)
{
    double re = 0, im = 0;
    /* An integer is exact, however few digits it has. */
    SILW_TRY(read_number(&re, header->is_whole ? NULL : &self->shown, self, error));
    if (header->is_complex)
        SILW_TRY(read_number(&im, &self->shown, self, error));
    SILW_TRY(entries_add(&self->entries, row, column, re, im, error));
    if (header->kind == SKEW && row == column && (re != 0 || im != 0))
        return SILW_FAIL(error, SILW_EFORMAT, "a skew-symmetric matrix has zeros on its diagonal");
    if (header->kind == GENERAL || row == column)
        return end_line(self, error);
    header->has_below |= row > column;
    header->has_above |= row < column;
    if (header->has_below && header->has_above)
        return SILW_FAIL(error, SILW_EFORMAT,
                         "there are entries on both sides of the diagonal, so the first line must "
                         "say general");
    SILW_TRY(entries_add(&self->entries, column, row, header->kind == SKEW ? -re : re,
                         header->kind == SYMMETRIC ? im : -im, error));
    return end_line(self, error);
}

/* An array goes down its columns, and with a symmetry has only the lower triangle. */
static int first_row(const market_header *header, int column)
{
    return header->kind == GENERAL ? 0 : column + (header->kind == SKEW);
}

silw_status market_read(matrix_source *self, silw_error *error)
{
    market_header header = {0};
    SILW_TRY(read_banner(&header, self, error));
    SILW_TRY(read_sizes(&header, self, error));
    int row = first_row(&header, 0), column = 0;
    for (long long done = 0; done < (long long)header.count; done++) {
        if (!scan_to_content(self))
            return SILW_FAIL(error, SILW_EFORMAT, "the file ends after %lld of its %.15g entries",
                             done, header.count);
        if (!header.is_array) {
            SILW_TRY(read_index(&row, self, "row", error));
            SILW_TRY(read_index(&column, self, "column", error));
        }
        SILW_TRY(read_entry(&header, self, row, column, error));
        if (++row == self->size)
            row = first_row(&header, ++column);
    }
    if (scan_to_content(self))
        return SILW_FAIL(error, SILW_EFORMAT, "there are more entries than the %.15g announced",
                         header.count);
    return SILW_OK;
}
