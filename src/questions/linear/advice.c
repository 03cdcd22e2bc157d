#include "questions/linear/advice.h"

#include <stdio.h>

static silw_status blame_stencil(interior_advice *out, const silw_stencil *stencil, double limit,
                                 silw_error *error)
{
    silw_integrator *exact = NULL;
    SILW_TRY(silw_integrator_create(&exact, "exact", error));
    out->stencil_amplifies = !silw_cauchy_stable(stencil, exact, 1);
    silw_integrator_destroy(exact);
    if (out->stencil_amplifies)
        snprintf(out->summary, sizeof out->summary,
                 "The stencil itself amplifies some Fourier modes (Re s > 0). %s",
                 limit > 0 ? "Up to the Cauchy limit the time method's damping hides that."
                           : "With any time method they grow once the step is small enough.");
    return SILW_OK;
}

/* The last is A-stable, so it suits any stencil that amplifies nothing. */
static silw_status suggest_method(interior_advice *out, const silw_stencil *stencil,
                                  silw_error *error)
{
    static const char *const names[] = {"rk3", "rk4", "crank-nicolson"};
    for (size_t i = 0; i < sizeof names / sizeof *names && !*out->summary; i++) {
        silw_integrator *method = NULL;
        SILW_TRY(silw_integrator_create(&method, names[i], error));
        const double cfl = silw_cauchy_cut(silw_cauchy_limit(stencil, method));
        if (cfl > 0 && silw_cauchy_stable(stencil, method, cfl))
            snprintf(out->summary, sizeof out->summary,
                     "The time method is the cause, since the stencil amplifies no Fourier mode. "
                     "With %s the interior is stable at CFL %g.",
                     names[i], cfl);
        silw_integrator_destroy(method);
    }
    return SILW_OK;
}

interior_advice advice_for(const silw_stencil *stencil, double limit)
{
    interior_advice advice = {0};
    if (!silw_stencil_is_one_step(stencil) &&
        blame_stencil(&advice, stencil, limit, NULL) == SILW_OK && !advice.stencil_amplifies &&
        limit == 0)
        suggest_method(&advice, stencil, NULL);
    return advice;
}
