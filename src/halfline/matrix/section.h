/* A finite piece of the half-line problem, as the matrix Q = left^-1 right. Of one with full blocks
 * it gives only the eigenvalues, in doubles, and its far end is not closed: see blocks/finite.h. */
#ifndef SILW_HALFLINE_MATRIX_SECTION_H
#define SILW_HALFLINE_MATRIX_SECTION_H

#include "halfline/grid.h"
#include "halfline/study.h"

/* What lies past the last node. It does not move the fixed eigenvalues. */
typedef enum {
    FAR_ZERO,
    FAR_CLOSED,    /* as scheme_far_end says; for the paper's schemes, extrapolation */
    FAR_ABSORBING, /* zeros, after the last half of the rows fade into first-order upwinding */
    FAR_EMITTING,  /* the same with time reversed, for the modes of the left half-plane */
} far_end;

typedef struct {
    const study *owner;
    halfline_boundary near, far;
    far_end kind;
    double layer_speed;
    /* For rows that keep constants: the unknowns are u_{j+1} - u_j, which takes out the zero that
     * the constant has. The last unknown is idle, with s = -1. */
    bool in_differences;
    bool is_plain; /* made by section_init_plain */
} section;

/* With any far end but a closed one. */
void section_init(section *self, const study *owner, const placement *at, far_end far);

/* The same size and far end as `like`, and the interior's own rows, cut off, at the near one. Where
 * a zero is the equation's own, every ghost is u_0: that has the same zero, and no other. */
void section_init_plain(section *self, const section *like);

/* Closes the far end. After a failure the section is still to be cleared. */
silw_status section_close(section *self, double far_offset, silw_error *error);
void section_clear(section *self);

int section_least_nodes(const section *self);

/* The nodes that have rows of their own at the near end. */
int section_near_nodes(const section *self);

/* Fails unless Q can be made on the nodes 0 ... n. */
silw_status section_check_cells(const section *self, int n, silw_error *error);

/* The order of Q on that many nodes. */
int section_size(const section *self, int nodes);

/* The largest entry of the near rows in size, and 1 at least. */
double section_norm(const section *self);

bool section_suits_doubles(const section *self);

/* Enough bits for its eigenvalues, whatever cancels among the near rows. */
int section_bits(const section *self);

/* Q, by rows. Returns false if the left side is singular, or memory runs out. */
bool section_fill(double *out, const section *self, int nodes);

/* From LAPACK with `bits` = 0, and otherwise from Arb. `jitter` changes the near rows by a few
 * units of rounding, to show what rounding does. Returns false on failure. */
bool section_eigenvalues(silw_complex *out, const section *self, int nodes, int bits, bool jitter);

#endif
