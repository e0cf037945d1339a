// From a program's text and the settings to a Model: the one path that every caller takes.
#ifndef DRIVER_LOAD_H
#define DRIVER_LOAD_H

#include "c/c.h"
#include "driver/program.h"
#include "driver/settings.h"

// What a check or a report is about: a program, and the settings that it was built with.
typedef struct {
    const char *label, *name;       // as in ProgramText
    const Program *program;         // NULL for C
    const Model *model;             // NULL if the diagnostics have errors
    const Diagnostics *diagnostics; // may be NULL
    Settings settings;              // a copy, with the buffer size that the model has
} Subject;

// Decodes, parses and builds. A text is C if the settings or further files say so; or if it creates
// threads, and is no pseudo-code.
Subject driver_load(Arena *arena, const ProgramText *text, const Settings *settings);
Subject driver_load_with_trial(Arena *arena, const ProgramText *text, const Settings *settings,
                               ParseTrial trial);

// The last two of those, for a caller that has several sources or looks at the tree in between.
// Each returns NULL after adding errors.
const Program *driver_parse(Arena *arena, const Source *const *sources, size_t count,
                            const Settings *settings, Diagnostics *diagnostics);
const Model *driver_build(Arena *arena, const Program *program, const Settings *settings,
                          Diagnostics *diagnostics);

#endif
