/* Ghost rows in pieces, and ghost rows that say which boundary data they take.
 *
 * A scheme file or a design may divide [0, 1) into pieces, each with its own polynomials in C_a. A
 * piece includes the offset at which it starts. Any other closure has one piece. */
#ifndef SILW_PIECES_H
#define SILW_PIECES_H

#include <silw/weights.h>

enum { SILW_MAX_PIECES = 8 };

#define SILW_MIN_PIECE 1e-4 /* the shortest */

int silw_closure_pieces(const silw_closure *closure);

/* The offset at which piece number `index`, from 0, starts; 1 past the last. */
double silw_closure_piece_start(const silw_closure *closure, int index);

/* As silw_polynomials_create, for one piece. They are polynomials in the share of the piece that
 * lies before the offset, c = (C_a - start) / (end - start). Every piece has the same degree. */
silw_status silw_polynomials_of_piece(silw_polynomials *out, const silw_closure *closure, int index,
                                      silw_error *error);

/* What a scheme file or a design states of its ghost rows. Each is 0 where it is not stated. */
typedef struct {
    int order, kd; /* they hold exactly, at every offset */
    double cfl;    /* that the rows were designed for */
} silw_rows_purpose;

/* `rows` may be NULL. */
silw_rows_purpose silw_ghost_rows_purpose(const silw_ghost_rows *rows);

#endif
