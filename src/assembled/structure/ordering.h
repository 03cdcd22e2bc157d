/* A user's M du/dt = Q u, or M u^(n+1) = Z u^n, with its unknowns put in order along the line. */
#ifndef SILW_ASSEMBLED_STRUCTURE_ORDERING_H
#define SILW_ASSEMBLED_STRUCTURE_ORDERING_H

#include "assembled/matrix.h"

enum { MAX_FIELDS = 32 };

typedef enum { SIDE_RIGHT, SIDE_LEFT } pencil_side; /* Q or Z; and M */

/* It borrows the matrices. */
typedef struct {
    const user_matrix *sides[2]; /* with no M, the second is NULL */
    bool is_step;
} user_pencil;

/* Field f has the user's rows from cuts[f] to before cuts[f + 1]. One field is the order by node.
 */
typedef struct {
    int count;
    int cuts[MAX_FIELDS + 1];
} field_layout;

/* A position is the place of an unknown along the line. The rows here are numbered by position, and
 * their `columns` hold the offset from the diagonal. Starts as {0}. */
typedef struct {
    int size, side_count;
    user_matrix sides[2];
    bool is_step, is_periodic;
    field_layout fields;
    int *origins; /* the user's row at each position, from 0 */
} ordered_pencil;

/* Of any position, also one that has gone round a periodic line. */
static inline int ordering_wrap(const ordered_pencil *self, int position)
{
    const int size = self->size;
    return position >= 0 && position < size ? position : (position % size + size) % size;
}

/* Marks the unknowns that never change, such as a Dirichlet value with a row of zeros; and those
 * that only these change. `is_given` starts as all false. Returns how many there are. */
int ordering_mark_given(bool *is_given, const user_pencil *from);

/* The entries of the middle row that stand clear of noise. */
int ordering_count_signal(const user_matrix *matrix);

/* A copy without the entries that are mere noise beside both their row and their column. `dropped`
 * is raised to the largest sum of these in a row, over the largest entry there. */
silw_status ordering_drop_noise(user_matrix *out, double *dropped, const user_matrix *from,
                                silw_error *error);

/* Interleaves the fields, and leaves out what is given. Fails with SILW_EDOMAIN if the result is
 * not banded. Clear `out` whatever the status. */
silw_status ordering_make(ordered_pencil *out, const user_pencil *from, const bool *is_given,
                          const field_layout *fields, silw_error *error);
void ordering_clear(ordered_pencil *self);

#endif
