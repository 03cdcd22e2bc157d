/* silw verify: time integration beside the prediction. */
#include <math.h>

#include "study/describe.h"
#include "study/draw.h"
#include "study/query.h"
#include "study/trial.h"
#include "study/verification.h"

enum { HISTORY = 300 };

#define SAME_GAIN 1e-3 /* a measured decay this close to the predicted one is that of the mode */

static const option option_paper = {"paper", 0, NULL, "run the paper's verification table"};
static const option option_contours = {"contours", 0, NULL,
                                       "the error over alpha and C_a (default N: 49)"};
static const option option_history = {"history", 0, NULL, "list the error against time"};

static void narrate(result *out, const subject *about, const silw_trial *found)
{
    const silw_sine_run *sine = &found->sine;
    const silw_growth_run *growth = &found->growth;
    text *say = &out->summary;
    text_add(say, "%s\nSine problem, N = %d, %s: ", about->title, sine->n,
             describe_offset(sine->offset).words);
    if (isfinite(sine->error_linf))
        text_add(say, "the largest error at t = %g is %.3e.\n", sine->time_reached,
                 sine->error_linf);
    else
        text_add(say, "blown up at t = %g.\n", sine->time_reached);
    text_add(say, "Growth per step%s: measured %s (to %.0e), predicted %s.\n",
             growth->periodic ? " on a periodic grid" : "", describe_gain(growth->gain).words,
             growth->uncertainty,
             isnan(found->predicted) ? "no boundary mode" : describe_gain(found->predicted).words);
    if (found->verdict.outcome == SILW_INTERIOR_UNSTABLE) {
        describe_interior(say, about);
    } else if (found->is_stable) {
        text_add(say, "Stable %s, as predicted.\n",
                 describe_scope(about, SILW_METHOD_HALFLINE).words);
        if (!(fabs(growth->gain - found->predicted) < SAME_GAIN))
            text_add(say, "The measured decay is that of the waves that leave the grid.\n");
    } else if (found->verdict.outcome == SILW_UNSTABLE && found->measured == SILW_UNSTABLE) {
        text_add(say, "Unstable, as predicted.\n");
    } else {
        text_add(say, "%s: the prediction is '%s', and at %s the perturbation %s.\n",
                 found->contradicts ? "THEY DISAGREE" : "Not confirmed",
                 silw_outcome_name(found->verdict.outcome), describe_offset(growth->offset).words,
                 found->measured == SILW_UNSTABLE ? "grows"
                 : found->measured == SILW_STABLE ? "decays"
                                                  : "neither grows nor decays measurably");
        out->status = EXIT_UNDECIDED;
    }
}

static void draw_history(result *out, const subject *about, const silw_trial *found, bool as_rows)
{
    static const column columns[] = {{"t", "t", "$t$", CELL_GENERAL, 0},
                                     {"error_linf", "error", NULL, CELL_SCIENTIFIC, 3}};
    const silw_sine_run *sine = &found->sine;
    draw_begin(&out->figure, "error_history", about);
    plot_string(&out->figure, "where", describe_offset(sine->offset).words);
    plot_number(&out->figure, "nodes", sine->n);
    plot_number(&out->figure, "gain", found->predicted > 1 ? found->predicted : 0);
    plot_number(&out->figure, "dt", sine->time_reached / (double)sine->steps);
    plot_begin(&out->figure, "history");
    for (int i = 0; i < sine->history_count; i++) {
        const struct silw_sine_sample *sample = sine->history + i;
        PLOT_ROW(&out->figure, sample->time, sample->error);
        if (as_rows)
            result_add_row(out, json_pack("{sf so}", "t", sample->time, "error_linf",
                                          value_number(sample->error)));
    }
    plot_end(&out->figure);
    if (as_rows) {
        result_add_columns(out, columns, COUNT(columns));
        result_set(out, "history", json_incref(out->rows));
    }
}

static silw_status report_order(result *out, const subject *about, double offset, const request *in,
                                silw_error *error)
{
    silw_convergence found;
    SILW_TRY(silw_trial_order(&found, &about->scheme, offset, &in->execution, error));
    result_set(out, "order", value_number(found.order));
    result_set(out, "convergence",
               json_pack("[{si so} {si so}]", "n", found.n[0], "error_linf",
                         value_number(found.error[0]), "n", found.n[1], "error_linf",
                         value_number(found.error[1])));
    text_add(&out->summary, "With no error in time, N = %d and %d give %.3e and %.3e at t = 0.5",
             found.n[0], found.n[1], found.error[0], found.error[1]);
    if (isnan(found.order))
        text_add(&out->summary, ", which shows no order.\n");
    else
        text_add(&out->summary, ": order %.2f in space.\n", found.order);
    return SILW_OK;
}

static silw_status verify(result *out, const subject *about, const request *in, silw_error *error)
{
    static const column columns[] = {{"ca", "C_a", "$C_a$", CELL_GENERAL, 0},
                                     {"error_linf", "error", NULL, CELL_SCIENTIFIC, 3},
                                     {"gain_measured", "measured", NULL, CELL_DECIMALS, 6},
                                     {"gain_predicted", "predicted", NULL, CELL_DECIMALS, 6},
                                     {"stable", "stable", NULL, CELL_GENERAL, 0}};
    struct silw_sine_sample history[HISTORY];
    silw_sine_run problem = silw_trial_problem_for(about->stencil);
    silw_method which;
    silw_trial found;
    SILW_TRY(trial_read_problem(&problem, out, in->args, error));
    SILW_TRY(query_method(&which, out, in->args, error));
    problem.history = history;
    problem.history_size = HISTORY;
    SILW_TRY(silw_trial_run(&found, &about->scheme, query_offset(about), which, &problem,
                            &in->execution, error));
    json_t *row = trial_row(&found);
    json_object_update(out->json, row);
    result_set(out, "steps", json_integer(found.sine.steps));
    narrate(out, about, &found);
    if (subject_equation(about) != SILW_MODEL_ADVECTION && found.is_stable)
        SILW_TRY(report_order(out, about, found.sine.offset, in, error));
    const bool lists_history = arguments_has(in->args, &option_history);
    draw_history(out, about, &found, lists_history);
    if (!lists_history) {
        result_add_columns(out, columns, COUNT(columns));
        result_add_row(out, json_incref(row));
        out->rows_in_csv = true;
    }
    json_decref(row);
    return SILW_OK;
}

/* Fails if any of the options was given, naming the mode that has no use for it. */
static silw_status refuse(const option *const *unused, const char *mode, const arguments *args,
                          silw_error *error)
{
    for (; *unused; unused++)
        if (arguments_has(args, *unused))
            return SILW_FAIL(error, SILW_EDOMAIN, "--%s has no use %s", (*unused)->name, mode);
    return SILW_OK;
}

static silw_status run(result *out, const request *in, silw_error *error)
{
    static const option *const not_with_paper[] = {&option_order,
                                                   &option_kd,
                                                   &option_alpha,
                                                   &option_ca,
                                                   SCHEME_OPTIONS,
                                                   &option_contours,
                                                   &option_history,
                                                   &option_plot,
                                                   &option_alpha_range,
                                                   &option_points,
                                                   NULL};
    if (arguments_has(in->args, &option_paper)) {
        SILW_TRY(refuse(not_with_paper, "with --paper", in->args, error));
        return verification_table(out, in, error);
    }
    if (arguments_has(in->args, &option_contours)) {
        SILW_TRY(refuse((const option *const[]){&option_history, &option_method, NULL},
                        "with --contours", in->args, error));
        return subject_ask(verification_contours, out, in, VARIES_ALPHA, error);
    }
    SILW_TRY(refuse((const option *const[]){&option_alpha_range, &option_points, NULL},
                    "without --contours", in->args, error));
    return subject_ask(verify, out, in, VARIES_NOTHING, error);
}

const command command_verify = {
    .name = "verify",
    .summary = "time integration beside the prediction",
    .description =
        "Solves the equation for a sine wave, and prints the error. Weak instability can\n"
        "hide in that, so it also measures the growth per step of a perturbation, and\n"
        "sets it beside the predicted |z|. With no --ca it runs at the worst offset.\n"
        "For any equation but advection it also measures the order of accuracy.\n"
        "Exit status 3 means that the measurement does not confirm the prediction.",
    .examples = (const char *const[]){"silw verify -d 5 -k 2 -a 0.91 --ca 0.38 --plot error.png",
                                      "silw verify --paper",
                                      "silw verify -d 5 -k 2 --contours --plot contours.png", NULL},
    .options =
        (const option *const[]){&option_order, &option_kd, &option_alpha, &option_ca, &option_cb,
                                SCHEME_OPTIONS, &option_method, &option_nodes, &option_end_time,
                                &option_history, &option_paper, &option_contours,
                                &option_alpha_range, &option_points, &option_plot, NULL},
    .run = run,
};
