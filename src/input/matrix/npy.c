/* NumPy's .npy files: one square array of numbers. A sparse matrix is four arrays in a row, as
 * repeated calls of numpy.save write them: its shape, and the rows, columns and values of its
 * entries. The Python module hands one over in that form. */
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "input/matrix/scan.h"

enum { MAX_HEADER = 4096, VERSION_AT = sizeof NPY_MAGIC - 1, LENGTH_AT = VERSION_AT + 2 };

typedef struct {
    char kind; /* f, c, i or u */
    int width; /* bytes of a real number */
    bool is_big_endian, by_columns;
    int dimensions;
    double shape[2];
    const unsigned char *data;
} npy_array;

static uint64_t bits_at(const unsigned char *bytes, int width, bool is_big_endian)
{
    uint64_t bits = 0;
    for (int i = 0; i < width; i++)
        bits = bits << 8 | bytes[is_big_endian ? i : width - 1 - i];
    return bits;
}

static double real_at(const npy_array *self, size_t index)
{
    const unsigned char *bytes = self->data + index * (size_t)self->width;
    /* With constant arguments the compiler makes the usual case one load. */
    const uint64_t bits = self->width == 8 && !self->is_big_endian
                              ? bits_at(bytes, 8, false)
                              : bits_at(bytes, self->width, self->is_big_endian);
    const uint64_t sign = (uint64_t)1 << (8 * self->width - 1);
    if (self->kind == 'i' && (bits & sign))
        return -(double)(~bits & (sign - 1)) - 1;
    if (self->kind == 'i' || self->kind == 'u')
        return (double)bits;
    const union {
        uint32_t bits;
        float value;
    } single = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } full = {bits};
    return self->width == 4 ? single.value : full.value;
}

static silw_status add_entry(matrix_source *self, int row, int column, const npy_array *values,
                             size_t index, silw_error *error)
{
    const bool is_complex = values->kind == 'c';
    return entries_add(&self->entries, row, column, real_at(values, is_complex ? 2 * index : index),
                       is_complex ? real_at(values, 2 * index + 1) : 0, error);
}

/* What follows the key in the header, which is a Python dictionary; or "". */
static const char *value_of(const char *header, const char *key)
{
    const char *found = strstr(header, key), *colon = found ? strchr(found, ':') : NULL;
    return colon ? scan_blanks(colon + 1) : "";
}

static silw_status read_type(npy_array *out, const char *type, silw_error *error)
{
    if ((*type == '\'' || *type == '"') && type[1] && strchr("<>|", type[1]) && type[2]) {
        const long bytes = strtol(type + 3, NULL, 10), width = type[2] == 'c' ? bytes / 2 : bytes;
        const bool is_whole = type[2] == 'i' || type[2] == 'u';
        *out = (npy_array){.kind = type[2], .width = (int)width, .is_big_endian = type[1] == '>'};
        if ((is_whole || type[2] == 'f' || type[2] == 'c') &&
            (width == 4 || width == 8 || (is_whole && (width == 1 || width == 2))))
            return SILW_OK;
        if (type[2] == 'O')
            return SILW_FAIL(error, SILW_EFORMAT,
                             "the array holds pickled objects, which silw does not read; write a "
                             "sparse matrix with scipy.io.mmwrite");
    }
    return SILW_FAIL(error, SILW_EFORMAT,
                     "the array's type, %.*s, is not an integer, float32, float64, complex64 or "
                     "complex128",
                     (int)fmin(20, (double)strcspn(type, ",")), type);
}

static silw_status read_header(npy_array *out, const char *header, silw_error *error)
{
    SILW_TRY(read_type(out, value_of(header, "descr"), error));
    const char *order = value_of(header, "fortran_order"), *at = value_of(header, "shape");
    out->by_columns = strncmp(order, "True", 4) == 0;
    if (*at != '(' || (!out->by_columns && strncmp(order, "False", 5) != 0))
        return SILW_FAIL(error, SILW_EFORMAT, "the header of the .npy file is damaged");
    out->shape[0] = out->shape[1] = 1;
    for (at++; scan_is_digit(*at) && out->dimensions < 2; at += strspn(at, "L, ")) {
        out->shape[out->dimensions++] = strtod(at, NULL);
        at += strspn(at, "0123456789");
    }
    if (*at != ')' || out->dimensions == 0)
        return SILW_FAIL(error, SILW_EFORMAT, "the array does not have two dimensions");
    return SILW_OK;
}

static silw_status read_array(npy_array *out, matrix_source *self, silw_error *error)
{
    const unsigned char *bytes = (const unsigned char *)self->at;
    const size_t left = (size_t)(self->end - self->at);
    if (left < LENGTH_AT + 4 || memcmp(bytes, NPY_MAGIC, VERSION_AT) != 0)
        return SILW_FAIL(error, SILW_EFORMAT, "the .npy file ends too soon");
    if (bytes[VERSION_AT] < 1 || bytes[VERSION_AT] > 3)
        return SILW_FAIL(error, SILW_EFORMAT, "the .npy file has version %d; silw reads 1 to 3",
                         bytes[VERSION_AT]);
    const int width = bytes[VERSION_AT] == 1 ? 2 : 4;
    const size_t start = LENGTH_AT + (size_t)width,
                 length = (size_t)bits_at(bytes + LENGTH_AT, width, false);
    if (length >= MAX_HEADER || length > left - start)
        return SILW_FAIL(error, SILW_EFORMAT, "the header of the .npy file is damaged");
    char header[MAX_HEADER] = "";
    memcpy(header, bytes + start, length);
    SILW_TRY(read_header(out, header, error));
    if (out->dimensions == 2)
        SILW_TRY(matrix_check_shape(out->shape[0], out->shape[1], error));
    const double needed = out->shape[0] * out->shape[1] * out->width * (out->kind == 'c' ? 2 : 1);
    if (needed > (double)(left - start - length))
        return SILW_FAIL(error, SILW_EFORMAT,
                         "the .npy file ends too soon: it has %zu of the array's %.15g bytes",
                         left - start - length, needed);
    out->data = bytes + start + length;
    self->at += start + length + (size_t)needed;
    return SILW_OK;
}

static silw_status read_sparse(matrix_source *self, const npy_array *shape, silw_error *error)
{
    npy_array parts[3] = {0};
    if (shape->shape[0] != 2 || shape->kind != 'i' || self->at == self->end)
        return SILW_FAIL(error, SILW_EFORMAT, "the array does not have two dimensions");
    SILW_TRY(matrix_check_shape(real_at(shape, 0), real_at(shape, 1), error));
    self->size = (int)real_at(shape, 0);
    for (int i = 0; i < 3; i++) {
        SILW_TRY(read_array(parts + i, self, error));
        if (parts[i].dimensions != 1 || parts[i].shape[0] != parts[0].shape[0] ||
            (i < 2 && parts[i].kind != 'i'))
            return SILW_FAIL(error, SILW_EFORMAT, "the rows, columns and values do not match");
    }
    for (size_t k = 0; k < (size_t)parts[0].shape[0]; k++) {
        const double row = real_at(parts, k), column = real_at(parts + 1, k);
        if (row < 0 || column < 0 || row >= self->size || column >= self->size)
            return SILW_FAIL(error, SILW_EFORMAT, "entry %zu lies outside the matrix", k + 1);
        SILW_TRY(add_entry(self, (int)row, (int)column, parts + 2, k, error));
    }
    return SILW_OK;
}

static silw_status read_dense(matrix_source *self, const npy_array *array, silw_error *error)
{
    self->size = (int)array->shape[0];
    size_t index = 0;
    for (int i = 0; i < self->size; i++)
        for (int j = 0; j < self->size; j++)
            SILW_TRY(add_entry(self, array->by_columns ? j : i, array->by_columns ? i : j, array,
                               index++, error));
    return SILW_OK;
}

silw_status npy_read(matrix_source *self, silw_error *error)
{
    npy_array first = {0};
    SILW_TRY(read_array(&first, self, error));
    SILW_TRY((first.dimensions == 1 ? read_sparse : read_dense)(self, &first, error));
    if (self->at < self->end)
        return SILW_FAIL(error, SILW_EFORMAT, "the .npy file goes on after its matrix");
    return SILW_OK;
}
