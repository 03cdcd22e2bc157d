#include "questions/request/question.h"

#include <string.h>

#include "questions/request/subject.h"

void question_arguments(arguments *out, const question *which)
{
    *out = (arguments){0};
    arguments_declare(out, which->options);
    arguments_declare(
        out, OPTIONS(&option_format, &option_output, &option_threads, &option_isa, &option_help));
    for (const option *const *each = which->if_used; each && *each; each++)
        out->options[arguments_index(out, (*each)->name)].is_checked_late = true;
    if (which->formats)
        out->options[arguments_index(out, option_format.name)].choices = which->formats;
}

void question_option_help(text *out, const option *each)
{
    text_add(out, "%s", each->help);
    if (each->add_choices)
        each->add_choices(out, true);
    if (each->usual && !strstr(each->help, "(default"))
        text_add(out, " (default: %s)", each->usual);
    for (int i = 0; strcmp(each->name, option_format.name) == 0 && each->choices[i]; i++)
        text_add(out, i ? ", %s" : ": %s (default)", each->choices[i]);
}

silw_status question_request(request *out, const question *which, const arguments *args,
                             const silw_execution *execution, silw_error *error)
{
    *out = (request){.which = which, .args = args};
    if (execution)
        out->execution = *execution;
    SILW_TRY(arguments_check(args, error));
    const option *format = args->options + arguments_index(args, option_format.name);
    out->format = format->choices[given_choice(args, format, 0)];
    out->execution.isa = (silw_isa)given_choice(args, &option_isa, (int)out->execution.isa);
    out->execution.threads = given_whole(args, &option_threads, out->execution.threads);
    return SILW_OK;
}

silw_status question_ask(result *out, const request *in, silw_error *error)
{
    out->summary.is_unread = out->notes.is_unread = out->figure.definitions.is_unread =
        in->args->for_python;
    result_set(out, "command", value_string(in->which->name));
    SILW_TRY(in->which->run ? in->which->run(out, in, error)
                            : subject_ask(in->which->answer, out, in, in->which->varies, error));
    return result_is_whole(out) ? SILW_OK : NO_MEMORY(error);
}
