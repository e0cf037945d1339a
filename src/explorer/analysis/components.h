// The strongly connected components of a part of a StateGraph, by the path-based algorithm.
#ifndef EXPLORER_ANALYSIS_COMPONENTS_H
#define EXPLORER_ANALYSIS_COMPONENTS_H

#include "explorer/analysis/paths.h"

// What components_mark() leaves for each state: MARK_OUTSIDE if it is not in the subgraph, or else
// MARK_DONE together with what classify() returned for its component. That may be either fault
// flag, and a count.
typedef uint32_t ComponentMark;
#define MARK_OUTSIDE UINT32_C(0)
#define MARK_DONE (UINT32_C(1) << 31)
#define MARK_FAULT (UINT32_C(1) << 30)
#define MARK_OTHER_FAULT (UINT32_C(1) << 29)
#define MARK_AGAIN (UINT32_C(1) << 28) // only while components_mark() runs
#define MARK_COUNT (MARK_AGAIN - 1)

typedef struct {
    const uint32_t *states;
    size_t count;
    EdgeLabel inside; // the flags of all the edges inside it
    // With symmetry, these two say nothing about a particular process that is exchanged.
    ActorSet moved;   // have an edge inside it that counts as a turn
    ActorSet blocked; // are blocked in one of its states; see graph_blocked()
    // The greatest, over the edges that leave it, of the MARK_COUNT of the component that the edge
    // leads to, plus 1 if the edge enters a section. A classify() that returns this computes
    // longest paths.
    uint32_t entries;
    // Whether a run that goes round all its states and edges is fair: each actor moves in it, or
    // else is owed no step in one of its states; under strong fairness, in any.
    bool fair;
    bool is_tagged; // its first state is
} Component;

typedef struct {
    // The states that are expanded, below `state_limit`, and that `contains` accepts.
    bool (*contains)(const void *context, uint32_t state);
    // NULL, or a question about states that classify() would ask. This costs it no cache miss.
    bool (*tags)(const void *context, uint32_t state);
    EdgeFilter filter;
    uint32_t state_limit;
    EdgeLabel not_owed; // more kinds of edge that fairness does not force; see graph_owed()
    // A component that is fair only in the weak sense may have a part that is strongly fair. With
    // this it is split again, without the states in which an actor that never moves in it is owed a
    // step: no strongly fair loop has one. Component.entries then means nothing.
    bool strong_fairness;
    // Called for each component, after all those that it leads to.
    ComponentMark (*classify)(void *context, const Component *component);
    void *context;
} Subgraph;

// What a search keeps for a state. Until it is seen this is its Span, so that one cache miss tells
// both that it is new and where its edges are. Afterwards the high half is its mark.
typedef uint64_t MarkSlot;
enum { SLOT_UNSEEN = SPAN_EXPANDED, SLOT_TAGGED = SPAN_OBSERVER_FAILS, SLOT_MARK_SHIFT = 32 };

// One that has not been seen counts as outside.
static inline ComponentMark slot_mark(MarkSlot slot) {
    return slot & SLOT_UNSEEN ? MARK_OUTSIDE : (ComponentMark)(slot >> SLOT_MARK_SHIFT);
}

typedef struct {
    const StateGraph *graph;
    Budget *budget;
    Pages slots, stack, roots, pending;
    uint32_t marked; // from this state on, every mark is MARK_OUTSIDE
} Components;

// These three return false if the budget ran out.
bool components_mark(Components *components, const Subgraph *subgraph);

// The same for `count` subgraphs, each with Components of its own. A depth-first search spends its
// time waiting for memory, so several that take turns on one thread cost little more than one.
enum { MAX_INTERLEAVED = 4 };
bool components_mark_several(Components *components, const Subgraph *subgraphs, size_t count);

// Gives MARK_FAULT to the component of `state` alone.
bool components_isolate(Components *components, const Subgraph *subgraph, uint32_t state);

static inline ComponentMark components_mark_of(const Components *components, uint32_t state) {
    return slot_mark(((const MarkSlot *)components->slots.start)[state]);
}

void components_free(Components *components);

// The actors that fairness obliges to move: those with an edge that is not optional, not preempted
// and has none of the flags `not_owed`.
ActorSet graph_owed(const StateGraph *graph, uint32_t state, EdgeLabel not_owed);

// The processes that could not move even on a processor of their own, and have nothing to drain.
// Of twins, only the first.
ActorSet graph_blocked(const StateGraph *graph, uint32_t state);

#endif
