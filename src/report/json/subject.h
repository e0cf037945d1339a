// What a report is about: a program, and the settings that it was built with.
#ifndef REPORT_JSON_SUBJECT_H
#define REPORT_JSON_SUBJECT_H

#include "base/diagnostics.h"
#include "base/json/json.h"
#include "vm/model.h"

typedef struct {
    const char *label; // as the user gave it
    const char *name;  // for file names: no folder and no extension
    const Model *model;
    const Diagnostics *diagnostics; // may be NULL
    Strings defines;                // each `NAME=VALUE`
    const char *entry, *exit;       // may be NULL
    bool strict;
} Subject;

// Adds "schema", "program", "defines": {NAME: "VALUE"}, "processes": [names], and "options":
// {"memory", "buffer-size", "atomicity", "spurious", "no-reduce", "strict", "entry", "exit"}, each
// named and valued as its flag is.
void subject_add_json(Json root, const Subject *subject);

#endif
