/* Matrices whose entries are exact polynomials in the offset C_a. */
#ifndef SILW_BASE_RATIONAL_POLY_MATRIX_H
#define SILW_BASE_RATIONAL_POLY_MATRIX_H

#include "base/rational/exact.h"

/* All zeros is an empty matrix, which can be cleared. */
typedef struct {
    int rows, columns;
    fmpq_poly_struct *entries;
} poly_matrix;

void poly_matrix_init(poly_matrix *self, int rows, int columns);
void poly_matrix_init_copy(poly_matrix *out, const poly_matrix *from);
void poly_matrix_clear(poly_matrix *self);

static inline fmpq_poly_struct *poly_matrix_entry(const poly_matrix *self, int i, int j)
{
    return self->entries + i * self->columns + j;
}

/* Initialises `out` with `from` at C_a = `offset`, which is a number or C_a itself. */
void poly_matrix_init_at(poly_matrix *out, const poly_matrix *from, const fmpq_poly_t offset);

/* Initialises `out` with the entries of `from` at a number. */
void poly_matrix_evaluate(fmpq_mat_t out, const poly_matrix *from, const fmpq_t offset);

void poly_matrix_scale_row(poly_matrix *self, int row, const fmpq_poly_t factor);

/* Takes out one row or one column. */
void poly_matrix_drop_row(poly_matrix *self, int row);
void poly_matrix_drop_column(poly_matrix *self, int column);

/* The highest degree of an entry; 0 when all are numbers. */
int poly_matrix_degree(const poly_matrix *self);

/* The number of columns up to the last entry of `row` that is not zero. */
int poly_matrix_row_length(const poly_matrix *self, int row);

/* The constant term of an entry, rounded. */
long double poly_matrix_rounded(const poly_matrix *self, int row, int column);

/* An entry at an offset, rounded. It is far quicker than the exact value. */
long double poly_matrix_rounded_at(const poly_matrix *self, int row, int column,
                                   const fmpq_t offset);

/* a b. Numbers are multiplied over common denominators, which spares most of the gcds. */
void poly_matrix_init_product(poly_matrix *out, const poly_matrix *a, const poly_matrix *b);

#endif
