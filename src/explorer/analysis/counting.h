// How many interleavings lead to each state of a complete StateGraph.
#ifndef EXPLORER_ANALYSIS_COUNTING_H
#define EXPLORER_ANALYSIS_COUNTING_H

#include "explorer/engine/charged_pages.h"
#include "explorer/engine/graph.h"

typedef struct {
    const StateGraph *graph;
    Budget *budget;
    Pages numbers, unseen_edges, ready;
    size_t limbs; // in each number
} PathCounts;

// Returns false if the numbers are too long for the budget, or its time runs out.
bool counts_compute(PathCounts *counts);

// The sum over `states`, in decimal; NULL if a loop lies on the way to one of them.
const char *counts_total(const PathCounts *counts, Arena *arena, const uint32_t *states,
                         size_t count);

void counts_free(PathCounts *counts);

#endif
