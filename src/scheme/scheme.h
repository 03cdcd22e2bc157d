/* The scheme as the library holds it. A public call resolves its silw_scheme into this once. */
#ifndef SILW_SCHEME_SCHEME_H
#define SILW_SCHEME_SCHEME_H

#include <silw/scheme.h>

#include "scheme/closure/closure.h"
#include "scheme/stencil/stencil.h"
#include "scheme/time/integrator.h"

/* A value: it borrows all that it points to. */
typedef struct {
    const silw_stencil *stencil;
    const silw_model *equation; /* with its condition; never NULL */
    const boundary_data *data;  /* what that condition gives at this side */
    const silw_integrator *integrator;
    silw_closure closure;
    double cfl;
    silw_side side;
    bool has_exact_ghosts; /* a far end, whose closure is given every derivative and not `data` */
} resolved_scheme;

/* Checks that the parts fit together, and resolves the closure for the stencil's reach. */
silw_status scheme_resolve(resolved_scheme *out, const silw_scheme *scheme, silw_error *error);

/* The same with no check, and with the closure as it is: enough for the interior. */
resolved_scheme scheme_unchecked(const silw_scheme *scheme);

/* The way back, for a public call. */
silw_scheme scheme_public(const resolved_scheme *self);

/* With the same stencil at another Peclet number. */
resolved_scheme scheme_with_stencil(const resolved_scheme *self, const silw_stencil *stencil);

/* The equation, condition or closure that does not offer all of `needs`, in words; or NULL. */
const char *scheme_lacks(const resolved_scheme *self, unsigned needs);

static inline const boundary_data *scheme_closure_data(const resolved_scheme *self)
{
    return self->has_exact_ghosts ? &every_derivative : self->data;
}

static inline bool scheme_depends_on_offset(const resolved_scheme *self)
{
    return closure_depends_on_offset(&self->closure, scheme_closure_data(self));
}

/* The scheme that closes the other end of an interval. For advection that is the outflow's own
 * closure; or else the rows of a centred stencil, mirrored; or else extrapolation at an outflow,
 * and ILW at an inflow. Diffusion has the same closure at both ends, and so has a system whose
 * conditions suit both. Any other far end has exact ghosts. */
silw_status scheme_far_end(resolved_scheme *out, const resolved_scheme *near, silw_error *error);

/* The same, but the waves of a system leave through it: the incoming ones are given. */
silw_status scheme_open_end(resolved_scheme *out, const resolved_scheme *near, silw_error *error);

silw_status scheme_check_cfl(double cfl, silw_error *error);

#endif
