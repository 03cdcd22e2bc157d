/* Scheme files from strings, for the tests of the reader. */
#ifndef SILW_TESTS_SCHEME_TEXT_H
#define SILW_TESTS_SCHEME_TEXT_H

#include <string.h>

#include <silw/scheme_file.h>

#include "questions/result/text.h"
#include "scheme/scheme.h"
#include "support/testing.h"

static inline silw_scheme_file parse_bytes(const char *bytes, size_t size)
{
    silw_scheme_file file;
    silw_error error;
    assert_that(silw_scheme_file_parse(&file, bytes, size, "x.ini", &error) == SILW_OK,
                "%s in:\n%s", error.message, bytes);
    return file;
}

static inline silw_scheme_file parse(const char *content)
{
    return parse_bytes(content, strlen(content));
}

/* Clears `content`. */
static inline silw_scheme_file parse_text(text *content)
{
    const silw_scheme_file file = parse_bytes(text_string(content), content->length);
    text_clear(content);
    return file;
}

static inline bool poly_matrix_equal(const poly_matrix *a, const poly_matrix *b)
{
    bool equal = a->rows == b->rows && a->columns == b->columns;
    for (int i = 0; equal && i < a->rows * a->columns; i++)
        equal = fmpq_poly_equal(a->entries + i, b->entries + i);
    return equal;
}

/* Exactly, at one CFL number. */
static inline bool same_stencil(const silw_stencil *a, const silw_stencil *b, double cfl)
{
    if (a->first != b->first || a->width != b->width || a->one_step != b->one_step)
        return false;
    fmpq *w = _fmpq_vec_init(2 * a->width + 1), *exact_cfl = w + 2 * a->width;
    exact_from_double(exact_cfl, cfl);
    stencil_exact_weights(w, a, exact_cfl);
    stencil_exact_weights(w + a->width, b, exact_cfl);
    bool same = true;
    for (int i = 0; i < a->width; i++)
        same &= fmpq_equal(w + i, w + a->width + i) != 0;
    _fmpq_vec_clear(w, 2 * a->width + 1);
    return same;
}

#endif
