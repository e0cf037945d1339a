// Everything that the command writes. A failure is reported on standard error, sets
// cli->output_failed and returns false.
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "cli/cli.h"
#include "report/text/style.h"

// Colour and width for standard output.
Style output_style(const Cli *cli);

// Standard output, unbuffered.
bool output_print(Cli *cli, const char *text);

// A whole file or none of it; missing folders are made. "-" is standard output.
bool output_file(Cli *cli, const char *path, const char *bytes, size_t length);

// Removes a file, if it is there.
bool output_remove(Cli *cli, const char *path);

// For other ways to write: `error` is 0 or an errno value, and the message `cannot ATTEMPT TARGET`.
bool output_succeeded(Cli *cli, int error, const char *attempt, const char *target);

// Text that is already printable, on standard error. A failure there cannot be reported.
void output_aside(const char *text);

// The errors and warnings, on standard error.
void output_diagnostics(const Cli *cli, const Diagnostics *diagnostics);

// Reports the problem as an error, if there is one. Returns whether there is none.
bool output_accept(const Cli *cli, Problem problem);

// `interleave: error: ...` on standard error, made printable. It leaves the exit status alone.
void output_error(const Cli *cli, const char *format, ...) PRINTF_LIKE(2, 3);

// Reports a fault of the tool's own, on standard error and as the JSON of --json.
ExitStatus output_internal_error(Cli *cli, const char *cause);

#endif
