#include "plain/endless.h"

static bool must_be_fair(const Endless *run) {
    return run->property == PROPERTY_PROGRESS || run->property == PROPERTY_STARVATION_FREEDOM ||
           run->property == PROPERTY_TERMINATION;
}

bool endless_allows(const Endless *run, const StateFacts *from, const StepFacts *step) {
    const ActorSet victim = ACTOR_BIT(run->victim);
    const bool own = step->actor == run->victim;
    if (step->fails || (step->spurious && must_be_fair(run)))
        return false;
    switch (run->property) {
    case PROPERTY_PROGRESS:
        return from->trying & victim && !step->enters;
    case PROPERTY_STARVATION_FREEDOM:
        return from->trying & victim;
    case PROPERTY_BOUNDED_WAITING:
        return from->waiting & victim && !(own && step->enters);
    case PROPERTY_TERMINATION:
        return !(from->ended & victim) && !run->model->processes.items[run->victim].daemon;
    case PROPERTY_OBSTRUCTION_FREEDOM:
        return from->operating & victim && !step->completes && step->actor != NONE &&
               vm_actor_process(run->model, step->actor) == run->victim;
    case PROPERTY_LOCK_FREEDOM:
        return !step->completes;
    case PROPERTY_WAIT_FREEDOM:
        return from->operating & victim && !(own && step->completes);
    default:
        return false;
    }
}

// A fair run has a goal for each actor: to move, or to be owed no step. Any other has one goal.
Goals endless_goals(const Endless *run) {
    return must_be_fair(run) ? UINT64_MAX >> (64 - vm_actor_count(run->model)) : 1;
}

Goals endless_goals_met(const Endless *run, const StateFacts *from, const StepFacts *step) {
    if (!must_be_fair(run))
        return run->property == PROPERTY_BOUNDED_WAITING ? step->enters
                                                         : step->actor == run->victim;
    const ActorSet owed = from->owed | (run->property == PROPERTY_TERMINATION ? from->idle : 0);
    const ActorSet moves = step->actor == NONE || step->optional ? 0 : ACTOR_BIT(step->actor);
    return (~owed | moves) & endless_goals(run);
}

void plain_mark_backwards(Arena *arena, const PlainGraph *graph, const bool *usable, bool *marked) {
    uint32_t *pending = ARENA_ARRAY(arena, uint32_t, graph->nodes.count);
    size_t count = 0;
    for (uint32_t node = 0; node < graph->nodes.count; node++)
        if (marked[node])
            pending[count++] = node;
    while (count) {
        const PlainNode *node = &graph->nodes.items[pending[--count]];
        for (size_t i = 0; i < node->arrivals.count; i++) {
            const uint32_t edge = node->arrivals.items[i], from = graph->edges.items[edge].from;
            if (usable[edge] && !marked[from]) {
                marked[from] = true;
                pending[count++] = from;
            }
        }
    }
}

// Drops the edges to nodes from which `goal` cannot be met any more. Returns how many are left.
static size_t keep_hopeful(Arena *arena, const PlainGraph *graph, const Goals *met, Goals goal,
                           bool *usable) {
    Arena *scratch = arena_create_child(arena);
    bool *hopeful = ARENA_ARRAY(scratch, bool, graph->nodes.count);
    for (size_t i = 0; i < graph->edges.count; i++)
        if (usable[i] && met[i] & goal)
            hopeful[graph->edges.items[i].from] = true;
    plain_mark_backwards(scratch, graph, usable, hopeful);
    size_t left = 0;
    for (size_t i = 0; i < graph->edges.count; i++) {
        usable[i] = usable[i] && hopeful[graph->edges.items[i].to];
        left += usable[i];
    }
    arena_destroy(scratch);
    return left;
}

// A greatest fixpoint: after any edge that is left, every goal can be met by edges that are left.
bool endless_exists(Arena *arena, const PlainGraph *graph, const Endless *run) {
    Arena *scratch = arena_create_child(arena);
    bool *usable = ARENA_ARRAY(scratch, bool, graph->edges.count);
    Goals *met = ARENA_ARRAY(scratch, Goals, graph->edges.count);
    for (size_t i = 0; i < graph->edges.count; i++) {
        const PlainEdge *edge = &graph->edges.items[i];
        const StateFacts *from = &graph->nodes.items[edge->from].facts;
        usable[i] = endless_allows(run, from, &edge->facts);
        met[i] = endless_goals_met(run, from, &edge->facts);
    }
    size_t left = SIZE_MAX, before;
    do {
        before = left;
        for (Goals goal = 1; left && goal & endless_goals(run); goal <<= 1)
            left = keep_hopeful(scratch, graph, met, goal, usable);
    } while (left && left != before);
    arena_destroy(scratch);
    return left != 0;
}
