/* The half-plane under study, put together from the options: its setting, and the sample of its
 * normals, flow angles and offsets. */
#ifndef SILW_QUESTIONS_PLANES_HALFPLANE_H
#define SILW_QUESTIONS_PLANES_HALFPLANE_H

#include "plane/analysis/verdict.h"
#include "questions/request/subject.h"
#include "scheme/closure/closure.h"

extern const option option_normal, option_plane, option_flow_angle, option_fit_radius,
    option_plane_tangential, option_plane_aspect, option_phase;

/* The members of equation_options that a half-plane takes. */
extern const option halfplane_equation_options;

#define HALFPLANE_NAMES OPTIONS(&option_normal, &option_plane)

/* All that describes one but for k_d, alpha and the CFL number, which some commands vary. */
#define HALFPLANE_OPTIONS                                                                          \
    &option_normal, &option_plane, &option_flow_angle, &option_fit_radius,                         \
        &option_plane_tangential, &option_plane_aspect, &option_order, &option_ca,                 \
        &option_closure, &option_time, &option_side, &option_method, &option_tolerance,            \
        &halfplane_equation_options

typedef struct {
    plane_setting setting; /* resolved; what is varied holds a placeholder */
    plane_sample *sample;  /* the result owns it */
    plane_density density;
    double flow_angle, phase; /* NaN unless given */
    double offset;            /* or SILW_ALL_OFFSETS */
    bool only_extrapolates;   /* nothing enters, so the closure has no k_d or alpha */
    double cfl_limit;         /* the Cauchy limit on a line */
    char title[SUBJECT_TITLE_SIZE];
    silw_parts *parts;
} halfplane;

/* Reads the options, and records them in the settings of `out`. A positive `order` stands in for
 * -d. `varied` is a sum of subject.h's `varies`. A command that varies k_d varies the fit too, and
 * gets a plain one by default. Clear the half-plane whatever the status. */
silw_status halfplane_read(halfplane *self, result *out, const arguments *args, int order,
                           unsigned varied, silw_error *error);
void halfplane_clear(halfplane *self);

typedef silw_status halfplane_question(result *out, const halfplane *about, const request *in,
                                       silw_error *error);

/* Reads the half-plane, puts one question to it, and clears it. */
silw_status halfplane_ask(halfplane_question *answer, result *out, const request *in,
                          unsigned varied, silw_error *error);

/* Whether a verdict goes on to plane_refine. */
static inline bool halfplane_refines(const halfplane *self)
{
    const bool has_alpha = !self->only_extrapolates && closure_has_alpha(self->setting.closure);
    return self->offset == SILW_ALL_OFFSETS && self->setting.equation->size == 1 &&
           (has_alpha || plane_sample_has_one_direction(self->sample));
}

/* The worst wave of the sample; with --phase, that wave alone. */
silw_status halfplane_decide(plane_finding *out, const halfplane *self, plane_goal goal,
                             const silw_execution *execution, silw_error *error);

#endif
