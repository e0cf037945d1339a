// From an operand and the flags to a Model.
#ifndef CLI_LOADING_H
#define CLI_LOADING_H

#include "cli/cli.h"
#include "models/load.h"
#include "report/json/subject.h"

// The bytes of a program, not yet decoded.
typedef struct {
    const char *label; // for messages
    const char *name;  // for file names
    const char *bytes;
    size_t length;
} ProgramText;

// Reads a FILE, `-`, or a NAME of the catalogue; a file wins over a name. Returns false after
// saying why on standard error.
bool loading_read(const Cli *cli, const char *operand, ProgramText *program);

// How the flags ask for it to be read.
LangOptions loading_lang_options(const Cli *cli);

// Builds it as the flags ask, and prints nothing. The model is NULL if the diagnostics have errors.
Subject loading_build(const Cli *cli, const ProgramText *program);

// Prints errors and warnings on standard error.
void loading_print_diagnostics(const Cli *cli, const Diagnostics *diagnostics);

// All three. Returns false if there is no model.
bool loading_load(const Cli *cli, const char *operand, Subject *subject);

#endif
