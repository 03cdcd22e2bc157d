#include "questions/request/question.h"

#include <string.h>

void question_arguments(arguments *out, const question *which)
{
    *out = (arguments){0};
    arguments_declare(out, which->options);
    arguments_declare(
        out, OPTIONS(&option_format, &option_output, &option_threads, &option_isa, &option_help));
}

const char *const *question_formats(const question *which)
{
    static const char *const usual[] = {"text", "csv", "json", "latex", "markdown", NULL};
    return which->formats ? which->formats : usual;
}

void question_option_help(text *out, const question *which, const option *each)
{
    text_add(out, "%s", each->help);
    if (each->usual && !strstr(each->help, "(default"))
        text_add(out, " (default: %s)", each->usual);
    const char *const *formats = question_formats(which);
    for (int i = 0; strcmp(each->name, option_format.name) == 0 && formats[i]; i++)
        text_add(out, i ? ", %s" : ": %s (default)", formats[i]);
}

silw_status question_request(request *out, const question *which, const arguments *args,
                             const silw_execution *execution, silw_error *error)
{
    static const char *const isa_names[] = {"auto", "portable", "avx2", "avx512", NULL};
    *out = (request){.which = which, .args = args};
    if (execution)
        out->execution = *execution;
    int format = 0, isa = (int)out->execution.isa;
    SILW_TRY(arguments_choice(&format, args, &option_format, question_formats(which), error));
    SILW_TRY(arguments_choice(&isa, args, &option_isa, isa_names, error));
    out->format = question_formats(which)[format];
    out->execution.isa = (silw_isa)isa;
    return arguments_integer(&out->execution.threads, args, &option_threads, error);
}

silw_status question_ask(result *out, const request *in, silw_error *error)
{
    result_set(out, "command", value_string(in->which->name));
    SILW_TRY(in->which->run(out, in, error));
    return result_is_whole(out) ? SILW_OK : NO_MEMORY(error);
}
