/* Writes the completion for bash. It needs nothing from the bash-completion package. */
#include <string.h>

#include <silw/cases.h>

#include "cli/help.h"
#include "generator.h"

/* Bash splits "--time=rk4" into three words. */
static const char opening[] =
    "# Completion of silw for bash, generated from its commands and options.\n"
    "_silw() {\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
    "    local words='' paths='' options='' operands=''\n"
    "    [[ $word == = ]] && word=\n"
    "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    COMPREPLY=()\n"
    "    case $COMP_CWORD:${COMP_WORDS[1]} in\n";

static const char closing[] =
    "    esac\n"
    "    if [[ $paths ]]; then\n"
    "        compopt -o filenames 2>/dev/null\n"
    "        mapfile -t COMPREPLY < <(compgen \"$paths\" -- \"$word\")\n"
    "        return\n"
    "    fi\n"
    "    [[ $operands && $COMP_CWORD == 2 && $word != -* ]] && options=$operands\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$words $options\" -- \"$word\")\n"
    "}\n"
    "complete -F _silw silw\n";

/* For words that the library checks: the names in a help line that ends "a (default), b or c",
 * perhaps after a colon. Adds nothing for any other line. */
static void add_choices(text *out, const char *help)
{
    const char *colon = strrchr(help, ':');
    const char *at = colon ? colon + 1 + strspn(colon + 1, " ") : help;
    text names = {0};
    for (bool is_last = false;;) {
        const size_t length = strspn(at, "abcdefghijklmnopqrstuvwxyz0123456789-");
        text_add(&names, "%s%.*s", names.length ? " " : "", (int)length, at);
        at += length;
        if (strncmp(at, " (", 2) == 0 && strchr(at, ')'))
            at = strchr(at, ')') + 1;
        if (is_last && !*at)
            text_add(out, "%s", text_string(&names));
        if (is_last || length == 0)
            break;
        is_last = strncmp(at, " or ", strlen(" or ")) == 0;
        if (!is_last && strncmp(at, ", ", strlen(", ")) != 0)
            break;
        at += strlen(is_last ? " or " : ", ");
    }
    text_clear(&names);
}

/* What may follow an option that takes a value. */
static void add_values(text *out, const option *each, const question *which)
{
    text_add(out, "        --%s", each->name);
    if (each->letter)
        text_add(out, " | -%c", each->letter);
    if (which->output == OUTPUT_FOLDER && strcmp(each->name, option_output.name) == 0) {
        text_add(out, ") paths=-d ;;\n");
    } else if (each->kind == OPTION_PATH || each->kind == OPTION_SCHEME ||
               each->kind == OPTION_MATRIX) {
        text_add(out, ") paths=-f ;;\n");
    } else {
        text_add(out, ") words='");
        for (int i = 0; each->choices && each->choices[i]; i++)
            text_add(out, "%s%s", i ? " " : "", each->choices[i]);
        if (each->add_choices)
            each->add_choices(out, false);
        else if (!each->choices)
            add_choices(out, each->help);
        text_add(out, "' ;;\n");
    }
}

static void add_command(text *out, const question *which)
{
    arguments declared;
    question_arguments(&declared, which);
    text_add(out, "    *:%s)\n", which->name);
    if (which->operand && strcmp(which->operand, "CASE") == 0) {
        text_add(out, "        operands='");
        for (int i = 0; silw_case_at(i); i++)
            text_add(out, "%s%s", i ? " " : "", silw_case_at(i)->name);
        text_add(out, "'\n");
    }
    text_add(out, "        case $before in\n");
    for (int i = 0; i < declared.count; i++)
        if (declared.options[i].value)
            add_values(out, declared.options + i, which);
    text_add(out, "        *) options='");
    for (int i = 0; i < declared.count; i++)
        text_add(out, "%s--%s", i ? " " : "", declared.options[i].name);
    text_add(out, "' ;;\n        esac\n        ;;\n");
}

int main(int argc, char **argv)
{
    text out = {0};
    text_add(&out, "%s    1:* | 2:help) words='", opening);
    for (int i = 0; command_at(i); i++)
        text_add(&out, "%s ", command_at(i)->name);
    text_add(&out, "--help --version' ;;\n");
    for (int i = 0; command_at(i); i++)
        add_command(&out, command_at(i));
    text_add(&out, "%s", closing);
    return generator_finish(&out, argc, argv);
}
