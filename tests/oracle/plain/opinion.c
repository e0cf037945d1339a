#include "plain/opinion.h"

#include "plain/claims.h"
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
        if (node->facts.racing)
            lower(&opinion->shortest[PROPERTY_RACE_FREEDOM], node->depth);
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
    const Endless wait = {graph->model, PROPERTY_BOUNDED_WAITING, .victim = victim};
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
    FOR_EACH_PROPERTY(property, properties_all(graph->model))
        opinion.shortest[property] = NONE;
    opinion.shortest[PROPERTY_ASSERTIONS] = opinion.shortest_error;
    judge_states(arena, &opinion);
    for (uint32_t p = 0; p < graph->model->processes.count; p++)
        if (!graph->model->processes.items[p].daemon && can_be_stuck(arena, graph, p))
            opinion.violated |= PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM);
    return opinion;
}

// Each node gets those that were absent, at it or earlier in the same wait.
bool plain_finds_latecomer(Arena *arena, const PlainGraph *graph, uint32_t victim) {
    ActorSet *late = ARENA_ARRAY(arena, ActorSet, graph->nodes.count);
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t i = 0; i < graph->edges.count; i++) {
            const PlainEdge *edge = &graph->edges.items[i];
            const StateFacts *from = &graph->nodes.items[edge->from].facts;
            if (!(from->waiting & ACTOR_BIT(victim)) || edge->facts.fails)
                continue;
            const ActorSet known = late[edge->from] | ~(from->trying | from->inside);
            if (edge->facts.enters && known & ACTOR_BIT(edge->facts.actor))
                return true;
            if (graph->nodes.items[edge->to].facts.waiting & ACTOR_BIT(victim) &&
                known & ~late[edge->to]) {
                late[edge->to] |= known;
                grew = true;
            }
        }
    }
    return false;
}

static bool finds_run(Arena *arena, const PlainGraph *graph, Property property, bool strong) {
    for (uint32_t p = 0; p < graph->model->processes.count; p++)
        if (property == PROPERTY_FIRST_COME
                ? plain_finds_latecomer(arena, graph, p)
                : endless_exists(arena, graph, &(Endless){graph->model, property, p, strong}, 0,
                                 NULL))
            return true;
    return false;
}

bool plain_finds_fair_run(Arena *arena, const PlainGraph *graph, Property property, bool strong) {
    return property >= PROPERTY_FIRST_CLAIM
               ? plain_judge_claim(arena, graph, property, strong).violated
               : finds_run(arena, graph, property, strong);
}

static void judge_claim(Arena *arena, Opinion *opinion, Property property) {
    const PlainGraph *graph = opinion->graph;
    const ClaimOpinion claim =
        plain_judge_claim(arena, graph, property, graph->model->options.strong_fairness);
    opinion->violated |= claim.violated ? PROPERTY_BIT(property) : 0;
    opinion->shown |= claim.shown ? PROPERTY_BIT(property) : 0;
    opinion->beyond |= claim.beyond ? PROPERTY_BIT(property) : 0;
    opinion->shortest[property] = claim.shortest;
}

Opinion plain_judge(Arena *arena, const PlainGraph *graph) {
    Opinion opinion = plain_judge_safety(arena, graph);
    const size_t processes = graph->model->processes.count;
    FOR_EACH_PROPERTY(property, properties_all(graph->model)) {
        const PropertySet bit = PROPERTY_BIT(property);
        if (bit & PROPERTY_CLAIMS)
            judge_claim(arena, &opinion, property);
        else if (opinion.shortest[property] != NONE ||
                 (!property_has(property, IS_SAFETY) && !(opinion.violated & bit) &&
                  finds_run(arena, graph, property, graph->model->options.strong_fairness)))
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
