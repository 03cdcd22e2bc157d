/* The general route: the determinant of any half-line problem, in extended precision.
 *
 * A decaying solution is fixed by its first n nodes, for it goes on by each field's recurrence F.
 * The boundary rows then read N(s) u = 0, with N square. Each row is divided by its field's G(0):
 * see symbol_factors. That makes det N analytic outside the symbol's curve and at infinity, 1 for
 * rows that are the interior's own, and det(I - G M) for ghosts. general_blocks.h has the same for
 * full blocks. */
#ifndef SILW_STABILITY_DETERMINANT_GENERAL_H
#define SILW_STABILITY_DETERMINANT_GENERAL_H

#include "base/memory.h"
#include "halfline/symbol.h"

/* The rows, rounded, with room to work in. It serves one thread. */
typedef struct rounded_rows rounded_rows;

/* At an offset, if they depend on it. For free(); NULL when memory runs out. */
rounded_rows *general_round_rows(const halfline_boundary *from, double offset, int fields,
                                 memory_watch *memory);

/* Also gives an estimate of its rounding error. */
wide general_determinant(rounded_rows *self, const symbol *interior, const symbol_point *point,
                         long double *error);

#endif
