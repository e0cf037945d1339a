// What every subcommand is given, and what it returns.
//
// In this folder, a function that fails says why on standard error and returns false.
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "cli/tables.h"

typedef enum {
    STATUS_OK,
    STATUS_VIOLATED,
    STATUS_BAD_INPUT, // or bad usage, or output that could not be written
    STATUS_UNKNOWN,   // a limit was reached first; memory running out is one
    STATUS_INTERNAL_ERROR,
} ExitStatus;

static inline ExitStatus status_of_verdict(Verdict verdict) {
    if (verdict == VERDICT_HOLDS)
        return STATUS_OK;
    return verdict == VERDICT_VIOLATED ? STATUS_VIOLATED : STATUS_UNKNOWN;
}

typedef struct {
    Arena *arena; // a subcommand runs under arena_try()
    CommandId command;
    Strings operands;      // as many as its row allows
    Strings further_files; // of a program of C, after the first operand
    Settings settings;
    OptionValue options[OPTION_COUNT];
    bool output_failed; // then the exit status is STATUS_BAD_INPUT, whatever is returned
} Cli;

#define COMMAND(id, name, ...) ExitStatus command_##name(Cli *cli);
#include "cli/commands.def"
#undef COMMAND

#endif
