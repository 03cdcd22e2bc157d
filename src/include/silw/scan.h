/* Stable sets: in alpha, in the CFL number, and over a plane of two parameters. */
#ifndef SILW_SCAN_H
#define SILW_SCAN_H

#include <silw/stability.h>

enum { SILW_MAX_INTERVALS = 64, SILW_MAX_GRID = 1000000, SILW_MAX_MAP_SIDE = 2001 };

typedef enum { SILW_AXIS_ALPHA, SILW_AXIS_OFFSET, SILW_AXIS_CFL, SILW_AXIS_PECLET } silw_axis;

/* The grid is the multiples of `step` in [lo, hi]. A range from 0 starts at the first of them. */
typedef struct {
    silw_axis axis; /* alpha or the CFL number */
    double lo, hi, step;
    double offset; /* one C_a, or SILW_ALL_OFFSETS */
    silw_method method;
    bool grid_only; /* leave an edge at its last grid point */
} silw_search;

typedef struct {
    double at;     /* the last stable value; the true edge is within 1e-7 max(1, at) outside it */
    double grid;   /* the last stable grid point; NaN when the interval holds none */
    bool is_open;  /* the search ends here, not the stable set */
    double beyond; /* unless it is open: the nearest value found not stable, and its verdict */
    silw_verdict verdict;
} silw_edge;

typedef struct {
    silw_edge lo, hi;
} silw_interval;

typedef struct {
    int count;
    silw_interval intervals[SILW_MAX_INTERVALS];
    int undecided; /* values with no verdict, which count as not stable, and their span */
    double undecided_lo, undecided_hi;
    double error_ratio; /* the largest of any decided verdict */
    int precision;
} silw_scan;

/* The stable intervals. The half-line method also samples what lies between grid points, the more
 * finely the nearer a mode comes to the edge, and looks for windows down to 1e-4 wide. Along alpha,
 * only the ends of an interval have a bound in C_a. The dense method can miss one that is narrower
 * than the step. */
silw_status silw_scan_intervals(silw_scan *out, const silw_scheme *scheme,
                                const silw_search *search, const silw_execution *execution,
                                silw_error *error);

/* The same, and whether all that lies between the grid points was settled. Along the CFL number it
 * is not with the sample of Peclet numbers or a one-step scheme, and may not be for a region that
 * some ray from 0 meets twice. Along alpha it rests on estimates of curvature. */
silw_status silw_scan_continuum(silw_scan *out, bool *is_continuum, const silw_scheme *scheme,
                                const silw_search *search, const silw_execution *execution,
                                silw_error *error);

/* A solver shortens its last step, and any step where the waves speed up. */
typedef struct {
    /* Stable: at every smaller CFL number. Marginal: the determinant vanishes on Re s = 0, where
     * the integrator's damping fades with the CFL number. */
    silw_outcome outcome;
    double alpha, offset, cfl; /* a place that is not stable; NaN where there is nothing to say */
    double alpha_lo, alpha_hi; /* the widest part of the interval that is stable; NaN with none */
    const char *reason;        /* why it is undecided; static text */
} silw_smaller_cfl;

/* Whether alpha from ends[0] to ends[1] stays stable at every CFL number
 * below the scheme's. `search` found it stable, for this scheme and k_d. With `ends` NULL the
 * closure is taken as it is, at the search's offset. It is always the half-line method's verdict.
 */
silw_status silw_scan_smaller_cfl(silw_smaller_cfl *out, const silw_scheme *scheme,
                                  const silw_search *search, const double ends[2],
                                  const silw_execution *execution, silw_error *error);

/* An alpha well inside the stable set: the geometric mean of the ends of the interval whose ends
 * have the largest ratio, rounded to the fewest decimals (two at least) that stay in the middle
 * half of that interval. NaN when there is no interval. */
double silw_scan_recommend(const silw_scan *scan);

typedef struct {
    bool exists;
    bool certain; /* no verdict at a smaller k_d was undecided */
    int kd;
    silw_scan scan; /* at that k_d; empty for a closure with no alpha */
} silw_minimum;

/* The smallest k_d at which the closure, new or original, is stable: for some alpha of the search
 * if it is the new one. Any other closure is stable with its own k_d or not at all. */
silw_status silw_scan_minimum(silw_minimum *out, const silw_scheme *scheme,
                              const silw_search *search, const silw_execution *execution,
                              silw_error *error);

typedef struct {
    silw_axis axis;
    int count;
    const double *values;
} silw_map_side;

/* Verdicts at out[j * x->count + i] for the values x_i and y_j. What is on neither axis comes from
 * `scheme` and `offset`, which may be SILW_ALL_OFFSETS. */
silw_status silw_scan_map(silw_verdict *out, const silw_scheme *scheme, double offset,
                          const silw_map_side *x, const silw_map_side *y, silw_method which,
                          const silw_execution *execution, silw_error *error);

#endif
