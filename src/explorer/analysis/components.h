// The strongly connected components of a part of a Graph, by Tarjan's algorithm.
#ifndef EXPLORER_ANALYSIS_COMPONENTS_H
#define EXPLORER_ANALYSIS_COMPONENTS_H

#include "explorer/analysis/paths.h"

// What each state is left with: MARK_OUTSIDE, or MARK_DONE and what the judge gave its component.
typedef uint32_t Mark;
#define MARK_OUTSIDE UINT32_C(0)
#define MARK_DONE (UINT32_C(1) << 31)
#define MARK_FAULT (UINT32_C(1) << 30)
#define MARK_OTHER_FAULT (UINT32_C(1) << 29)
#define MARK_COUNT (MARK_OTHER_FAULT - 1)

typedef struct {
    const uint32_t *states;
    size_t count;
    EdgeLabel inside; // the flags of all the edges inside it
    ActorSet moved;   // take a turn inside it
    ActorSet excused; // are owed no step in one of its states
    ActorSet absent;  // are blocked in one of its states; see graph_blocked()
    // The most entries on a way out, counting the MARK_COUNT of the component at its end.
    uint32_t entries;
} Component;

// Whether a run can stay in it for ever and be fair.
static inline bool component_is_fair(const Component *component) {
    return !~(component->moved | component->excused);
}

typedef struct {
    // The states that are expanded, below `state_limit`, and that `contains` accepts.
    uint32_t state_limit;
    bool (*contains)(const void *context, uint32_t state);
    EdgeFilter filter;
    EdgeLabel not_owed; // beside STEP_OPTIONAL and EDGE_PREEMPTED
    // Sees each component after all those that it leads to.
    Mark (*judge)(void *context, const Component *component);
    void *context;
} Region;

typedef struct {
    const Graph *graph;
    Budget *budget;
    Pages marks, stack, frames;
    uint32_t marked; // from this state on, every mark is MARK_OUTSIDE
} Components;

// These two return false if the budget ran out.
bool components_mark(Components *components, const Region *region);

// Gives MARK_FAULT to the component of `state` alone.
bool components_isolate(Components *components, const Region *region, uint32_t state);

static inline Mark components_mark_of(const Components *components, uint32_t state) {
    return ((const Mark *)components->marks.start)[state];
}

void components_free(Components *components);

ActorSet graph_owed(const Graph *graph, uint32_t state, EdgeLabel not_owed);

// The processes that could not move even on a processor of their own, and have nothing to drain.
ActorSet graph_blocked(const Graph *graph, uint32_t state);

#endif
