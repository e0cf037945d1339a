// Reads a command line against the tables.
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/cli.h"
#include "driver/flags.h"

// Sets cli->command.
bool arguments_choose_command(Cli *cli, const char *name);

// Reads the options and operands of cli->command. With --help, nothing else has to be right.
bool arguments_read(Cli *cli, Strings words);

// Where in `cli` the value of each option goes.
OptionTargets arguments_targets(Cli *cli);

#endif
