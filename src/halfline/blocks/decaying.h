/* The solutions exp(s t) u_j of an interior with full blocks that decay as j grows.
 *
 * Outside the Fourier curves m r roots of det sum_k (s B_k - A_k) kappa^k are inside the unit
 * circle: the inner roots. Their solutions are followed from node n - r on, where n is the first
 * node of the interior. For a scalar group each is 1 at one of the r nodes before n and 0 at the
 * others, which is analytic in s. For coupled unknowns that basis has poles, which could hide zeros
 * of the determinant, so theirs is orthonormal. That one is not analytic, and transport.h says
 * by how much. */
#ifndef SILW_HALFLINE_BLOCKS_DECAYING_H
#define SILW_HALFLINE_BLOCKS_DECAYING_H

#include "base/memory.h"
#include "base/polynomial.h"
#include "halfline/blocks/balanced.h"

/* The error of an entry of the determinant's matrix, over the size of its terms. It leaves room for
 * the elimination. */
#define DECAYING_ROUNDING (32 * DBL_EPSILON)

typedef struct decaying {
    double complex s_part; /* s = s_part / one_part, and neither is above 1 in size */
    double one_part;
    /* The geometric mean, on the unit circle, of det (s_part B - one_part A). It is what a node of
     * the interior adds to a determinant. */
    wide mean;
    double complex slowest; /* of the inner roots */
    double gap;             /* the least distance of an inner root from an outer one of its group */
    bool is_smallest;       /* no outer root is smaller than an inner one of its group */
    bool is_split;          /* and the unit circle lies between them */
    double complex *roots;  /* by group, the inner ones first */
    double complex *values; /* (r + beyond) m unknowns, each a row of its values in m r solutions */
    double *errors;         /* of each of those rows */
    double complex *bases, *duals; /* V and W of pencil.h, by group */
    /* A determinant in that basis is to be multiplied by `phase`, the product of the groups' own,
     * which makes it smooth from one s to the next. */
    double complex phase, *phases;
} decaying;

/* Room for `count` of them, for one free(). NULL when memory runs out. */
decaying *decaying_create(int count, const balanced_interior *interior, memory_watch *memory);

typedef enum {
    DECAYING_SMALLEST, /* the inner roots are the smallest */
    DECAYING_FOLLOWED, /* they are those that were inner nearby, also across a Fourier curve */
} decaying_choice;

/* `nearby`, unless NULL, supplies guesses, and the phase goes on from its own. False on failure. */
bool decaying_solve(decaying *out, const balanced_interior *interior, wide s,
                    const decaying *nearby, decaying_choice choice);

/* The same for an s that was solved before. */
void decaying_copy(decaying *out, const decaying *from, const balanced_interior *interior,
                   const decaying *nearby);

/* F(1), the product of 1 - kappa over the inner roots of a group. */
double complex decaying_at_one(const decaying *self, const block_group *group);

#endif
