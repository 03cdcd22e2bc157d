/* Stretches of rows that repeat, found in time proportional to the entries. */
#ifndef SILW_ASSEMBLED_STRUCTURE_STRETCHES_H
#define SILW_ASSEMBLED_STRUCTURE_STRETCHES_H

#include "assembled/structure/ordering.h"

typedef struct {
    int first, end;    /* positions; on a periodic line they may pass its size */
    int block;         /* the rows repeat after this many */
    int before, after; /* how far from the diagonal their entries lie */
    int kind;          /* the first stretch with the same rows */
} stretch;

/* Starts as {0}. */
typedef struct {
    int count, room;
    stretch *each;   /* in order along the line */
    double likeness; /* rows count as equal if they differ by no more than this share */
    double spread;   /* the largest share by which they did */
} stretch_list;

/* `block` is 0 for the smallest that fits each stretch. Finding none is no failure. */
silw_status stretches_find(stretch_list *out, const ordered_pencil *pencil, int block,
                           double likeness, silw_error *error);
void stretches_clear(stretch_list *self);

/* Whether `count` rows from each of two positions on are equal. It notes the spread. */
bool stretches_match(stretch_list *self, const ordered_pencil *pencil, int one, int other,
                     int count);

/* Whether some stretch, with another after it, ends at a row that differs by less than `share`. */
bool stretches_have_faint_joint(const stretch_list *self, const ordered_pencil *pencil,
                                double share);

/* Whether the rows of some stretch move much further apart than any two cells beside each other.
 * Rounding does not do that, and a coefficient that varies slowly does. */
bool stretches_drift(const stretch_list *self, const ordered_pencil *pencil);

/* The row that stands for the one at `position`, which may lie beyond the stretch: the row of the
 * same phase in its middle. */
int stretch_model_row(const stretch *self, const ordered_pencil *pencil, int position);

#endif
