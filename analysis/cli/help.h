/* The commands of the program, and the text of --help. */
#ifndef SILW_CLI_HELP_H
#define SILW_CLI_HELP_H

#include "questions/request/question.h"

/* The library's commands, and then report; NULL past the last. */
const question *command_at(int index);

void help_overview(text *out);
void help_command(text *out, const question *which);

#endif
