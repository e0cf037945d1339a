// The plain checker's verdicts. Where the graph is not complete, each violation is still real and
// the bound is one that a run reaches, but nothing is known to hold.
#ifndef ORACLE_OPINION_H
#define ORACLE_OPINION_H

#include "explorer/property.h"
#include "plain/graph.h"

typedef struct {
    const PlainGraph *graph;
    PropertySet violated;
    PropertySet violated_when_folded; // see plain/fold.h; filled in by the comparison
    // Steps to a violation of a safety property, or NONE. Of deadlocks, only one of all counts.
    uint32_t shortest[PROPERTY_SET_BITS];
    uint32_t bound;          // unless bounded waiting is violated
    uint32_t shortest_error; // or NONE
} Opinion;

Opinion plain_judge(Arena *arena, const PlainGraph *graph);

// Only the shortest lengths, and whether a process can be blocked for ever.
Opinion plain_judge_safety(Arena *arena, const PlainGraph *graph);

#endif
