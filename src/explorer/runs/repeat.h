// Whether the loop of a trace can really go round for ever.
#ifndef EXPLORER_RUNS_REPEAT_H
#define EXPLORER_RUNS_REPEAT_H

#include "explorer/runs/trace.h"

// Returns a trace whose loop is what every late round looks like, or NULL if the loop does not
// repeat. That is `trace` itself if the loop ends where it began; otherwise only growing variables
// may have moved, and docs/unbounded.md says why one far round then stands for all.
const Trace *repeat_late_round(Machine *machine, Arena *arena, const Trace *trace);

typedef struct {
    const Event *events;
    size_t count;
} EventList;

// Whether the same is learnt of growing variables (see EVENT_COMPARE) in the first round and the
// far one.
bool repeat_compares_alike(EventList near, EventList far);

#endif
