#include "plain/opinion.h"

#include "plain/endless.h"

static void lower(uint32_t *least, uint32_t value) {
    if (value < *least)
        *least = value;
}

static const bool *find_changeable(Arena *arena, const PlainGraph *graph) {
    bool *changeable = ARENA_ARRAY(arena, bool, graph->nodes.count);
    bool *usable = ARENA_ARRAY(arena, bool, graph->edges.count);
    for (size_t i = 0; i < graph->nodes.count; i++)
        changeable[i] = !graph->nodes.items[i].explored;
    for (size_t i = 0; i < graph->edges.count; i++) {
        const PlainEdge *edge = &graph->edges.items[i];
        usable[i] = !edge->facts.spurious;
        changeable[edge->from] |= usable[i] && edge->facts.changes;
    }
    plain_mark_backwards(arena, graph, usable, changeable);
    return changeable;
}

// Whether there is a state from which no run frees `process` or fails.
static bool can_be_stuck(Arena *arena, const PlainGraph *graph, uint32_t process) {
    bool *hopeful = ARENA_ARRAY(arena, bool, graph->nodes.count);
    bool *usable = ARENA_ARRAY(arena, bool, graph->edges.count);
    for (size_t i = 0; i < graph->nodes.count; i++)
        hopeful[i] = !graph->nodes.items[i].explored ||
                     !(graph->nodes.items[i].facts.held & ACTOR_BIT(process));
    for (size_t i = 0; i < graph->edges.count; i++) {
        const PlainEdge *edge = &graph->edges.items[i];
        usable[i] = !edge->facts.spurious;
        hopeful[edge->from] |= edge->facts.fails;
    }
    plain_mark_backwards(arena, graph, usable, hopeful);
    for (size_t i = 0; i < graph->nodes.count; i++)
        if (!hopeful[i])
            return true;
    return false;
}

static void judge_states(Arena *arena, Opinion *opinion) {
    const PlainGraph *graph = opinion->graph;
    const bool *changeable = find_changeable(arena, graph);
    for (size_t i = 0; i < graph->nodes.count; i++) {
        const PlainNode *node = &graph->nodes.items[i];
        if (node->facts.refuted)
            lower(&opinion->shortest[PROPERTY_ASSERTIONS], node->depth);
        if (node->facts.crowded)
            lower(&opinion->shortest[PROPERTY_MUTUAL_EXCLUSION], node->depth);
        if (node->facts.unfinished && !changeable[i])
            lower(&opinion->shortest[PROPERTY_DEADLOCK_FREEDOM], node->depth);
        if (node->facts.blocked & node->facts.operating)
            opinion->violated |= properties_with(IS_NON_BLOCKING);
    }
}

static uint32_t find_shortest_error(const PlainGraph *graph) {
    uint32_t steps = graph->start_fails ? 0 : NONE;
    for (size_t i = 0; i < graph->edges.count; i++)
        if (graph->edges.items[i].facts.fails)
            lower(&steps, graph->nodes.items[graph->edges.items[i].from].depth + 1);
    return steps;
}

// Raises each node's count of entries until none rises, which needs the bound to exist.
static uint32_t most_overtakings(Arena *arena, const PlainGraph *graph, uint32_t victim) {
    const Endless wait = {graph->model, PROPERTY_BOUNDED_WAITING, victim};
    uint32_t *entries = ARENA_ARRAY(arena, uint32_t, graph->nodes.count);
    uint32_t most = 0;
    for (bool rose = true; rose;) {
        rose = false;
        for (size_t i = 0; i < graph->edges.count; i++) {
            const PlainEdge *edge = &graph->edges.items[i];
            if (!endless_allows(&wait, &graph->nodes.items[edge->from].facts, &edge->facts))
                continue;
            const uint32_t count = entries[edge->from] + edge->facts.enters;
            if (count > entries[edge->to]) {
                entries[edge->to] = count;
                rose = true;
            }
            most = count > most ? count : most;
        }
    }
    return most;
}

Opinion plain_judge_safety(Arena *arena, const PlainGraph *graph) {
    Opinion opinion = {graph, .shortest_error = find_shortest_error(graph)};
    FOR_EACH_PROPERTY(property, properties_all())
        opinion.shortest[property] = NONE;
    opinion.shortest[PROPERTY_ASSERTIONS] = opinion.shortest_error;
    judge_states(arena, &opinion);
    for (uint32_t p = 0; p < graph->model->processes.count; p++)
        if (!graph->model->processes.items[p].daemon && can_be_stuck(arena, graph, p))
            opinion.violated |= PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM);
    return opinion;
}

Opinion plain_judge(Arena *arena, const PlainGraph *graph) {
    Opinion opinion = plain_judge_safety(arena, graph);
    const size_t processes = graph->model->processes.count;
    FOR_EACH_PROPERTY(property, properties_all()) {
        const PropertySet bit = PROPERTY_BIT(property);
        if (opinion.shortest[property] != NONE)
            opinion.violated |= bit;
        for (uint32_t p = 0; !property_has(property, IS_SAFETY) && p < processes; p++)
            if (!(opinion.violated & bit) &&
                endless_exists(arena, graph, &(Endless){graph->model, property, p}))
                opinion.violated |= bit;
    }
    if (opinion.violated & PROPERTY_BIT(PROPERTY_BOUNDED_WAITING))
        return opinion;
    for (uint32_t p = 0; p < processes; p++) {
        const uint32_t most = most_overtakings(arena, graph, p);
        opinion.bound = most > opinion.bound ? most : opinion.bound;
    }
    return opinion;
}
