#include "explorer/analysis/paths.h"

#include "explorer/inline.h"

#include <assert.h>

// A state's entry in `parents` is its parent + 1: 0 if it has not been seen, its own for a source.

static bool reset(PathFinder *finder) {
    const size_t bytes = (size_t)finder->graph->count * sizeof(uint32_t);
    if (!pages_reserve(&finder->parents, finder->budget, bytes) ||
        !pages_reserve(&finder->queue, finder->budget, bytes))
        return false;
    uint32_t *parents = finder->parents.start;
    const uint32_t *queue = finder->queue.start;
    while (finder->queued)
        parents[queue[--finder->queued]] = 0;
    return true;
}

// Returns whether the state is new and a goal.
static bool discover(PathFinder *finder, const PathQuery *query, uint32_t state, uint32_t parent) {
    uint32_t *parents = finder->parents.start, *queue = finder->queue.start;
    if (parents[state] || (query->allows && !query->allows(query->context, state)))
        return false;
    parents[state] = parent + 1;
    queue[finder->queued++] = state;
    return query->is_goal && query->is_goal(query->context, state);
}

// An actor's edges are in the order of its choices, and the variants of one step count as one
// choice.
static Move move_of(const StateGraph *graph, uint32_t source, const Edge *edge) {
    Move move = {edge_actor(*edge), 0};
    for (const Edge *earlier = graph_edges(graph, source).begin; earlier < edge; earlier++)
        move.choice += edge_actor(earlier[0]) == move.actor && !(earlier[1].label & EDGE_VARIANT);
    return move;
}

static void start_at(const StateGraph *graph, uint32_t state, Run *run) {
    run->started = true;
    run->loop_start = NO_LOOP;
    run->start_choice = 0;
    while (graph->starts[run->start_choice] != state)
        run->start_choice++;
}

void paths_extend_to(PathFinder *finder, EdgeFilter filter, uint32_t state, Run *run) {
    const uint32_t *parents = finder->parents.start;
    size_t length = 0;
    uint32_t source = state;
    for (; parents[source] - 1 != source; source = parents[source] - 1)
        length++;
    if (!run->started)
        start_at(finder->graph, source, run);
    VEC_RESERVE(finder->arena, &run->moves, length);
    VEC_RESERVE(finder->arena, &run->edges, length);
    run->edges.count = run->moves.count += length;
    run->end = state;
    for (size_t at = run->moves.count; state != source; state = parents[state] - 1) {
        const Edge *edge = graph_edges(finder->graph, parents[state] - 1).begin;
        while (edge->target != state || !edge_passes(filter, *edge))
            edge++;
        assert(edge < graph_edges(finder->graph, parents[state] - 1).end);
        run->moves.items[--at] = move_of(finder->graph, parents[state] - 1, edge);
        run->edges.items[at] = *edge;
    }
}

static bool try_source(PathFinder *finder, const PathQuery *query, uint32_t state, Run *run) {
    if (state != NO_STATE && discover(finder, query, state, state)) {
        paths_extend_to(finder, query->filter, state, run);
        return true;
    }
    if (state != NO_STATE || !query->is_goal_edge ||
        !query->is_goal_edge(query->context, NO_STATE, (Edge){NO_STATE, STEP_ERROR}))
        return false;
    start_at(finder->graph, NO_STATE, run);
    run->end = NO_STATE;
    return true;
}

static bool try_edges(PathFinder *finder, const PathQuery *query, uint32_t state, Run *run) {
    const Edges edges = graph_edges(finder->graph, state);
    const uint32_t *parents = finder->parents.start;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++) {
        if (query->is_goal_edge && query->is_goal_edge(query->context, state, *edge)) {
            paths_extend_to(finder, query->filter, state, run);
            VEC_PUSH(finder->arena, &run->moves, move_of(finder->graph, state, edge));
            VEC_PUSH(finder->arena, &run->edges, *edge);
            run->end = edge->target;
            return true;
        }
        if (edge_passes(query->filter, *edge) && !parents[edge->target] &&
            discover(finder, query, edge->target, state)) {
            paths_extend_to(finder, query->filter, edge->target, run);
            return true;
        }
    }
    return false;
}

// The queue says what will be read: first a state's span, then its edges, then their targets'
// parents.
ALWAYS_INLINE void prefetch_queue(const PathFinder *finder, size_t next) {
    enum { STRIDE = 4 };
    const StateGraph *graph = finder->graph;
    const uint32_t *ahead = (const uint32_t *)finder->queue.start + next;
    if (next + 3 * STRIDE >= finder->queued)
        return;
    __builtin_prefetch(&graph->spans[ahead[3 * STRIDE]]);
    __builtin_prefetch(graph_edges(graph, ahead[2 * STRIDE]).begin);
    const Edges edges = graph_edges(graph, ahead[STRIDE]);
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        __builtin_prefetch((const uint32_t *)finder->parents.start +
                           (edge->target == NO_STATE ? 0 : edge->target));
}

bool paths_extend(PathFinder *finder, const PathQuery *query, Run *run) {
    if (!reset(finder))
        return false;
    if (run->started && try_source(finder, query, run->end, run))
        return true;
    for (size_t i = 0; !run->started && i < finder->graph->start_count; i++)
        if (try_source(finder, query, finder->graph->starts[i], run))
            return true;
    for (size_t next = 0; next < finder->queued && !budget_is_spent_at(finder->budget, next);
         next++) {
        prefetch_queue(finder, next);
        if (try_edges(finder, query, ((const uint32_t *)finder->queue.start)[next], run))
            return true;
    }
    return false;
}

void paths_free(PathFinder *finder) {
    pages_free(&finder->parents, finder->budget);
    pages_free(&finder->queue, finder->budget);
    finder->queued = 0;
}
