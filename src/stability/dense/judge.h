/* The dense method's judgement: a verdict from the eigenvalues of finite matrices, as they grow.
 * It knows nothing of stencils, closures or integrators but what a dense_problem tells it. */
#ifndef SILW_STABILITY_DENSE_JUDGE_H
#define SILW_STABILITY_DENSE_JUDGE_H

#include "base/memory.h"
#include "stability/method/findings.h"

typedef enum {
    DENSE_CLOSED,   /* Q, with the boundary treatment in question */
    DENSE_JITTERED, /* the same, with its boundary rows changed by a few units of rounding */
    /* The same interior and far end, with a boundary treatment that is known to be stable, and not
     * marginal. It is of the same order as Q. */
    DENSE_REFERENCE,
} dense_matrix;

/* To carry more data, make this the first member of a struct. The far end
 * must not send back what reaches it: if the interior does not damp, it needs an absorbing layer.
 */
typedef struct dense_problem {
    /* The `size` eigenvalues of the matrix of that order. Returns false on failure. */
    bool (*eigenvalues)(const struct dense_problem *self, silw_complex *out, int size,
                        dense_matrix which);
    /* |z(s)| over 1 + the tolerance, and its gradient d/dRe s + i d/dIm s. */
    double (*gain)(const struct dense_problem *self, wide s, wide *gradient);
    double tolerance;
    bool is_complex; /* otherwise all matrices are real */
    /* The blocks are full. The reference is then not known to be stable, and must be seen to be. */
    bool has_blocks;
    /* The s of the Fourier modes: for theta from 0 to pi, as one line of points; or for full
     * blocks, in any order. */
    const silw_complex *curve;
    int curve_count;
    const int *sizes; /* two at least, each 1.5 or better 2 times the last */
    int size_count;
    int least_stable_size; /* smaller ones can only show instability */
    int cheap_size;        /* up to here a size is tried even if it promises nothing */
    double rounding;       /* the unit of rounding times the largest entry of Q */
    memory_watch *memory;
} dense_problem;

/* How much is wanted: the outcome, the number of unstable modes too, or all the modes. The first
 * two give up as soon as the largest size is unlikely to decide. */
typedef enum { DENSE_OUTCOME, DENSE_COUNT, DENSE_MODES } dense_want;

/* An eigenvalue of Q that has a limit, no further than `error` from it. */
typedef struct {
    silw_complex s;
    double error;
} dense_mode;

typedef struct {
    silw_verdict verdict; /* without its offset and precision */
    bool is_counted; /* the edge is clear, so the number of unstable modes is not just a bound */
    double gain;     /* the largest of any mode, settled or not; 0 with none */
    int count;
    dense_mode
        modes[SILW_MAX_MODES]; /* with Im s >= 0 if real: the unstable, and the settled others */
} dense_finding;

void dense_judge(dense_finding *out, const dense_problem *problem, dense_want wanted);

#endif
