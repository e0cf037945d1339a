// The start of every JSON report: the program, and the settings that it was built with.
#ifndef REPORT_JSON_SUBJECT_H
#define REPORT_JSON_SUBJECT_H

#include "base/json/json.h"
#include "driver/load.h"

enum { JSON_SCHEMA = 1 };

// Adds "schema", "program", "defines": {NAME: "VALUE"}, "processes": [names], and "options", which
// has each setting that is IN_TRACES, named and valued as its flag is.
void subject_add_json(Json root, const Subject *subject);

#endif
