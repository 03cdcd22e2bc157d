/* From a command line to an exit status: parse, compute, write. */
#include "cli/command.h"

#include <stdio.h>
#include <string.h>

#include "cli/help.h"
#include "cli/progress.h"
#include "output/file.h"
#include "output/writer.h"

/* A parsed command line. */
typedef struct {
    const command *which;
    arguments args;
    request in;
} invocation;

void command_options(const option *out[MAX_OPTIONS + 1], const command *which)
{
    static const option *const common[] = {&option_format, &option_output, &option_threads,
                                           &option_isa, &option_help};
    int own = 0;
    for (; which->options[own]; own++)
        out[own] = which->options[own];
    int count = own;
    for (int i = 0; i < COUNT(common); i++) {
        bool reworded = false;
        for (int j = 0; j < own; j++)
            reworded |= strcmp(out[j]->name, common[i]->name) == 0;
        if (!reworded)
            out[count++] = common[i];
    }
    out[count] = NULL;
}

const char *const *command_formats(const command *which)
{
    static const char *const usual[] = {"text", "csv", "json", "latex", "markdown", NULL};
    return which->formats ? which->formats : usual;
}

static silw_status find_command(const command **out, const char *name, silw_error *error)
{
    for (const command *const *each = commands; *each; each++)
        if (strcmp((*each)->name, name) == 0) {
            *out = *each;
            return SILW_OK;
        }
    text known = {0};
    for (int i = 0; commands[i]; i++)
        text_add(&known, "%s%s", i ? ", " : "", commands[i]->name);
    silw_error_set(error, SILW_EDOMAIN, "there is no command '%.60s'; choose from %s", name,
                   text_string(&known));
    text_clear(&known);
    return SILW_EDOMAIN;
}

static silw_status parse(invocation *call, int argc, const char **argv, silw_error *error)
{
    static const char *const isa_names[] = {"auto", "portable", "avx2", "avx512", NULL};
    SILW_TRY(find_command(&call->which, argv[0], error));
    const option *options[MAX_OPTIONS + 1];
    command_options(options, call->which);
    const arguments *args = call->in.args = &call->args;
    SILW_TRY(
        arguments_parse(&call->args, options, call->which->operand != NULL, argc, argv, error));
    const char *const *formats = command_formats(call->which);
    int format = 0, isa = SILW_ISA_AUTO;
    SILW_TRY(arguments_choice(&format, args, &option_format, formats, error));
    SILW_TRY(arguments_choice(&isa, args, &option_isa, isa_names, error));
    call->in.format = formats[format];
    call->in.execution.isa = (silw_isa)isa;
    return arguments_integer(&call->in.execution.threads, args, &option_threads, 1,
                             SILW_MAX_THREADS, error);
}

static silw_status compute(result *out, const invocation *call, silw_error *error)
{
    result_set(out, "command", value_string(call->which->name));
    return call->which->run(out, &call->in, error);
}

silw_status command_compute(result *out, int argc, const char **argv,
                            const silw_execution *execution, silw_error *error)
{
    invocation call = {0};
    silw_status status = parse(&call, argc, argv, error);
    call.in.execution = *execution;
    call.in.format = "json";
    if (status == SILW_OK)
        status = compute(out, &call, error);
    arguments_clear(&call.args);
    return status;
}

/* Writes `content` when `status` is good, and clears it either way. */
static silw_status deliver(silw_status status, const char *path, text *content, silw_error *error)
{
    if (status == SILW_OK)
        status = file_write(path, content, error);
    text_clear(content);
    return status;
}

static silw_status run(result *out, invocation *call, silw_error *error)
{
    text content = {0};
    if (arguments_has(&call->args, &option_help)) {
        help_command(&content, call->which);
        return deliver(SILW_OK, NULL, &content, error);
    }
    const char *path =
        call->which->writes_folder ? NULL : arguments_text(&call->args, &option_output);
    const char *plot_path = arguments_text(&call->args, &option_plot);
    picture kind = PICTURE_PNG;
    SILW_TRY(file_check(path, error));
    if (plot_path) {
        SILW_TRY(plot_picture_for(&kind, plot_path, error));
        SILW_TRY(file_check(plot_path, error));
        if (path && strcmp(path, plot_path) == 0 && kind != PICTURE_TERMINAL)
            return SILW_FAIL(error, SILW_EDOMAIN, "--output and --plot name the same file");
    }

    progress_bar bar;
    call->in.execution.progress = progress_bar_start(&bar);
    const silw_status status = compute(out, call, error);
    progress_bar_erase(&bar);
    call->in.execution.progress = NULL;
    SILW_TRY(status);

    SILW_TRY(deliver(writer_render(&content, out, call->in.format, error), path, &content, error));
    if (!plot_path)
        return SILW_OK;
    return deliver(plot_render(&content, &out->figure, kind, error), plot_path, &content, error);
}

static bool is_either(const char *word, const char *one, const char *other)
{
    return strcmp(word, one) == 0 || strcmp(word, other) == 0;
}

static silw_status dispatch(result *out, invocation *call, int argc, const char **argv,
                            silw_error *error)
{
    text content = {0};
    if (argc < 2)
        return SILW_FAIL(error, SILW_EDOMAIN, "a command is needed; 'silw --help' lists them");
    if (is_either(argv[1], "--version", "version")) {
        text_add(&content, "silw %s\n", silw_version());
        return deliver(SILW_OK, NULL, &content, error);
    }
    if (!is_either(argv[1], "--help", "-h") && strcmp(argv[1], "help") != 0) {
        SILW_TRY(parse(call, argc - 1, argv + 1, error));
    } else if (argc > 2) {
        SILW_TRY(parse(call, 2, (const char *[]){argv[2], "--help", NULL}, error));
    } else {
        help_overview(&content);
        return deliver(SILW_OK, NULL, &content, error);
    }
    return run(out, call, error);
}

exit_status command_main(int argc, const char **argv)
{
    invocation call = {0};
    silw_error error = {0};
    result out;
    result_init(&out);
    const silw_status status = dispatch(&out, &call, argc, argv, &error);
    exit_status code = out.status;
    if (status != SILW_OK) {
        fprintf(stderr, "silw: %s\n", error.message);
        code = status == SILW_ENUMERIC || status == SILW_ENOMEM ? EXIT_UNDECIDED : EXIT_USAGE;
    }
    result_clear(&out);
    arguments_clear(&call.args);
    return code;
}
