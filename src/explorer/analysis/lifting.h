// Turns a path through a reduced graph into the moves of a real run. There an edge may stand for
// several steps, and its actor is a place in a canonical state, which any process may have.
#ifndef EXPLORER_ANALYSIS_LIFTING_H
#define EXPLORER_ANALYSIS_LIFTING_H

#include "explorer/analysis/paths.h"
#include "explorer/engine/search.h"

typedef enum {
    LIFTED,
    LIFTING_TOO_LONG, // a loop takes too many rounds to bring every process back to its place
    LIFTING_FAILED,   // the budget ran out, or the graph is at fault
} Lifting;

// Replaces the moves and the start of the loop, if the search is reduced. It must have ended or
// paused. The run's edges are dropped.
Lifting lifting_apply(Search *search, Arena *arena, Run *run);

#endif
