// Shortest paths in a StateGraph. Among equals the first in the order of starts and edges is taken,
// so the choice does not depend on how the states are numbered.
#ifndef EXPLORER_ANALYSIS_PATHS_H
#define EXPLORER_ANALYSIS_PATHS_H

#include "explorer/engine/charged_pages.h"
#include "explorer/engine/graph.h"

typedef struct {
    ActorSet excluded_actors;
    EdgeLabel excluded_labels;
} EdgeFilter;

static inline bool edge_passes(EdgeFilter filter, Edge edge) {
    return edge.target != NO_STATE && !(edge.label & filter.excluded_labels) &&
           !(filter.excluded_actors >> edge_actor(edge) & 1);
}

// A run, as the choices that make it.
typedef struct {
    bool started;
    uint32_t start_choice;
    VEC(Move) moves;
    VEC(Edge) edges;   // by move
    uint32_t end;      // the state that it has reached; NO_STATE after an error
    size_t loop_start; // set to NO_LOOP when it starts
    bool loop_is_fair;
    EdgeLabel not_owed; // in such a loop; see graph_owed()
    uint32_t victim;
    uint32_t part; // of the claim that it is about
} Run;

// Each function may be NULL. `is_goal_edge` is asked about every edge, filtered or not.
typedef struct {
    EdgeFilter filter;
    bool (*allows)(void *context, uint32_t state);
    bool (*is_goal)(void *context, uint32_t state);
    bool (*is_goal_edge)(void *context, uint32_t source, Edge edge);
    void *context;
} PathQuery;

typedef struct {
    const StateGraph *graph;
    Budget *budget;
    Arena *arena; // for runs
    Pages parents, queue;
    size_t queued;
} PathFinder;

// Extends `run` to the nearest goal: from its end, or from any start if it has not started.
// Returns false if there is none, or if the budget ran out.
bool paths_extend(PathFinder *finder, const PathQuery *query, Run *run);

// The same for a state that the last paths_extend(), with this filter, came across.
void paths_extend_to(PathFinder *finder, EdgeFilter filter, uint32_t state, Run *run);

void paths_free(PathFinder *finder);

#endif
