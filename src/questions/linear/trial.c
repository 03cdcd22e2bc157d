
#include "questions/linear/trial.h"

#include <math.h>

#include <silw/defaults.h>

#include "questions/linear/describe.h"
#include "questions/request/progress.h"
#include "questions/request/query.h"
#include "questions/result/resource.h"

const option option_nodes = SIZE_OPTION("N", "the nodes are 0 ... N (default: 200; with u_xx, 40)",
                                        TAKES_WHOLE(1, SILW_MAX_LINEAR_NODES));
const option option_end_time = LONG_OPTION("t-end", "T", "final time (default: 30; with u_xx, 0.5)",
                                           TAKES_NUMBER(.hi = 1e6, .open_lo = true));

silw_sine_run trial_problem(silw_sine_run usual, const option *nodes, result *out,
                            const arguments *args)
{
    usual.n = (int)query_number(out, args, nodes, usual.n);
    usual.time = query_number(out, args, &option_end_time, usual.time);
    usual.far_offset = query_number(out, args, &option_cb, usual.far_offset);
    return usual;
}

json_t *trial_row(const silw_trial *self)
{
    return json_pack(
        "{sf so so so so so sb ss ss}", "ca", self->growth.offset, "error_linf",
        value_number(self->sine.error_linf), "error_l1", value_number(self->sine.error_l1),
        "gain_measured", value_number(self->growth.gain), "gain_uncertainty",
        value_number(self->growth.uncertainty), "gain_predicted", value_number(self->predicted),
        "stable", self->is_stable, "predicted", silw_outcome_name(self->verdict.outcome),
        "measured", silw_outcome_name(self->measured));
}

typedef struct {
    silw_sine_run problem;
    silw_method which;
    double largest_gap; /* between measured and predicted growth, on the unstable rows */
} experiment;

/* Where a row that was printed as unstable is so, if not at the printed offset. */
static silw_status explain(result *out, const experiment *self, const silw_scheme *scheme,
                           const silw_trial *found, bool printed_stable,
                           const silw_execution *execution, silw_error *error)
{
    silw_control part;
    const silw_execution quiet = control_silent(&part, execution);
    silw_modes worst;
    SILW_TRY(silw_modes_find(&worst, scheme, SILW_ALL_OFFSETS, self->which, &quiet, error));
    text_add(&out->notes, "d = %d, alpha = %g does not hold as printed: at %s it is %s",
             scheme->closure.order, scheme->closure.alpha,
             describe_offset(found->growth.offset).words,
             silw_outcome_name(found->verdict.outcome));
    if (!isnan(found->predicted))
        text_add(&out->notes, ", with |z| = %.4f", found->predicted);
    text_add(&out->notes, ".\n");
    if (!printed_stable && worst.verdict.outcome == SILW_UNSTABLE && worst.count)
        text_add(
            &out->notes,
            "That alpha is unstable at %s, with |z| = %.4f, so the interval of alpha stands.\n",
            describe_offset(worst.verdict.offset).words, worst.modes[0].gain);
    return SILW_OK;
}

static silw_status run_row(result *out, experiment *self, const json_t *printed, silw_scheme scheme,
                           const silw_execution *execution, silw_error *error)
{
    const json_t *ca = json_object_get(printed, "ca");
    const bool printed_stable = json_is_true(json_object_get(printed, "stable"));
    scheme.cfl =
        silw_default_cfl(scheme.stencil, silw_cauchy_limit(scheme.stencil, scheme.integrator));
    scheme.closure = (silw_closure){.order = silw_stencil_order(scheme.stencil),
                                    .kd = (int)json_integer_value(json_object_get(printed, "kd")),
                                    .alpha = json_number_value(json_object_get(printed, "alpha"))};
    silw_trial found;
    SILW_TRY(silw_trial_run(&found, &scheme,
                            json_is_null(ca) ? SILW_ALL_OFFSETS : json_number_value(ca),
                            self->which, &self->problem, execution, error));
    const bool holds = printed_stable ? found.is_stable : found.measured == SILW_UNSTABLE;
    json_t *row = trial_row(&found);
    json_object_update_new(
        row, json_pack("{si si sf sf ss sb}", "d", scheme.closure.order, "kd", scheme.closure.kd,
                       "alpha", scheme.closure.alpha, "cfl", scheme.cfl, "paper",
                       printed_stable ? "stable" : "unstable", "differs", !holds));
    json_object_set(row, "ca", (json_t *)ca);
    result_add_row(out, row);
    if (found.verdict.outcome == SILW_UNSTABLE)
        self->largest_gap = fmax(self->largest_gap, fabs(found.growth.gain - found.predicted));
    if (found.contradicts) {
        text_add(&out->notes, "PREDICTION AND MEASUREMENT DISAGREE at d = %d, alpha = %g.\n",
                 scheme.closure.order, scheme.closure.alpha);
        out->status = EXIT_UNDECIDED;
    }
    return holds ? SILW_OK : explain(out, self, &scheme, &found, printed_stable, execution, error);
}

static silw_status run_rows(result *out, experiment *self, const json_t *rows,
                            const silw_integrator *rk3, const request *in, silw_error *error)
{
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *printed = json_array_get(rows, i);
        silw_control part;
        const silw_execution share =
            progress_part_of(&part, &in->execution, (int)i, (int)json_array_size(rows));
        silw_stencil *stencil;
        SILW_TRY(silw_stencil_create(&stencil, SILW_FAMILY_UPWIND,
                                     (int)json_integer_value(json_object_get(printed, "d")),
                                     SILW_DEFAULT_BIAS, error));
        const silw_status status =
            run_row(out, self, printed, (silw_scheme){.stencil = stencil, .integrator = rk3},
                    &share, error);
        silw_stencil_destroy(stencil);
        SILW_TRY(status);
    }
    return SILW_OK;
}

silw_status verification_table(result *out, const request *in, silw_error *error)
{
    static const column columns[] = {
        {"d", "d", "$d$", CELL_GENERAL, 0},
        {"alpha", "alpha", "$\\alpha$", CELL_FIXED, 2},
        {"ca", "C_a", "$C_a$", CELL_GENERAL, 0},
        {"error_linf", "error", NULL, CELL_SCIENTIFIC, 2},
        {"gain_measured", "measured", NULL, CELL_DECIMALS, 6},
        {"gain_predicted", "predicted", NULL, CELL_DECIMALS, 6},
        {"stable", "stable", NULL, CELL_GENERAL, 0},
        {"paper", "paper", NULL, CELL_GENERAL, 0},
        {"differs", "differs", NULL, CELL_GENERAL, 0},
    };
    experiment self = {.problem =
                           trial_problem(silw_trial_problem(), &option_nodes, out, in->args)};
    self.which = query_method(out, in->args);
    silw_integrator *rk3;
    SILW_TRY(silw_integrator_create(&rk3, "rk3", error));
    result_setting(out, "paper", json_true());
    json_t *paper = resource_json("data/paper.json");
    const silw_status status =
        run_rows(out, &self, json_object_get(paper, "verification"), rk3, in, error);
    json_decref(paper);
    silw_integrator_destroy(rk3);
    result_set_table(out, "rows", columns, COUNT(columns));
    text_add(&out->summary,
             "The verification table of arXiv:2402.10152: the sine problem's error at N = %d, "
             "t = %g, and the growth per step of a perturbation beside the predicted |z|\n",
             self.problem.n, self.problem.time);
    text_add(&out->notes,
             "On the unstable rows, measured and predicted growth differ by %.0e at most.\n"
             "A row with no C_a is run at the worst offset and %d more. A stable run can decay "
             "more slowly than its boundary mode, at the rate of the waves that leave the grid.\n",
             self.largest_gap, SILW_TRIAL_OFFSETS);
    return status;
}
