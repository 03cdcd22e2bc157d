/* silw converge: the errors of one flow problem on several grids, and their orders. */
#include <math.h>

#include "cli/progress.h"
#include "flows/linear.h"
#include "flows/published.h"
#include "flows/simulation.h"

static const option option_sizes = {"size", 'n', "N,...", "rising sizes (default: the paper's)"};
static const option option_compare = {"compare", 0, NULL, "add the errors that the paper gives"};

typedef struct {
    flow_settings settings;
    int sizes[MAX_LIST], count;
    int reference_n;   /* or 0 */
    json_t *published; /* or NULL */
    simulation run, reference;
} study;

static flow_settings settings_at(const study *self, int k)
{
    flow_settings settings = self->settings;
    settings.options.n = self->sizes[k];
    return settings;
}

static silw_status read_study(study *self, result *out, const arguments *args, silw_error *error)
{
    SILW_TRY(settings_read(&self->settings, out, args, NULL, error));
    self->count = silw_case_sizes(self->sizes, self->settings.info, self->settings.method.order);
    SILW_TRY(read_sizes(self->sizes, &self->count, args, &option_sizes, error));
    SILW_TRY(arguments_integer(&self->reference_n, args, &option_reference,
                               self->sizes[self->count - 1] + 1, MOST_N, error));
    if (arguments_has(args, &option_compare))
        SILW_TRY(published_table(&self->published, &self->settings, error));
    return SILW_OK;
}

/* Sets up the finest grid and the coarsest, so that a bad one is refused before any long run. */
static silw_status try_ends(study *self, result *out, const request *in, silw_error *error)
{
    for (int k = self->count - 1; k >= 0; k = k ? 0 : -1) {
        const flow_settings settings = settings_at(self, k);
        simulation_clear(&self->run);
        SILW_TRY(simulation_init(&self->run, &settings, &in->execution, error));
    }
    if (!self->run.problem->exact && !self->reference_n)
        self->reference_n =
            silw_case_reference_size(self->settings.info, self->sizes[self->count - 1]);
    return linear_check(out, self->run.problem, &self->settings, error);
}

static json_t *order_from(const json_t *before, const char *key, double h, double size)
{
    if (!before)
        return json_null();
    return value_number(silw_convergence_order(json_number_value(json_object_get(before, "h")),
                                               json_number_value(json_object_get(before, key)), h,
                                               size));
}

static void add_row(result *out, const simulation *run, const silw_field *truth, double first_mass)
{
    const silw_mesh *mesh = silw_flow_mesh(run->flow);
    const silw_norms e = silw_flow_error(run->flow, truth);
    const json_t *before = json_array_get(out->rows, json_array_size(out->rows) - 1);
    result_add_row(out,
                   json_pack("{si sf sI sI so so so so so so}", "n", run->settings.options.n, "h",
                             mesh->dx, "cells", (json_int_t)mesh->cells, "steps",
                             (json_int_t)silw_flow_clock(run->flow).steps, "l1", value_number(e.l1),
                             "order_l1", order_from(before, "l1", mesh->dx, e.l1), "linf",
                             value_number(e.linf), "order_linf",
                             order_from(before, "linf", mesh->dx, e.linf), "l1_integral",
                             value_number(e.l1_integral), "mass_change",
                             value_number(silw_flow_mass(run->flow) / first_mass - 1)));
}

static silw_status run_all(study *self, result *out, const request *in, silw_error *error)
{
    const flow_settings fine = reference_settings(&self->settings, self->reference_n);
    double total = settings_cost(&fine);
    for (int k = 0; k < self->count; k++) {
        const flow_settings settings = settings_at(self, k);
        total += settings_cost(&settings);
    }
    progress_share share = progress_share_start(&in->execution, total);
    silw_execution execution = progress_share_next(&share, settings_cost(&fine));
    if (self->reference_n) {
        SILW_TRY(simulation_init(&self->reference, &fine, &execution, error));
        SILW_TRY(silw_flow_run(self->reference.flow, error));
    }
    for (int k = 0; k < self->count; k++) {
        const flow_settings settings = settings_at(self, k);
        simulation *run = &self->run;
        execution = progress_share_next(&share, settings_cost(&settings));
        simulation_clear(run);
        SILW_TRY(simulation_init(run, &settings, &execution, error));
        const double first_mass = silw_flow_mass(run->flow);
        const silw_status status = silw_flow_run(run->flow, error);
        if (status != SILW_OK)
            return SILW_FAIL(error, status, "n = %d: %.400s", self->sizes[k], error->message);
        add_row(out, run, self->reference_n ? &self->reference.sampled.field : run->problem->exact,
                first_mass);
    }
    return SILW_OK;
}

static void add_table(result *out, const study *self)
{
    static const column columns[] = {{.key = "n", .heading = "n", .latex = "$n$"},
                                     {"l1", "L1", "$L^1$", CELL_SCIENTIFIC, 2},
                                     {"order_l1", "order", NULL, CELL_DECIMALS, 2},
                                     {"linf", "Linf", "$L^\\infty$", CELL_SCIENTIFIC, 2},
                                     {"order_linf", "order", NULL, CELL_DECIMALS, 2}};
    static const column drift = {"mass_change", "mass drift", NULL, CELL_SCIENTIFIC, 1};
    settings_describe(out, &self->settings);
    json_t *sizes = json_array();
    for (int k = 0; k < self->count; k++)
        json_array_append_new(sizes, json_integer(self->sizes[k]));
    result_setting(out, "n", sizes);
    result_setting(out, "reference",
                   self->reference_n ? json_integer(self->reference_n) : json_null());
    result_set(out, "rows", json_incref(out->rows));
    result_add_columns(out, columns, COUNT(columns));
    if (self->settings.info->mirror_variant) /* between walls, the mass should not change */
        result_add_columns(out, &drift, 1);
    text_add(&out->notes, "Errors in %s at t = %g",
             settings_is_euler(&self->settings) ? "the density" : "u",
             self->settings.options.end_time);
    if (self->reference_n)
        text_add(&out->notes, ", against a run at n = %d", self->reference_n);
    text_add(&out->notes, ". L1 is the mean over the nodes.\n");
    if (self->published)
        published_compare(out, self->published);
}

static void add_figure(result *out, const study *self)
{
    static const char *const keys[] = {"n", "l1", "linf", "paper_linf"};
    const flow_settings *s = &self->settings;
    plot *figure = &out->figure;
    bool compared = false;
    figure->script = "converge";
    plot_string(figure, "name", s->info->name);
    plot_number(figure, "order", s->method.order);
    plot_number(figure, "slope",
                silw_case_is_smooth(s->info, s->options.variant) ? s->method.order : 1);
    plot_begin(figure, "errors");
    for (size_t k = 0; k < json_array_size(out->rows); k++) {
        double row[COUNT(keys)];
        for (int c = 0; c < COUNT(keys); c++) {
            const json_t *value = json_object_get(json_array_get(out->rows, k), keys[c]);
            row[c] = json_is_number(value) ? json_number_value(value) : NAN;
        }
        compared |= !isnan(row[COUNT(keys) - 1]);
        plot_row(figure, row, COUNT(keys));
    }
    plot_end(figure);
    plot_number(figure, "compared", compared);
}

static silw_status converge(study *self, result *out, const request *in, silw_error *error)
{
    SILW_TRY(read_study(self, out, in->args, error));
    SILW_TRY(try_ends(self, out, in, error));
    SILW_TRY(run_all(self, out, in, error));
    add_table(out, self);
    add_figure(out, self);
    return SILW_OK;
}

static silw_status run(result *out, const request *in, silw_error *error)
{
    study self = {0};
    const silw_status status = converge(&self, out, in, error);
    simulation_clear(&self.run);
    simulation_clear(&self.reference);
    settings_clear(&self.settings);
    json_decref(self.published);
    return status;
}

const command command_converge = {
    .name = "converge",
    .summary = "errors and orders of a flow problem as the grid is refined",
    .description =
        "Solves a case on each grid, and measures the error in the density, or in u. A\n"
        "case with no exact solution is measured against a finer run.\n\n" FLOW_CASES_HELP,
    .operand = "CASE",
    .examples = (const char *const[]){"silw converge density-wave --ca 0.9999 --compare",
                                      "silw converge isentropic -d 3 --format latex",
                                      "silw converge disk -n 10,20,40 --plot errors.png", NULL},
    .options = (const option *const[]){&option_sizes, FLOW_OPTIONS, &option_step_power,
                                       &option_reference, &option_compare, &option_plot, NULL},
    .run = run,
};
