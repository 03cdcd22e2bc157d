/* Long doubles to and from Arb's balls. */
#ifndef SILW_BASE_BALLS_H
#define SILW_BASE_BALLS_H

#include "base/polynomial.h"

#include <mpfr.h>

#include <acb.h>
#include <acb_mat.h>
#include <acb_poly.h>
#include <arb.h>
#include <arf.h>

/* FLINT 3 declares its MPFR conversions only if mpfr.h came before its headers, which a file that
 * includes this one cannot be relied on to arrange. */
// NOLINTBEGIN(readability-redundant-declaration)
void arf_set_mpfr(arf_t x, const mpfr_t y);
int arf_get_mpfr(mpfr_t x, const arf_t y, mpfr_rnd_t rnd);
// NOLINTEND(readability-redundant-declaration)

static inline void ball_set_real(arb_t out, long double value)
{
    mpfr_t number;
    mpfr_init2(number, 128);
    mpfr_set_ld(number, value, MPFR_RNDN);
    arb_zero(out);
    arf_set_mpfr(arb_midref(out), number);
    mpfr_clear(number);
}

static inline long double ball_real(const arb_t value)
{
    mpfr_t number;
    mpfr_init2(number, 128);
    arf_get_mpfr(number, arb_midref(value), MPFR_RNDN);
    const long double midpoint = mpfr_get_ld(number, MPFR_RNDN);
    mpfr_clear(number);
    return midpoint;
}

static inline void ball_set(acb_t out, wide value)
{
    ball_set_real(acb_realref(out), creall(value));
    ball_set_real(acb_imagref(out), cimagl(value));
}

static inline wide ball_midpoint(const acb_t value)
{
    return wide_make(ball_real(acb_realref(value)), ball_real(acb_imagref(value)));
}

#endif
