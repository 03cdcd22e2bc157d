/* Verdicts, gains and modes of half-planes. No setting needs to be resolved. Each function reports
 * its progress, can be cancelled, and gives the same result on any number of threads. */
#ifndef SILW_PLANE_ANALYSIS_VERDICT_H
#define SILW_PLANE_ANALYSIS_VERDICT_H

#include "plane/analysis/finding.h"
#include "plane/analysis/sample.h"

typedef enum {
    PLANE_VERDICT, /* stops at the first normal that has a growing mode, and finds no gain */
    PLANE_GAIN,    /* tries every case, and finds max |z| and its place */
    PLANE_GLANCE,  /* a quick verdict, which only samples the phase */
} plane_goal;

/* Over the cases of `sample`, each at every phase. */
silw_status plane_decide(plane_finding *out, const plane_setting *setting,
                         const plane_sample *sample, plane_goal goal,
                         const silw_execution *execution, silw_error *error);

/* For a sample with several offsets that has passed, with the finding `self`: adds the offsets of
 * side_study_refine, and finds the gain of one that fails if the goal asks for it. A lone normal
 * and flow angle is always refined. Of several, those are refined that fail when alpha is 10%
 * smaller or larger, as at the end of a scan. */
silw_status plane_refine(plane_finding *self, const plane_setting *setting,
                         const plane_sample *sample, plane_goal goal,
                         const silw_execution *execution, silw_error *error);

/* The verdict and the modes at one place, with its phase. They have no conjugate pairs: the
 * conjugates are at minus the phase. `dt`, unless NULL, gets the time step that turns s into z. */
silw_status plane_modes(silw_modes *out, double *dt, const plane_setting *setting,
                        const plane_place *place, const silw_execution *execution,
                        silw_error *error);

/* The plain eigenvalues s of the matrix Q of the first `levels` levels at the place's phase, with
 * zeros past them: the equation's size of them for each level. */
silw_status plane_eigenvalues(silw_complex *out, int levels, const plane_setting *setting,
                              const plane_place *place, silw_error *error);

typedef struct {
    double phase; /* set by the caller */
    silw_outcome outcome;
    double gain;          /* max |z| of the boundary modes; NaN with none */
    double interior_gain; /* of the Fourier modes at this phase */
} plane_gain;

/* Fills in `count` points of the curve of max |z| against the phase. That of `place` is not read.
 */
silw_status plane_gain_curve(plane_gain *points, int count, const plane_setting *setting,
                             const plane_place *place, const silw_execution *execution,
                             silw_error *error);

/* The eigenvalues s of the Fourier modes exp(i theta m) at the place's phase: those of the
 * equation's size for each of `count` even steps of theta from -pi to pi. */
silw_status plane_symbol(silw_complex *out, int count, const plane_setting *setting,
                         const plane_place *place, silw_error *error);

/* A node of the true lattice. */
typedef struct {
    int i, j;         /* set by the caller; node (0, 0) has level 0 */
    silw_point point; /* for cells of width 1 */
    double depth;     /* from the boundary: negative behind it */
    silw_node kind;   /* a ghost is within the stencil's reach of an interior node */
    silw_complex values[PLANE_MAX_SIZE]; /* of the equation's unknowns; 0 unless it is interior */
} plane_node;

enum { PLANE_MAX_INDEX = 1000 }; /* |i| and |j| */

/* The mode with the eigenvalue `s` at `count` nodes, scaled so that its largest value is 1. If
 * `s` is NaN, the nodes alone. */
silw_status plane_mode_on_lattice(plane_node *nodes, int count, const plane_setting *setting,
                                  const plane_place *place, silw_complex s, silw_error *error);

#endif
