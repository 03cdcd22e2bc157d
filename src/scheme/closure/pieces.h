/* Rows in pieces are a list: each holds for the offsets before its `until`, and the last for the
 * rest.
 *
 * Stability does not know what C_a means. So a question about every offset of one piece is put to
 * rows that stretch the piece over [0, 1], and no method needs to know about pieces. */
#ifndef SILW_SCHEME_CLOSURE_PIECES_H
#define SILW_SCHEME_CLOSURE_PIECES_H

#include <silw/pieces.h>

#include "scheme/closure/given_rows.h"

/* The piece that holds at an exact offset. */
const silw_ghost_rows *pieces_at(const silw_ghost_rows *rows, const fmpq_t offset);

/* `closure` has ghost rows. */
const silw_ghost_rows *pieces_number(const silw_closure *closure, int index);

/* The last offset that a search looks at, in a piece that ends at `end`. */
double pieces_last_offset(double end);

/* A verdict stops a little short of 1. With PIECES_PAST_END it still reaches the end of the piece.
 */
typedef enum { PIECES_TO_END, PIECES_PAST_END } pieces_reach;

/* Initialises `out` with the map from [0, 1] onto [lo, hi]. */
void pieces_map(fmpq_poly_t out, double lo, double hi, pieces_reach reach);

/* The first piece of `rows` under that map, as rows of one piece. NULL when memory runs out. */
silw_ghost_rows *pieces_stretch(const silw_ghost_rows *rows, double lo, double hi,
                                pieces_reach reach);

/* Back to an offset in [lo, hi). */
double pieces_unstretch(double share, double lo, double hi);

#endif
