// The loops that one process can make on its own private state without entering a section, as its
// steps in a graph show them. See trimming.h.
#ifndef EXPLORER_ANALYSIS_SECTIONS_LOCAL_LOOPS_H
#define EXPLORER_ANALYSIS_SECTIONS_LOCAL_LOOPS_H

#include "explorer/engine/graph.h"

enum {
    LOCAL_MAY_STAY = 1 << 0, // it is on such a loop, or may be owed no step
    LOCAL_HEAD = 1 << 1,     // every such loop has one of these
    LOCAL_TRYING = 1 << 2,
};

// Those flags, by the number in the process's field. The graph must have `local_steps`.
const uint8_t *local_loops_find(const StateGraph *graph, Arena *arena, uint32_t process);

#endif
