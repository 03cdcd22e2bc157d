/* silw design: search for a closure, and write it as a scheme file. */
#include <limits.h>
#include <string.h>

#include <silw/design.h>

#include "cli/interrupt.h"
#include "cli/subject.h"
#include "output/file.h"

#define DEFAULT_TIME_LIMIT 600.0

static const option option_design_kd = {
    "kd", 'k', "K", "number of ILW derivatives (default: the smallest for which one is found)"};
static const option option_nodes = {
    "nodes", 0, "M", "interior nodes that a ghost may use (default: 2 D - 2, and D + 3 at least)"};
static const option option_growth = {"growth", 0, "X", "cap on transient growth (default: 3)"};
static const option option_degree = {"degree", 0, "N",
                                     "degree of the coefficients in C_a (default: 3)"};
static const option option_pieces = {
    "pieces", 0, "N", "equal pieces of [0, 1) (default: one, and up to four where that fails)"};
static const option option_seed = {"seed", 0, "N", "seed of the starting points (default: 0)"};
static const option option_time_limit = {
    "time-limit", 0, "SECONDS", "then keep the best so far; 0 for no limit (default: 600)"};
static const option option_file = {"output", 'o', "FILE",
                                   "write the scheme file here (default: to standard output)"};

static silw_status read_request(silw_design_request *out, const subject *about,
                                const arguments *args, silw_error *error)
{
    const bounds caps = {.lo = SILW_MIN_DESIGN_GROWTH, .hi = SILW_MAX_DESIGN_GROWTH};
    int seed = 0;
    *out = (silw_design_request){.time_limit = DEFAULT_TIME_LIMIT};
    if (about->scheme.closure.kind == SILW_CLOSURE_NEW)
        out->order = about->scheme.closure.order;
    SILW_TRY(arguments_integer(&out->order, args, &option_closure_order, 1, SILW_MAX_ORDER, error));
    SILW_TRY(arguments_integer(&out->kd, args, &option_design_kd, 1, SILW_MAX_ORDER, error));
    SILW_TRY(arguments_integer(&out->nodes, args, &option_nodes, 1, SILW_MAX_NODES, error));
    SILW_TRY(
        arguments_integer(&out->degree, args, &option_degree, 1, SILW_MAX_DESIGN_DEGREE, error));
    SILW_TRY(arguments_integer(&out->pieces, args, &option_pieces, 1, SILW_MAX_PIECES, error));
    SILW_TRY(arguments_integer(&seed, args, &option_seed, 0, INT_MAX, error));
    out->seed = (unsigned)seed;
    SILW_TRY(arguments_number(&out->growth, args, &option_growth, caps, error));
    return arguments_number(&out->time_limit, args, &option_time_limit,
                            (bounds){.lo = 0, .hi = 1e9}, error);
}

/* The options that decide the result, as they were typed. */
static void add_command(text *out, const arguments *args)
{
    static const char *const left_out[] = {"output", "format", "threads", "time-limit"};
    text_add(out, "silw design");
    for (int i = 0; i < args->count; i++) {
        const option *each = args->options[i];
        bool is_shown = args->values[i] != NULL;
        for (int k = 0; k < COUNT(left_out); k++)
            is_shown = is_shown && strcmp(each->name, left_out[k]) != 0;
        if (!is_shown)
            continue;
        if (each->letter)
            text_add(out, " -%c", each->letter);
        else
            text_add(out, " --%s", each->name);
        if (each->value) {
            text_add(out, " ");
            text_add_escaped(out, ESCAPE_SHELL, args->values[i]);
        }
    }
}

/* Every line starts with `mark`. */
static void describe(text *out, const char *mark, const silw_design *design, double cfl)
{
    const silw_design_request *made = &design->request;
    text_add(out, "%sA closure of order %d with k_d = %d, on %d nodes", mark, made->order, made->kd,
             made->nodes);
    if (made->pieces > 1)
        text_add(out, " and in %d pieces", made->pieces);
    text_add(out,
             ".\n%sStable for every C_a at CFL %.10g, and at the smaller ones that were tried.\n",
             mark, cfl);
    text_add(out, "%sError constant %.3g, transient growth %.3g.\n", mark, design->error_constant,
             design->transient_growth);
}

static void record(result *out, const silw_design *design)
{
    const silw_design_request *made = &design->request;
    const bool found = design->found;
    result_setting(out, "closure_order", json_integer(made->order));
    result_setting(out, "degree", json_integer(made->degree));
    result_setting(out, "growth", value_number(made->growth));
    result_setting(out, "seed", json_integer(made->seed));
    result_set(out, "found", json_boolean(found));
    result_set(out, "stopped", json_boolean(design->stopped));
    result_set(out, "kd", found ? json_integer(made->kd) : json_null());
    result_set(out, "nodes", json_integer(made->nodes));
    result_set(out, "pieces", found ? json_integer(made->pieces) : json_null());
    result_set(out, "error_constant", found ? value_number(design->error_constant) : json_null());
    result_set(out, "transient_growth",
               found ? value_number(design->transient_growth) : json_null());
    result_set(out, "file", json_null());
}

static void report_none(result *out, const silw_design *design)
{
    const silw_design_request *asked = &design->request;
    text_add(&out->summary, "None found");
    if (asked->kd)
        text_add(&out->summary, " with k_d = %d", asked->kd);
    text_add(&out->summary, " on %d nodes, with growth up to %g%s.\n", asked->nodes, asked->growth,
             design->stopped ? ", before the search was stopped" : "");
    text_add(&out->summary,
             "One may still exist. Try %smore --nodes, a larger --growth or another "
             "--seed.\n",
             design->stopped ? "a longer --time-limit, " : "");
    out->status = EXIT_UNDECIDED;
}

static silw_status deliver(result *out, const subject *about, const request *in,
                           const silw_design *design, silw_error *error)
{
    const char *path = arguments_text(in->args, &option_file);
    text file = {0};
    describe(&file, "; ", design, about->scheme.cfl);
    text_add(&file, design->stopped ? "; The best until it was stopped, of: " : "; Made by: ");
    add_command(&file, in->args);
    text_add(&file, "\n\n%s", design->file);
    result_set(out, "file", json_string(text_string(&file)));
    describe(&out->summary, "", design, about->scheme.cfl);
    silw_status status = SILW_OK;
    if (path && strcmp(path, "-") != 0)
        status = file_write(path, &file, error);
    else if (strcmp(in->format, "text") == 0)
        text_add(&out->verbatim, "%s", text_string(&file));
    text_clear(&file);
    if (design->stopped)
        result_warn(out, "the search was stopped, and this is its best so far");
    return status;
}

static silw_status search(silw_design *out, const subject *about, const silw_design_request *wanted,
                          silw_execution execution, silw_error *error)
{
    silw_control *control;
    SILW_TRY(silw_control_create(&control, execution.progress, error));
    execution.progress = silw_control_progress(control);
    interrupt_handlers before;
    interrupt_catch(&before, control);
    const silw_status status = silw_design_search(out, &about->scheme, wanted, &execution, error);
    interrupt_release(&before);
    silw_control_destroy(control);
    return status;
}

static silw_status design(result *out, const subject *about, const request *in, silw_error *error)
{
    silw_design_request wanted;
    silw_design found = {0};
    SILW_TRY(read_request(&wanted, about, in->args, error));
    SILW_TRY(file_check(arguments_text(in->args, &option_file), error));
    silw_status status = search(&found, about, &wanted, in->execution, error);
    if (status == SILW_OK) {
        text_add(&out->summary, "%s\n", about->title);
        record(out, &found);
        if (found.found)
            status = deliver(out, about, in, &found, error);
        else
            report_none(out, &found);
    }
    silw_design_clear(&found);
    return status;
}

static silw_status run(result *out, const request *in, silw_error *error)
{
    return subject_ask(design, out, in, IGNORES_CLOSURE, error);
}

const command command_design = {
    .name = "design",
    .summary = "search for a closure with fewer ILW derivatives",
    .description = "Searches all closures of the scheme's order on --nodes nodes for the smallest\n"
                   "error constant, with transient growth under a cap at sampled offsets and CFL\n"
                   "numbers. The result is a scheme file, found stable for every C_a before it is\n"
                   "written. Ctrl-C keeps the best so far. Exit status: 0 found, 3 none found.",
    .examples = (const char *const[]){"silw design -d 5 -k 1 -o fifth.ini",
                                      "silw design -d 4 --family central --time rk4", NULL},
    .options =
        (const option *const[]){&option_order, &option_design_kd, &option_nodes, &option_growth,
                                &option_degree, &option_pieces, &option_seed, &option_time_limit,
                                &option_closure_order, &option_family, &option_bias, &option_time,
                                &option_cfl, &option_scheme, &option_file, NULL},
    .formats = (const char *const[]){"text", "json", NULL},
    .writes_folder = true,
    .run = run,
};
