/* Rows whose entries are quotients of polynomials in C_a: their denominators, and their poles. */
#ifndef SILW_SCHEME_CLOSURE_POLES_H
#define SILW_SCHEME_CLOSURE_POLES_H

#include <silw/closure.h>

#include "scheme/closure/given_rows.h"

/* `common` becomes the least common multiple of the two, scaled so that its largest coefficient has
 * size 1 and it is positive just past C_a = 0. */
void denominator_join(fmpq_poly_t common, const fmpq_poly_t other);

/* Numerators over `from` become numerators over `to`, which is a multiple of it. */
void denominator_change(fmpq_poly_struct *numerators, int count, const fmpq_poly_t from,
                        const fmpq_poly_t to);

/* The first root of p in [lo, hi], to 10 digits; or NaN. Whether there is one is decided exactly.
 */
double poles_first_root(const fmpq_poly_t p, double lo, double hi);

/* Fails with SILW_EDOMAIN, and names the row and the pole, if the closure has one at `offset`.
 * SILW_ALL_OFFSETS asks about each piece with both its ends: at a pole at 1 the rows have no limit
 * for SILW_LAST_OFFSET to stand for. The test is exact. */
silw_status poles_check(const silw_closure *closure, double offset, silw_error *error);
silw_status poles_check_exact(const silw_closure *closure, const fmpq_t offset, silw_error *error);

/* ROWS_TYPICAL_OFFSET, or an offset near it if that is a pole. */
double poles_typical_offset(const silw_ghost_rows *rows);

#endif
