/* One method, set up for one interior, time method, CFL number and order of closure. It then
 * answers for any k_d, alpha and offset, from any number of threads. */
#ifndef SILW_STABILITY_ANALYSER_ANALYSER_H
#define SILW_STABILITY_ANALYSER_ANALYSER_H

#include <silw/modes.h>

#include "base/memory.h"
#include "halfline/symbol.h"

/* A mode with this gain is unstable beyond doubt, and so far out that gain grows with |s|. */
#define FAR_GAIN 1e6

/* A zero this near the edge, in log |z|, is on it. Such a mode doubles in 10^11 steps, and the
 * tables hold the edge itself to 10^-16. */
#define ON_THE_EDGE 1e-11

typedef struct analyser analyser;

/* Where to decide: a resolved closure, and one offset or SILW_ALL_OFFSETS. */
typedef struct {
    silw_closure closure;
    double offset;
} placement;

/* How to go about a verdict on all offsets. */
typedef struct {
    double suspect;       /* the offset to try first */
    bool samples_suffice; /* for a closure by name, whose bound costs more than its samples */
} offset_plan;

typedef struct {
    /* Returns NULL, or why no verdict can be given. */
    const char *(*prepare)(analyser *self);
    void (*release)(analyser *self);
    silw_verdict (*decide_at)(const analyser *self, const placement *at);
    silw_verdict (*decide_all)(const analyser *self, const silw_closure *closure, offset_plan plan);
    /* Whether `known`, the verdict at from->closure.alpha, holds for every alpha from there to
     * `alpha`. False means only that it was not shown. NULL in a method that cannot tell. */
    bool (*holds_until)(const analyser *self, const placement *from, double alpha,
                        const silw_verdict *known);
    /* The same along the CFL number, between the first and the last of three analysers. */
    bool (*holds_between)(const analyser *const three[3], const placement *at,
                          const silw_verdict *known);
    /* Adds modes to `out`, and tries harder while they fall short of its verdict's count. `polish`
     * asks for every mode and every digit; without it the largest gain is enough. */
    void (*find_modes)(silw_modes *out, const analyser *self, const placement *at, bool polish);
    /* Adds what the modes `nearby`, of another offset, have become; and with `with_new`, those that
     * have just left the symbol's curve. NULL in a method that has only find_modes. */
    void (*follow_modes)(silw_modes *out, const analyser *self, const placement *at,
                         const silw_modes *nearby, bool with_new);
} method;

extern const method halfline_method, dense_method;

struct analyser {
    const method *method;
    silw_method which;
    resolved_scheme scheme;     /* with no stencil, there is instead: */
    const silw_halfline *given; /* the one problem that it answers for */
    halfline_interior exact;
    symbol interior;
    bool is_fast;       /* the half-line method may take its fast route */
    int span;           /* the most nodes that a boundary row combines */
    bool spans_offsets; /* it was made for SILW_ALL_OFFSETS */
    bool is_at_limit;   /* its members take their own CFL numbers */
    bool is_on_axis;    /* see halfline/axis.h */
    bool has_own_zero;  /* as in halfline_boundary */
    silw_isa isa;
    bool interior_stable;
    const char *obstacle;             /* from prepare */
    memory_watch own_memory, *memory; /* its own, or that of the analyser it was made from */
    struct halfline *halfline;
    struct dense *dense;
    analyser *members; /* see peclets.h */
};

/* Checks the scheme, the method and `offset`. After a failure there is nothing to clear. */
silw_status analyser_init(analyser *self, const silw_scheme *scheme, double offset,
                          silw_method which, const silw_execution *execution, silw_error *error);
/* The same, but it takes SILW_ALL_PECLETS too, for verdicts alone. */
silw_status analyser_init_any(analyser *self, const silw_scheme *scheme, double offset,
                              silw_method which, const silw_execution *execution,
                              silw_error *error);
/* With no method: it serves only to make sections. */
silw_status analyser_init_bare(analyser *self, const silw_scheme *scheme, double offset,
                               silw_error *error);
silw_status analyser_init_given(analyser *self, const silw_halfline *problem, silw_method which,
                                silw_error *error);
void analyser_clear(analyser *self);
/* Clears it, and returns `status`; or SILW_ENOMEM if any allocation failed while it worked. */
silw_status analyser_finish(analyser *self, silw_status status, silw_error *error);

/* The same scheme and method at another CFL number, once analyser_check_free_cfl has passed. */
silw_status analyser_check_free_cfl(const silw_scheme *scheme, silw_error *error);
void analyser_init_at_cfl(analyser *self, const analyser *model, double cfl);

/* Or with the same stencil at another Peclet number. */
void analyser_init_member(analyser *self, const analyser *model, const silw_stencil *stencil);

/* The boundary rows at one offset, for the caller to clear. */
void analyser_lower(halfline_boundary *out, const analyser *self, const placement *at);

silw_verdict analyser_decide_by(const analyser *self, const placement *at, offset_plan plan);

static inline silw_verdict analyser_decide(const analyser *self, const placement *at,
                                           double suspect)
{
    return analyser_decide_by(self, at, (offset_plan){suspect, false});
}

/* The verdict and the modes at one offset. */
void analyser_modes(silw_modes *out, const analyser *self, const placement *at, bool polish);

/* Its second half: adds the verdict to the modes that `out` holds, and any that the count misses.
 */
void analyser_complete_modes(silw_modes *out, const analyser *self, const placement *at,
                             bool polish);

static inline bool analyser_can_search(const analyser *self)
{
    return self->interior_stable && !self->obstacle;
}

/* Whether the eigenvalue at `point`, or its conjugate, is among the modes. */
bool analyser_has_mode(const silw_modes *found, const symbol_point *point, double error);

/* Adds the eigenvalue at `point` and its conjugate, unless they are there. */
void analyser_add_eigenvalue(silw_modes *out, const analyser *self, const symbol_point *point,
                             double error);
/* For a method: the same, if it is a mode, which decays. */
void analyser_add_mode(silw_modes *out, const analyser *self, const symbol_point *point,
                       double error);

static inline silw_verdict verdict_undecided(double offset, const char *reason)
{
    return (silw_verdict){.offset = offset, .error_ratio = 1, .precision = 53, .reason = reason};
}

/* Keeps in `all` the graver of two verdicts, and the larger error and precision. */
void verdict_merge(silw_verdict *all, const silw_verdict *one);

#endif
