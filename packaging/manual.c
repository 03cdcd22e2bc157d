/* Writes the man page silw(1). */
#include <string.h>

#include "cli/help.h"
#include "generator.h"

static const char introduction[] =
    ".SH NAME\n"
    "silw \\- linear stability of inverse Lax-Wendroff boundary treatments\n"
    ".SH SYNOPSIS\n"
    ".B silw\n.I COMMAND\n.RI [ OPTIONS ]\n.br\n"
    ".B silw\n.RI [ COMMAND ]\n.B \\-\\-help\n.br\n"
    ".B silw \\-\\-version\n"
    ".SH DESCRIPTION\n"
    ".B silw\n"
    "decides whether a boundary treatment is stable with a finite difference scheme,\n"
    "wherever the boundary cuts the grid, and hands over its weights.\n"
    "Lengths are in cells: the boundary is at 0, and node j at C_a + j.\n"
    "The closures and their symbols are those of arXiv:2402.10152.\n";

static const char ending[] = ".SH EXIT STATUS\n"
                             ".TP\n.B 0\ndone, or stable\n"
                             ".TP\n.B 1\nunstable\n"
                             ".TP\n.B 2\nbad usage, input or output\n"
                             ".TP\n.B 3\nundecided, or failed numerically\n"
                             ".SH FILES\n"
                             "Under the prefix of the installation, such as /usr:\n"
                             ".TP\n.I share/doc/silw\n"
                             "the manual, and example programs for the C library\n"
                             ".TP\n.I share/silw/schemes\n"
                             "example files for\n.B \\-\\-scheme\n"
                             ".SH SEE ALSO\n"
                             ".BR gnuplot (1)\n";

/* Plain text, in characters that can be pasted into a shell. */
static void add_roff(text *out, const char *words)
{
    static const char special[] = "\\-'`^~";
    static const char *const escapes[] = {"\\e", "\\-", "\\(aq", "\\(ga", "\\(ha", "\\(ti"};
    for (const char *c = words; *c; c++) {
        const char *found = strchr(special, *c);
        if (*c == '.' && (c == words || c[-1] == '\n'))
            text_add(out, "\\&");
        if (found)
            text_add(out, "%s", escapes[found - special]);
        else
            text_add_bytes(out, c, 1);
    }
}

static void add_line(text *out, const char *words)
{
    add_roff(out, words);
    if (out->data[out->length - 1] != '\n')
        text_add(out, "\n");
}

static void add_option(text *out, const option *each)
{
    text_add(out, ".TP\n");
    if (each->letter)
        text_add(out, "\\fB\\-%c\\fR, ", each->letter);
    text_add(out, "\\fB\\-\\-");
    add_roff(out, each->name);
    text_add(out, "\\fR");
    if (each->value)
        text_add(out, " \\fI%s\\fR", each->value);
    text_add(out, "\n");
    text help = {0};
    question_option_help(&help, each);
    add_line(out, text_string(&help));
    text_clear(&help);
}

static void add_command(text *out, const question *which)
{
    text_add(out, ".SS silw %s%s%s\n", which->name, which->operand ? " " : "",
             which->operand ? which->operand : "");
    text_add(out, ".nf\n"); /* a description is laid out already, and may hold a list */
    add_line(out, which->description);
    text_add(out, ".fi\n");
    arguments declared;
    question_arguments(&declared, which);
    for (int i = 0; i < declared.count; i++)
        add_option(out, declared.options + i);
    text_add(out, ".PP\nExamples:\n.RS 2\n.nf\n");
    for (int i = 0; which->examples[i]; i++)
        add_line(out, which->examples[i]);
    text_add(out, ".fi\n.RE\n");
}

int main(int argc, char **argv)
{
    text out = {0};
    text_add(&out, ".TH SILW 1 \"\" \"silw %s\" \"User Commands\"\n.nh\n.ad l\n%s", silw_version(),
             introduction);
    for (int i = 0; command_at(i); i++) {
        text_add(&out, ".TP 10\n.B %s\n", command_at(i)->name);
        add_line(&out, command_at(i)->summary);
    }
    text_add(&out, ".SH COMMANDS\n");
    for (int i = 0; command_at(i); i++)
        add_command(&out, command_at(i));
    text_add(&out, "%s", ending);
    return generator_finish(&out, argc, argv);
}
