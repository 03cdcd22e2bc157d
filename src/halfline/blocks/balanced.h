/* The problem of blocks.h, in units that suit floating point: the largest |s| of a Fourier mode is
 * near 1, and the unknowns of a node are of like size. No mode changes, but for the unit of s. */
#ifndef SILW_HALFLINE_BLOCKS_BALANCED_H
#define SILW_HALFLINE_BLOCKS_BALANCED_H

#include <stddef.h>

#include "halfline/blocks/blocks.h"

/* Unknowns of a node that the interior couples with each other, and with no others. */
typedef struct {
    int size, r, reach;
    int fields[BLOCKS_MAX_SIZE];
    int first_root;     /* it has size (r + reach) roots, of which size r decay */
    bool is_scalar;     /* they are the roots of one polynomial, and need no pencil */
    size_t first_basis; /* otherwise: where its basis is among those of all groups */
} block_group;

typedef struct balanced_interior {
    int size, r, reach;                   /* r is 1 at least */
    int beyond;                           /* the nodes that boundary rows span past their own */
    double unit;                          /* of s */
    double unknown_size[BLOCKS_MAX_SIZE]; /* the user's unknown, over ours */
    double row_factor[BLOCKS_MAX_SIZE];   /* our equation, over the user's */
    int group_count, root_count;
    size_t basis_size;
    block_group groups[BLOCKS_MAX_SIZE];
    double complex *left, *right; /* as in block_interior */
} balanced_interior;

/* With room for rows that span `beyond` nodes past their own. Clear it whatever the status. */
silw_status balanced_init(balanced_interior *out, const block_interior *from, int beyond,
                          silw_error *error);
/* In the units and groups of `model`. False if it does not fit them, or memory runs out. */
bool balanced_init_like(balanced_interior *out, const balanced_interior *from,
                        const balanced_interior *model);
void balanced_clear(balanced_interior *self);

static inline block_interior balanced_view(const balanced_interior *self)
{
    return (block_interior){self->size, self->r, self->reach, self->right, self->left};
}

static inline int balanced_entry(const balanced_interior *self, int k, int row, int column)
{
    return ((k + self->r) * self->size + row) * self->size + column;
}

typedef struct balanced_rows {
    int nodes, size, columns; /* n, n m, and (n + beyond) m */
    double complex *left, *right;
    int own_zero_group; /* -1; or the determinant is divided by this group's F(1): see
                           general_blocks.h */
} balanced_rows;

/* Rows that span too many nodes past their own are followed by rows of the interior. Clear them
 * whatever the status. */
silw_status balanced_rows_init(balanced_rows *out, const block_rows *from,
                               const balanced_interior *interior, silw_error *error);
void balanced_rows_clear(balanced_rows *self);

#endif
