// The text of --help, from the tables.
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/tables.h"
#include "report/text/style.h"

void help_write_overview(Style style, Text *out);
void help_write_command(CommandId id, Style style, Text *out);

#endif
