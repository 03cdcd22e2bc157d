/* The search along theta that the functions of fourier.h share. */
#ifndef SILW_HALFLINE_BLOCKS_ANGLES_H
#define SILW_HALFLINE_BLOCKS_ANGLES_H

#include "halfline/blocks/blocks.h"

/* The s at which det sum_k (s B_k - A_k) kappa^k = 0. False if the left side is singular. */
bool symbol_eigenvalues(double complex *out, const block_interior *interior, double complex kappa);

/* The same at kappa = exp(i theta), after every entry has changed by `rounding` of its size, in one
 * of several patterns of signs. */
enum { ANGLE_PATTERNS = 4 };
bool angle_eigenvalues(double complex *out, const block_interior *interior, double theta,
                       double rounding, int pattern);
silw_status angle_failure(double theta, silw_error *error);

/* To carry more data, make this the first member of a struct. */
typedef struct angle_search {
    const block_interior *interior;
    /* What is to be largest. It sees every theta that is tried, and keeps the best itself. */
    double (*measure)(struct angle_search *self, double theta, const double complex *s);
    /* NULL; or it hears of each theta at which two eigenvalues come nearest. */
    void (*at_meeting)(struct angle_search *self, double theta);
    int samples;   /* found: how many theta were evenly spaced */
    double radius; /* found: the largest |s| among them */
} angle_search;

silw_status angle_search_run(angle_search *self, silw_error *error);

#endif
