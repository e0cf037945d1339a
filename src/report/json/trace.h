// Runs and states as JSON; docs/formats.md has the fields.
#ifndef REPORT_JSON_TRACE_H
#define REPORT_JSON_TRACE_H

#include "base/json/json.h"
#include "explorer/runs/trace.h"
#include "report/story/narrate.h"

// Adds, and returns,
//   {"start": {"choice", "values"},
//    "steps": [{"actor", "choice", "process", "line", "source", "action", "remarks", "changes"}],
//    "loop_start": index or null, "loop_shifts", "ending", "victim": name or null, "final_state"}
Json trace_json_add(Json parent, const char *key, const Narrator *narrator, const Trace *trace);

// Adds {"shared": {name: text}, "processes": [{"name", "line", "position", "obstacle", ...}]}.
void trace_json_add_state(Json parent, const char *key, const Narrator *narrator,
                          const Word *state);

// Adds {name: number} for each shared variable, and each semaphore's tokens.
void trace_json_add_values(Json parent, const char *key, const Model *model, const Word *state);

#endif
