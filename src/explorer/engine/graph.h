// The states that a search reached, and the steps between them.
//
// State numbers depend on the timing of threads. The order of the starts, and of each state's edges
// (by actor, then choice), does not, so whatever a user sees must be chosen by those alone.
#ifndef EXPLORER_ENGINE_GRAPH_H
#define EXPLORER_ENGINE_GRAPH_H

#include "explorer/engine/packing.h"

#define NO_STATE UINT32_MAX

// An edge's label holds, from its lowest bit: the StepFlags of its step, these two flags, and the
// actor. A step that was given up makes no edge, so the bit of STEP_GAVE_UP is free to reuse.
enum {
    EDGE_PREEMPTED = STEP_GAVE_UP,      // not a step: the actor is kept off its processor
    EDGE_VARIANT = EDGE_PREEMPTED << 1, // another abstract result of the edge before it
    EDGE_ACTOR_SHIFT = 10,
};
typedef uint16_t EdgeLabel;
_Static_assert(EDGE_VARIANT < 1 << EDGE_ACTOR_SHIFT &&
                   MODEL_MAX_PROCESSES << EDGE_ACTOR_SHIFT <= UINT16_MAX + 1,
               "a label has room for its flags and any actor");

typedef struct __attribute__((packed)) {
    uint32_t target; // NO_STATE with STEP_ERROR and EDGE_PREEMPTED
    EdgeLabel label;
} Edge;

static inline uint32_t edge_actor(Edge edge) {
    return (uint32_t)edge.label >> EDGE_ACTOR_SHIFT;
}

// Each state has one Span. From its lowest bit: these two flags, how many edges leave the state,
// and the index of the first of them in StateGraph.edges.
enum {
    SPAN_EXPANDED = 1 << 0,       // its edges are known
    SPAN_OBSERVER_FAILS = 1 << 1, // an invariant or a final is false in it
    SPAN_COUNT_SHIFT = 2,
    SPAN_FIRST_SHIFT = 26,
    SPAN_MAX_EDGES = (1 << (SPAN_FIRST_SHIFT - SPAN_COUNT_SHIFT)) - 1,
};
typedef uint64_t Span;

// Where a process stands (trying, in a section, ...), for each content number of its field.
typedef VEC(PlaceFlags) PlaceTable;

typedef struct {
    const Model *model;
    const Packing *packing;
    const PlaceTable *places; // by process
    const Lane *states;
    const Span *spans;
    const Edge *edges;
    uint32_t count;
    const uint32_t *starts; // by start choice; NO_STATE for one with an error
    size_t start_count;
    bool has_variants; // tickets are abstracted, so an edge may have EDGE_VARIANT
} StateGraph;

typedef struct {
    const Edge *begin, *end;
} Edges;

static inline Edges graph_edges(const StateGraph *graph, uint32_t state) {
    const Span span = graph->spans[state];
    const Edge *first = graph->edges + (span >> SPAN_FIRST_SHIFT);
    return (Edges){first, first + (span >> SPAN_COUNT_SHIFT & SPAN_MAX_EDGES)};
}

static inline const Lane *graph_state(const StateGraph *graph, uint32_t state) {
    return graph->states + (size_t)state * graph->packing->lanes;
}

static inline PlaceFlags graph_place(const StateGraph *graph, uint32_t state, uint32_t process) {
    const Bits bits = graph->packing->fields.items[process].bits;
    return graph->places[process].items[bits_get(bits, graph_state(graph, state))];
}

#endif
