#include "study/trial.h"

#include <math.h>
#include <stdlib.h>

#include "cli/progress.h"
#include "study/query.h"

#define END_TIME 30.0 /* the paper's */

const option option_nodes = {"size", 'n', "N", "the nodes are 0 ... N (default: 200)"};
const option option_end_time = {"t-end", 0, "T", "final time (default: 30)"};

silw_status trial_read_problem(silw_sine_run *problem, result *out, const arguments *args,
                               int default_n, silw_error *error)
{
    *problem = (silw_sine_run){.n = default_n, .time = END_TIME, .far_offset = NAN};
    SILW_TRY(arguments_integer(&problem->n, args, &option_nodes, 1, SILW_MAX_LINEAR_NODES, error));
    SILW_TRY(arguments_number(&problem->time, args, &option_end_time,
                              (bounds){.hi = 1e6, .open_lo = true}, error));
    SILW_TRY(arguments_number(&problem->far_offset, args, &option_cb, offset_bounds, error));
    result_setting(out, "n", json_integer(problem->n));
    result_setting(out, "t_end", value_number(problem->time));
    result_setting(out, "cb", value_number(problem->far_offset));
    return SILW_OK;
}

silw_sine_run trial_pose(const silw_sine_run *problem, const silw_scheme *scheme, double offset)
{
    silw_sine_run run = *problem;
    run.scheme = *scheme;
    run.offset = offset;
    run.far_offset = isnan(run.far_offset) ? 1 - offset : run.far_offset;
    return run;
}

silw_outcome trial_outcome(const silw_growth_run *run)
{
    if (run->gain + run->uncertainty < 1)
        return SILW_STABLE;
    return run->gain - run->uncertainty > 1 || isinf(run->gain) ? SILW_UNSTABLE : SILW_UNDECIDED;
}

/* The first run is at the offset of the prediction. Another replaces it only by failing to decay:
 * decay that is a little slower elsewhere comes from the waves that leave the grid. */
static silw_status measure(trial *out, const silw_scheme *scheme, int spread,
                           const silw_execution *execution, silw_error *error)
{
    silw_growth_run *runs = allocate(spread + 1, sizeof *runs);
    double *offsets = query_samples(SILW_AXIS_OFFSET, 0, 1, spread + (spread == 0));
    for (int i = 0; i <= spread; i++)
        runs[i] = (silw_growth_run){.scheme = *scheme,
                                    .offset = i ? offsets[i - 1] : out->verdict.offset,
                                    .periodic = out->verdict.outcome == SILW_INTERIOR_UNSTABLE};
    const silw_status status = silw_linear_growth(runs, spread + 1, execution, error);
    out->growth = runs[0];
    for (int i = 1; i <= spread; i++)
        if (runs[i].gain + runs[i].uncertainty >= fmax(1, out->growth.gain))
            out->growth = runs[i];
    free(offsets);
    free(runs);
    return status;
}

silw_status trial_run(trial *out, const silw_scheme *scheme, double offset, int spread,
                      silw_method which, const silw_sine_run *problem,
                      const silw_execution *execution, silw_error *error)
{
    const silw_execution quiet = progress_silent(execution);
    silw_modes found;
    SILW_TRY(silw_modes_find(&found, scheme, offset, which, &quiet, error));
    *out = (trial){.verdict = found.verdict, .predicted = found.count ? found.modes[0].gain : NAN};
    const silw_outcome outcome = found.verdict.outcome;
    if (outcome == SILW_INTERIOR_UNSTABLE)
        out->predicted = silw_cauchy_gain(scheme->stencil, scheme->integrator, scheme->cfl);
    const bool spreads = offset == SILW_ALL_OFFSETS && outcome == SILW_STABLE &&
                         silw_closure_depends_on_offset(&scheme->closure);
    /* The sine problem first: it is the one with limits to refuse. */
    out->sine = trial_pose(problem, scheme, found.verdict.offset);
    SILW_TRY(silw_linear_sine(&out->sine, 1, &quiet, error));
    SILW_TRY(measure(out, scheme, spreads ? spread : 0, execution, error));

    out->measured = trial_outcome(&out->growth);
    out->contradicts = (outcome == SILW_STABLE && out->measured == SILW_UNSTABLE) ||
                       (outcome == SILW_UNSTABLE && out->measured == SILW_STABLE);
    return SILW_OK;
}

bool trial_is_stable(const trial *self)
{
    return self->verdict.outcome == SILW_STABLE && self->measured == SILW_STABLE;
}

json_t *trial_row(const trial *self)
{
    return json_pack(
        "{sf so so so so so sb ss ss}", "ca", self->growth.offset, "error_linf",
        value_number(self->sine.error_linf), "error_l1", value_number(self->sine.error_l1),
        "gain_measured", value_number(self->growth.gain), "gain_uncertainty",
        value_number(self->growth.uncertainty), "gain_predicted", value_number(self->predicted),
        "stable", trial_is_stable(self), "predicted", silw_outcome_name(self->verdict.outcome),
        "measured", silw_outcome_name(self->measured));
}
