#include <silw/trial.h>

#include <math.h>
#include <stdlib.h>

#include <silw/defaults.h>
#include <silw/ghost_rows.h>

#include "base/control.h"
#include "scheme/scheme.h"

enum { SHORT_SIZE = 40 };

#define SHORT_TIME     0.5
#define ROUNDING_LEVEL 1e-18 /* of an error, in long doubles */

silw_sine_run silw_trial_problem(void)
{
    return (silw_sine_run){.n = 200, .time = 30, .far_offset = NAN};
}

/* Room for the rows of both ends. */
static int short_size(const silw_stencil *stencil)
{
    const int wide_enough = 10 * ((3 * silw_stencil_order(stencil) + 19) / 10);
    return FLINT_MAX(wide_enough, SHORT_SIZE);
}

silw_sine_run silw_trial_problem_for(const silw_stencil *stencil)
{
    if (!stencil->data->has_diffusion)
        return silw_trial_problem();
    return (silw_sine_run){.n = short_size(stencil), .time = SHORT_TIME, .far_offset = NAN};
}

silw_outcome silw_growth_outcome(const silw_growth_run *run)
{
    if (run->gain + run->uncertainty < 1)
        return SILW_STABLE;
    return run->gain - run->uncertainty > 1 || isinf(run->gain) ? SILW_UNSTABLE : SILW_UNDECIDED;
}

static silw_sine_run pose(const silw_sine_run *problem, const silw_scheme *scheme, double offset)
{
    silw_sine_run run = *problem;
    run.scheme = *scheme;
    run.offset = offset;
    if (isnan(run.far_offset))
        run.far_offset =
            model_has_unit_speed(scheme_unchecked(scheme).equation) ? 1 - offset : offset;
    return run;
}

silw_status silw_trial_order(silw_convergence *out, const silw_scheme *scheme, double offset,
                             const silw_execution *execution, silw_error *error)
{
    silw_scheme in_space;
    silw_integrator *exact = NULL;
    silw_sine_run runs[2];
    SILW_TRY(silw_scheme_resolve(&in_space, scheme, error));
    SILW_TRY(silw_integrator_create(&exact, "exact", error));
    in_space.integrator = scheme->stencil->one_step ? scheme->integrator : exact;
    const int rows = closure_is_given(&in_space.closure) ? in_space.closure.order : 0;
    const int n = FLINT_MAX(short_size(scheme->stencil), 3 * rows);
    for (int i = 0; i < 2; i++)
        runs[i] = pose(&(silw_sine_run){.n = n << i, .time = SHORT_TIME, .far_offset = NAN},
                       &in_space, offset);
    const silw_status status = silw_linear_sine(runs, 2, execution, error);
    silw_integrator_destroy(exact);
    SILW_TRY(status);
    const double ends = offset + runs->far_offset, fall = runs[0].error_linf / runs[1].error_linf;
    *out = (silw_convergence){{n, 2 * n}, {runs[0].error_linf, runs[1].error_linf}, NAN};
    if (isfinite(log(fall)) && runs[1].error_linf > ROUNDING_LEVEL)
        out->order = log(fall) / log((2 * n + ends) / (n + ends));
    return SILW_OK;
}

/* Explicit rows are the same at any offset, but their boundary data is not. */
static double offset_to_run(const silw_closure *closure, double offset)
{
    silw_ghost_accuracy rows;
    if (offset != SILW_ALL_OFFSETS || !closure_kind_of(closure)->gives_ghosts || !closure->rows ||
        silw_closure_depends_on_offset(closure) ||
        silw_ghost_rows_accuracy(&rows, closure->rows, SILW_INFER_OFFSET, NULL) != SILW_OK ||
        isnan(rows.offset))
        return offset;
    return fmin(rows.offset, SILW_LAST_OFFSET);
}

/* The first run is at the offset of the prediction. Another replaces it only by failing to decay:
 * decay that is a little slower elsewhere comes from the waves that leave the grid. */
static silw_status measure(silw_trial *out, const silw_scheme *scheme, int others,
                           const silw_execution *execution, silw_error *error)
{
    silw_growth_run runs[SILW_TRIAL_OFFSETS + 1];
    double offsets[SILW_TRIAL_OFFSETS + 1] = {out->verdict.offset};
    silw_default_samples(offsets + 1, others, SILW_AXIS_OFFSET, 0, 1);
    for (int i = 0; i <= others; i++)
        runs[i] = (silw_growth_run){.scheme = *scheme,
                                    .offset = offsets[i],
                                    .periodic = out->verdict.outcome == SILW_INTERIOR_UNSTABLE};
    SILW_TRY(silw_linear_growth(runs, others + 1, execution, error));
    out->growth = runs[0];
    for (int i = 1; i <= others; i++)
        if (runs[i].gain + runs[i].uncertainty >= fmax(1, out->growth.gain))
            out->growth = runs[i];
    out->measured = silw_growth_outcome(&out->growth);
    return SILW_OK;
}

silw_status silw_trial_run(silw_trial *out, const silw_scheme *scheme, double offset,
                           silw_method which, const silw_sine_run *problem,
                           const silw_execution *execution, silw_error *error)
{
    silw_control part;
    const silw_execution quiet = control_silent(&part, execution);
    silw_modes found;
    SILW_TRY(stencil_require_one_peclet(scheme->stencil, error));
    offset = offset_to_run(&scheme->closure, offset);
    SILW_TRY(control_check(execution, error));
    SILW_TRY(silw_modes_find(&found, scheme, offset, which, &quiet, error));
    *out = (silw_trial){.verdict = found.verdict,
                        .predicted = found.count ? found.modes[0].gain : NAN};
    const silw_outcome outcome = found.verdict.outcome;
    if (outcome == SILW_INTERIOR_UNSTABLE)
        out->predicted = silw_cauchy_gain(scheme->stencil, scheme->integrator, scheme->cfl);
    /* The sine problem first: it is the one with limits to refuse. */
    out->sine = pose(problem, scheme, found.verdict.offset);
    SILW_TRY(silw_linear_sine(&out->sine, 1, &quiet, error));

    const bool needs_others = offset == SILW_ALL_OFFSETS && outcome == SILW_STABLE &&
                              silw_closure_depends_on_offset(&scheme->closure);
    SILW_TRY(control_check(execution, error));
    SILW_TRY(measure(out, scheme, needs_others ? SILW_TRIAL_OFFSETS : 0, execution, error));
    out->is_stable = outcome == SILW_STABLE && out->measured == SILW_STABLE;
    out->contradicts = (outcome == SILW_STABLE && out->measured == SILW_UNSTABLE) ||
                       (outcome == SILW_UNSTABLE && out->measured == SILW_STABLE);
    return SILW_OK;
}

silw_status silw_trial_errors(double *out, const silw_scheme *scheme, const double *alphas,
                              int alpha_count, const double *offsets, int offset_count,
                              const silw_sine_run *problem, const silw_execution *execution,
                              silw_error *error)
{
    if (!closure_has_alpha(scheme->closure.kind))
        return closure_refuse_alpha(&scheme->closure, error);
    if (alpha_count < 1 || offset_count < 1 || alpha_count > SILW_MAX_TRIAL_RUNS / offset_count)
        return SILW_FAIL(error, SILW_ELIMIT,
                         "%d by %d runs were asked for; it takes 1 to %d in all", alpha_count,
                         offset_count, SILW_MAX_TRIAL_RUNS);
    SILW_TRY(control_check(execution, error));
    const int count = alpha_count * offset_count;
    silw_sine_run *runs = calloc((size_t)count, sizeof *runs);
    if (!runs)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    for (int i = 0; i < count; i++) {
        runs[i] = pose(problem, scheme, offsets[i / alpha_count]);
        runs[i].scheme.closure.alpha = alphas[i % alpha_count];
        runs[i].history_size = 0;
    }
    const silw_status status = silw_linear_sine(runs, count, execution, error);
    for (int i = 0; i < count && status == SILW_OK; i++)
        out[i] = runs[i].error_linf;
    free(runs);
    return status;
}
