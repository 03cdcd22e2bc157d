/* Is a scheme stable next to its boundary?
 *
 * A boundary mode is a solution exp(s t / dx) u_j of the semi-discrete problem on j >= 0, with
 * zero boundary data, that decays as j grows. A time step multiplies it by z(cfl s). The scheme is
 * stable when its interior is, and |z| < 1 for every boundary mode.
 *
 * These verdicts rest on floating point with error estimates. For a proof see <silw/proof.h>. */
#ifndef SILW_STABILITY_H
#define SILW_STABILITY_H

#include <silw/execution.h>
#include <silw/scheme.h>

/* As an offset: every C_a from 0 to SILW_LAST_OFFSET, which stands for the limit C_a -> 1. */
#define SILW_ALL_OFFSETS (-1.0)
#define SILW_LAST_OFFSET 0.999999999

typedef enum {
    SILW_METHOD_HALFLINE, /* the winding of the Kreiss-Lopatinskii determinant; a bound in C_a */
    SILW_METHOD_DENSE,    /* LAPACK's eigenvalues of Q over several N; 101 offsets and the peaks */
    SILW_METHOD_GENERAL,  /* the half-line method, never by its fast route: a check on that route */
} silw_method;

typedef enum {
    SILW_UNDECIDED = 0,
    SILW_STABLE,
    SILW_UNSTABLE,          /* a boundary mode has |z| > 1 */
    SILW_MARGINAL,          /* none has, but the determinant vanishes on the edge |z| = 1 */
    SILW_INTERIOR_UNSTABLE, /* a Fourier mode has |z| > 1, or a multiple root on |z| = 1 */
} silw_outcome;

typedef struct {
    silw_outcome outcome;
    int unstable_modes; /* at `offset`; a conjugate pair is 2. The dense method can count too few */
    double offset;      /* the C_a that is not stable, if one is not */
    /* The estimated error, over the smallest error that could change the outcome. It is below 1
     * whenever the outcome is stable or unstable. */
    double error_ratio;
    int precision;      /* the most bits that were needed */
    const char *reason; /* why it is undecided; static text */
} silw_verdict;

/* "undecided", "stable", "unstable", "marginal", "interior unstable". */
const char *silw_outcome_name(silw_outcome outcome);

/* The verdict at one offset in [0, 1), or at SILW_ALL_OFFSETS. Here and in the headers that build
 * on this one, memory that runs out gives SILW_ENOMEM, except inside FLINT, which aborts. */
silw_status silw_stability_decide(silw_verdict *out, const silw_scheme *scheme, double offset,
                                  silw_method which, const silw_execution *execution,
                                  silw_error *error);

/* A closure's k_d and alpha, where it has them, and an offset or SILW_ALL_OFFSETS. */
typedef struct {
    int kd;
    double alpha, offset;
} silw_place;

/* The verdicts at `count` places, on all threads. They share what the interior needs. */
silw_status silw_stability_decide_many(silw_verdict *out, const silw_place *places, int count,
                                       const silw_scheme *scheme, silw_method which,
                                       const silw_execution *execution, silw_error *error);

#endif
