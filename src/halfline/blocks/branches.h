/* The search along theta that the functions of fourier.h share: for the Fourier mode at which some
 * measure of s is largest.
 *
 * Each eigenvalue of the symbol is followed through three samples. Their range is halved while a
 * branch is not smooth, while the
 * curvature of a branch leaves room for a larger measure, or two branches may meet. Waves that do
 * not grow on either side of a meeting can grow in a band round it, however narrow. */
#ifndef SILW_HALFLINE_BLOCKS_BRANCHES_H
#define SILW_HALFLINE_BLOCKS_BRANCHES_H

#include "halfline/blocks/blocks.h"

/* To carry more data, make this the first member of a struct. */
typedef struct branch_search {
    const block_interior *interior;
    /* It is 0 or more. One that is well below `largest` need not be exact. */
    double (*measure)(const struct branch_search *self, double complex s);
    /* NULL; or it hears of each theta at which two eigenvalues come nearest. */
    void (*at_meeting)(struct branch_search *self, double theta);
    /* What is found: */
    double largest, theta;
    double complex s;
    int samples;   /* how many theta were evenly spaced */
    double radius; /* the largest |s| among them */
} branch_search;

silw_status branch_search_run(branch_search *self, silw_error *error);

#endif
