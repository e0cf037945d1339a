// Finds the text of a program.
#ifndef DRIVER_PROGRAM_H
#define DRIVER_PROGRAM_H

#include "base/problem.h"
#include "base/text.h"

// The bytes of a program, not yet decoded.
typedef struct ProgramText {
    const char *label; // for messages
    const char *name;  // for file names: no folder and no extension
    const char *bytes;
    size_t length;
    const struct ProgramText *next; // a further file, of a program of C
} ProgramText;

// Reads a FILE, `-` for standard input, or a NAME of the catalogue; a file wins over a name.
Problem program_find(Arena *arena, const char *operand, ProgramText *program);

// Only a file, even if it is named `-`.
Problem program_read_file(Arena *arena, const char *path, ProgramText *program);

// Only a name of the catalogue.
Problem program_find_builtin(Arena *arena, const char *name, ProgramText *program);

#endif
