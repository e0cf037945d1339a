// The whole state graph of a small program, by a plain breadth-first search over the VM.
#ifndef EXPLORER_RUNS_DIAGRAM_H
#define EXPLORER_RUNS_DIAGRAM_H

#include "base/intern.h"
#include "explorer/runs/trace.h"

typedef struct {
    const Word *state;
    const char *error;  // the cause, where the steps into this node end the run; otherwise NULL
    Property violation; // what the state itself violates, or PROPERTY_NONE
    uint32_t depth;     // steps from the nearest start
} DiagramNode;

typedef struct {
    uint32_t from, to;
    Step step;
} DiagramEdge;

typedef struct {
    const Model *model;
    VEC(DiagramNode) nodes; // in the order found
    VEC(DiagramEdge) edges;
    Interner keys;
} Diagram;

// Returns NULL if there are more than `max_nodes`.
const Diagram *diagram_explore(Arena *arena, const Model *model, size_t max_nodes);

// The node that a run of the same model is at after `steps` steps.
uint32_t diagram_locate(const Diagram *diagram, const Trace *trace, size_t steps);

// What the state after `step` violates by itself: assertions, mutual exclusion or, if asked for,
// deadlock freedom, which takes a search. PROPERTY_NONE if none of them.
Property diagram_violation(Machine *machine, Arena *arena, const Step *step, bool deadlock);

#endif
