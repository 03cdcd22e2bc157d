/* Exact fractions to and from text and floating point. */
#ifndef SILW_SCHEME_EXACT_H
#define SILW_SCHEME_EXACT_H

/* FLINT declares its GMP and MPFR conversions only after their headers. */
#include <mpfr.h>

#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>

#include <silw/number.h>

/* Decimals printed to 13 digits or more meet their consistency conditions this well, relative to
 * the terms of the condition. Within it a condition is taken as meant, and made exact. */
#define EXACT_AS_MEANT 2e-12

/* The syntax and the limits of silw_number_parse. */
silw_status exact_parse(fmpq_t out, const char *text, silw_error *error);

/* The fraction that a finite double stands for: see <silw/number.h>. */
void exact_from_double(fmpq_t out, double value);

/* Rounded to nearest. */
double exact_to_double(const fmpq_t value);
long double exact_to_long_double(const fmpq_t value);

#endif
