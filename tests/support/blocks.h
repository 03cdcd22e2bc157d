/* Seeded half-line problems with full blocks, and modes planted in them. The roots come from LAPACK
 * directly, and share no code with the library. */
#ifndef SILW_TESTS_BLOCKS_H
#define SILW_TESTS_BLOCKS_H

#include <stdint.h>

#include "scheme/time/integrator.h"
#include "stability/analyser/block_analyser.h"

enum { DRAWN_SIZE = 6, DRAWN_REACH = 2, DRAWN_NODES = 3, DRAWN_WIDTH = DRAWN_NODES + DRAWN_REACH };

typedef enum {
    DRAWN_DAMPED,    /* waves with some dissipation, in skewed variables */
    DRAWN_UNDAMPED,  /* the same with none, so that branch points lie on the imaginary axis */
    DRAWN_ARBITRARY, /* any blocks, shifted to the left: cut off, they can have modes */
    DRAWN_KIND_COUNT,
} drawn_kind;

typedef struct {
    int size, r, reach, nodes;
    int first_side; /* of a joint: the fields before this one do not meet the rest; or 0 */
    bool is_real, has_mass;
    double complex right[(2 * DRAWN_REACH + 1) * DRAWN_SIZE * DRAWN_SIZE];
    double complex left[(2 * DRAWN_REACH + 1) * DRAWN_SIZE * DRAWN_SIZE];
    double complex rows_right[DRAWN_NODES * DRAWN_WIDTH * DRAWN_SIZE * DRAWN_SIZE];
    double complex rows_left[DRAWN_NODES * DRAWN_WIDTH * DRAWN_SIZE * DRAWN_SIZE];
} drawn_problem;

/* Its interior is stable without time steps. Its rows are the interior's, cut off, and then changed
 * at random by up to `disorder`. */
void drawn_init(drawn_problem *out, uint64_t *seed, drawn_kind kind, bool is_joint,
                double disorder);

void drawn_disorder(drawn_problem *self, uint64_t *seed, double disorder);

block_interior drawn_interior(const drawn_problem *self);
block_rows drawn_rows(const drawn_problem *self);

/* Changes the rows as little as it can, so that s is a mode. `u` gets the mode on the nodes that
 * the rows span. False if s has no decaying solution that would do. */
bool drawn_plant(double complex *u, drawn_problem *self, double complex s, uint64_t *seed);

/* A problem with its time method, step and default tolerance. Destroy its `time`. */
typedef struct {
    block_setting setting;
    block_rows rows;
    silw_integrator *time;
    fourier_survey survey;
} trial;

/* With no `dt`, it takes that share of the interior's largest step, or of 2. */
trial trial_of(block_interior interior, block_rows rows, bool is_real, const char *time, double dt,
               double share);

#endif
