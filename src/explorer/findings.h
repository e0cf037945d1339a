// What a check found out about each property that it was asked for.
#ifndef EXPLORER_FINDINGS_H
#define EXPLORER_FINDINGS_H

#include "explorer/runs/trace.h"

typedef struct {
    Property property;
    const char *name; // for reports and file names
    Verdict verdict;
    const Trace *trace; // with VERDICT_VIOLATED; replayed and confirmed
    const char *reason; // with VERDICT_UNKNOWN; a sentence or two
} Finding;

// In the order in which they are reported.
typedef VEC(Finding) Findings;

// One for each property of the set, with no verdict yet.
Findings findings_create(Arena *arena, PropertySet properties);

// NULL if the property was not checked.
Finding *findings_find(Findings findings, Property property);

// VERDICT_UNKNOWN if it was not checked.
Verdict findings_verdict(Findings findings, Property property);

// Violated if any is; failing that, unknown if any is.
Verdict findings_worst(Findings findings);

#endif
