/* What a user's matrix is made of: stretches of repeating rows, and the ends and joints between
 * them. Every row belongs to one of these places, or else the matrix is refused. */
#ifndef SILW_ASSEMBLED_STRUCTURE_STRUCTURE_H
#define SILW_ASSEMBLED_STRUCTURE_STRUCTURE_H

#include "assembled/structure/stretches.h"

enum { MAX_PLACES = 64 }; /* that differ from each other */

typedef enum { PLACE_INTERIOR, PLACE_LEFT_END, PLACE_RIGHT_END, PLACE_JOINT } place_kind;

typedef struct {
    place_kind kind;
    int first, end; /* the positions of its own rows; an end or a joint may have none */
    /* The stretches on each side, as they lie from these positions. One that is absent has the
     * block 0. An interior is `after`. */
    stretch before, after;
    int copies; /* the places with these same rows; the positions are those of the first */
} matrix_place;

/* Starts as {0}. */
typedef struct {
    ordered_pencil pencil;
    stretch_list stretches;
    int place_count, interior_count; /* the interiors come first; a stretch's `kind` is its place */
    matrix_place places[MAX_PLACES];
    bool *is_given; /* by the user's row */
    int given_count;
    bool is_compact; /* the pencil is that of compact_recover */
    double dropped;  /* see ordering_drop_noise */
} matrix_structure;

/* `block` is 0, or the unknowns of a cell. Fails with SILW_EDOMAIN and the cause if there is no
 * such structure. Clear `out` whatever the status. */
silw_status structure_find(matrix_structure *out, const user_pencil *from, int block,
                           silw_error *error);
void structure_clear(matrix_structure *self);

/* The user's rows, from 1. */
typedef struct {
    int count;
    int first[2 * MAX_FIELDS], last[2 * MAX_FIELDS];
} row_ranges;

/* Those of the positions from `first` to before `end`: one range for each field, or two where they
 * go round a periodic line. */
row_ranges structure_rows(const matrix_structure *self, int first, int end);

/* Those of a place. One with no rows of its own has the rows beside it. */
row_ranges structure_place_rows(const matrix_structure *self, const matrix_place *place);

#endif
