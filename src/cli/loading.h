// From the first operand and the flags to a Subject.
#ifndef CLI_LOADING_H
#define CLI_LOADING_H

#include "cli/cli.h"
#include "driver/check.h"
#include "driver/load.h"

bool loading_read(const Cli *cli, ProgramText *text);

// Prints the warnings too.
bool loading_build(const Cli *cli, const ProgramText *text, Subject *subject);

// Both.
bool loading_load(const Cli *cli, Subject *subject);

// The same, and --check must name no property that the program cannot have.
bool loading_load_to_check(const Cli *cli, Subject *subject);

bool loading_require_pseudo_code(const Cli *cli, const Subject *subject, const char *what);

#endif
