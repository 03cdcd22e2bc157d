/* A number to 106 bits, as the sum of two doubles. base/reals.h has its arithmetic. */
#ifndef SILW_BASE_SPLIT_H
#define SILW_BASE_SPLIT_H

#include <mpfr.h>

#include <flint/fmpq.h>

/* FLINT 3 declares its MPFR conversions only if mpfr.h came before its headers, which a file that
 * includes this one cannot be relied on to arrange. */
// NOLINTBEGIN(readability-redundant-declaration)
int fmpq_get_mpfr(mpfr_t r, const fmpq_t x, mpfr_rnd_t rnd);
// NOLINTEND(readability-redundant-declaration)

typedef struct {
    double lead, rest;
} split;

static inline split split_of_long(long double value)
{
    const double lead = (double)value;
    return (split){lead, (double)(value - lead)};
}

static inline split split_of_fraction(const fmpq_t value)
{
    mpfr_t number;
    mpfr_init2(number, 128);
    fmpq_get_mpfr(number, value, MPFR_RNDN);
    const double lead = mpfr_get_d(number, MPFR_RNDN);
    mpfr_sub_d(number, number, lead, MPFR_RNDN);
    const split out = {lead, mpfr_get_d(number, MPFR_RNDN)};
    mpfr_clear(number);
    return out;
}

#endif
