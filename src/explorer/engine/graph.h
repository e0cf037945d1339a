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
    uint32_t target; // NO_STATE with STEP_ERROR and EDGE_PREEMPTED; see also Reduction.movers
    EdgeLabel label;
} Edge;

static inline uint32_t edge_actor(Edge edge) {
    return (uint32_t)edge.label >> EDGE_ACTOR_SHIFT;
}

// The set of just its actor; or none if it has one of `flags`. This takes no branch.
static inline ActorSet edge_actor_unless(Edge edge, unsigned flags) {
    return (ActorSet) !(edge.label & flags) << edge_actor(edge);
}

// Each state has one Span. From its lowest bit: these three flags, how many edges leave the state,
// and the index of the first of them in StateGraph.edges.
enum {
    SPAN_EXPANDED = 1 << 0,       // its edges are known
    SPAN_OBSERVER_FAILS = 1 << 1, // an invariant or a final is false in it
    SPAN_RACES = 1 << 2,          // two actors are about to race; only with StateGraph.finds_races
    SPAN_COUNT_SHIFT = 3,
    SPAN_FIRST_SHIFT = 26,
    SPAN_MAX_EDGES = (1 << (SPAN_FIRST_SHIFT - SPAN_COUNT_SHIFT)) - 1,
};
typedef uint64_t Span;

static inline Span span_of(size_t first_edge, size_t edge_count) {
    return (Span)first_edge << SPAN_FIRST_SHIFT | (Span)edge_count << SPAN_COUNT_SHIFT;
}

// Where a process stands (trying, in a section, ...), for each content number of its field.
typedef VEC(PlaceFlags) PlaceTable;

// A step of a process, seen from its field alone: the numbers there before and after.
typedef struct {
    uint32_t process, from, to;
} LocalStep;

// What the conditions of the claims come to in each state. A valuation is a byte for each of
// Model.conditions: its Truth, or TRUTH_GAVE_UP if its claim is not being checked.
typedef struct {
    const uint32_t *numbers; // of each state's valuation; they depend on timing as states' do
    uint32_t valued;         // the states below this have one, and so every expanded state has
    const InternEntry *list; // by number
    uint32_t count;          // the valuations of those states are the ones below this
} Valuations;

static inline const uint8_t *valuation_at(const Valuations *valuations, uint32_t number) {
    return valuations->list[number].bytes;
}

// A bit for each Truth that the condition has in some state.
static inline unsigned valuations_truths(const Valuations *valuations, uint32_t condition) {
    unsigned truths = 0;
    for (uint32_t number = 0; number < valuations->count; number++)
        truths |= 1U << valuation_at(valuations, number)[condition];
    return truths;
}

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
    bool has_variants; // an abstraction gives some step several results: see EDGE_VARIANT
    bool finds_races;
    bool renumbers;           // tickets are, so a step may change the contents of other processes
    const Symmetry *symmetry; // or NULL; with one, every state is canonical
    const ActorSet *twins;    // then, by state: see canonical_twins()
    const uint32_t *origins;  // in a product, by node: its state in `states`
    Valuations valuations;
    const Interner *local_steps; // every LocalStep that an edge makes; or NULL
} StateGraph;

typedef struct {
    const Edge *begin, *end;
} Edges;

static inline Edges span_edges(const StateGraph *graph, Span span) {
    const Edge *first = graph->edges + (span >> SPAN_FIRST_SHIFT);
    return (Edges){first, first + (span >> SPAN_COUNT_SHIFT & SPAN_MAX_EDGES)};
}

static inline Edges graph_edges(const StateGraph *graph, uint32_t state) {
    return span_edges(graph, graph->spans[state]);
}

static inline const Lane *graph_state(const StateGraph *graph, uint32_t state) {
    return graph->states + (size_t)state * graph->packing->lanes;
}

// TRUTH_GAVE_UP for a state that has no valuation.
static inline Truth graph_truth(const StateGraph *graph, uint32_t state, uint32_t condition) {
    const Valuations *valuations = &graph->valuations;
    return state < valuations->valued
               ? (Truth)valuation_at(valuations, valuations->numbers[state])[condition]
               : TRUTH_GAVE_UP;
}

static inline PlaceFlags graph_place(const StateGraph *graph, uint32_t state, uint32_t process) {
    return graph->places[process]
        .items[packing_number(graph->packing, process, graph_state(graph, state))];
}

#endif
