// What qualifies the answers of a search: what was assumed, left out or never reached.
#ifndef REPORT_STORY_NOTES_H
#define REPORT_STORY_NOTES_H

#include "base/diagnostics.h"
#include "explorer/explorer.h"

// How the program was read, and the machine that it ran on. `diagnostics` may be NULL.
Strings notes_assumptions(Arena *arena, const Model *model, const Diagnostics *diagnostics);

// The limits reached, and the runs left out.
Strings notes_of_coverage(Arena *arena, const Model *model, const Coverage *coverage);

// Those, and all else that a reader of the verdicts should know.
Strings notes_of_result(Arena *arena, const Model *model, const Result *result);

// The strongest non-blocking class that is known to hold; PROPERTY_NONE if there is none.
Property notes_strongest_class(const Result *result);

#endif
