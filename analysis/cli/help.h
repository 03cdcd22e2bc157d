/* The text of --help. */
#ifndef SILW_CLI_HELP_H
#define SILW_CLI_HELP_H

#include "cli/command.h"

void help_overview(text *out);
void help_command(text *out, const command *which);

#endif
