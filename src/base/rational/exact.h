/* Exact fractions to and from text and floating point. */
#ifndef SILW_BASE_RATIONAL_EXACT_H
#define SILW_BASE_RATIONAL_EXACT_H

/* FLINT declares its GMP and MPFR conversions only after their headers. */
#include <mpfr.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>

#include <silw/number.h>

/* Decimals printed to 13 digits or more meet their consistency conditions this well, relative to
 * the terms of the condition. So do weights that were rounded to double. */
#define EXACT_TO_ROUNDING 2e-12

/* The syntax and the limits of silw_number_parse. */
silw_status exact_parse(fmpq_t out, const char *text, silw_error *error);

/* The fraction that a finite double stands for: see <silw/number.h>. */
void exact_from_double(fmpq_t out, double value);

/* To the nearest multiple of 10^place; a tie goes away from zero. */
void exact_round(fmpq_t value, int place);

/* |a - b| */
double exact_distance(const fmpq_t a, const fmpq_t b);

/* Rounded to nearest. */
double exact_to_double(const fmpq_t value);
long double exact_to_long_double(const fmpq_t value);
double exact_ratio_to_double(const fmpz_t numerator, const fmpz_t denominator);
long double exact_ratio(const fmpz_t numerator, const fmpz_t denominator);

/* Initialises `out` with the fractions that finite doubles stand for, by rows. */
void exact_matrix_init(fmpq_mat_t out, int rows, int columns, const double *values);

/* The polynomial of degree count - 1 that is 1 at t = j, and 0 at the other t = 0 ... count - 1. */
void exact_lagrange(fmpq_poly_t out, int count, int j);

#endif
