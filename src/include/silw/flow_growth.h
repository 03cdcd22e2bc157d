/* Whether small disturbances of a flow grow under the solver itself.
 *
 * One whole time step is linearised about the state of a flow, by differences of the real step:
 * the fluxes, the fits, the characteristic solves and the corners are all in it. The step length,
 * the speeds of the flux splitting and the boundary data are held fixed. An eigenvalue z of that
 * map is the gain of a mode in one step. About a state that is not steady, the gain includes what
 * the equations themselves do to a disturbance, which vanishes with the step.
 *
 * Up to SILW_DENSE_UNKNOWNS unknowns, LAPACK finds every eigenvalue. Past that ARPACK works on a
 * power of the step, from seeded noise. A stable verdict is then statistical, since a mode hides
 * for longer the less of it the noise happens to hold: see `resolution` in the result.
 *
 * ARPACK keeps static state. Calls from several threads are safe, and take turns; the rest of the
 * program must not call ARPACK meanwhile. */
#ifndef SILW_FLOW_GROWTH_H
#define SILW_FLOW_GROWTH_H

#include <silw/flow.h>

enum {
    SILW_DENSE_UNKNOWNS = 500,
    SILW_MAX_GROWTH_UNKNOWNS = 1200000, /* conserved variables at the interior nodes */
    SILW_MAX_GROWTH_STEPS = 100000000,
};

#define SILW_DEFAULT_RESOLUTION 1e-4

/* A gain within this of 1 is neutral: a constant pressure, a standing density or shear. The
 * differences that linearise the step are good to about a thirtieth of it. */
#define SILW_NEUTRAL_GROWTH 1e-6

/* A field that is 0 takes its default. */
typedef struct {
    double resolution; /* the growth in a step to look for, from 1e-6 to 0.1 */
    long max_steps;    /* the time steps that the search may take: max(8 / resolution, 2000) */
    unsigned seed;     /* of the noise */
} silw_growth_options;

typedef enum {
    SILW_GROWTH_UNDECIDED,
    SILW_GROWTH_STABLE,
    SILW_GROWTH_UNSTABLE
} silw_growth_verdict;

typedef struct {
    double re, im;
} silw_step_gain;

/* The library allocates this, and may add fields at its end. */
typedef struct {
    silw_growth_verdict verdict;
    double max_gain; /* the largest |z| found; only an estimate unless `converged` */
    double angle;    /* arg z of that mode, in [0, pi]: radians a step */
    double rate;     /* log(max_gain) / dt */
    /* A mode that gains 1 + resolution a step would have been seen, had the noise held a quarter of
     * its usual share of it, as four seeds in five give it. For `sure_resolution` a thousandth is
     * enough. ARPACK seeks neither below the resolution that was asked for. */
    double resolution, sure_resolution;
    bool converged, dense;
    double dt;
    double drift; /* the largest relative change that one step makes to the state itself */

    /* The mode: its size at each index of the mesh, with a largest value of 1; where that is; how
     * far from the boundary, in cells; and over how many nodes it is spread. */
    const double *mode;
    silw_point place;
    double depth, spread;
    /* The shares of its energy in sound (pressure), velocity and entropy. 0 for a scalar law. */
    double pressure_share, velocity_share, entropy_share;

    const silw_step_gain *gains; /* the eigenvalues found, with im >= 0, largest first */
    int gain_count;

    /* Noise, stepped `noise_steps` times: its gain a step in the later half, and whether that
     * agrees with the verdict. Slow growth may need more steps than are allowed to show in it. */
    double noise_gain;
    long noise_steps;
    bool confirmed;

    size_t unknowns;
    long steps; /* all the time steps taken */
} silw_flow_growth;

/* About the flow as it stands, which is left unchanged. `options` may be NULL. Reports progress to
 * the flow's execution. Fails with SILW_ELIMIT past SILW_MAX_GROWTH_UNKNOWNS, and with
 * SILW_ENUMERIC when the flow cannot take a step. */
silw_status silw_flow_growth_create(silw_flow_growth **out, silw_flow *flow,
                                    const silw_growth_options *options, silw_error *error);
void silw_flow_growth_destroy(silw_flow_growth *growth);

#endif
