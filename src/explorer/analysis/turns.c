#include "explorer/analysis/turns.h"

static const Lane *packed_state(const StateGraph *graph, uint32_t state) {
    return graph_state(graph, graph->origins ? graph->origins[state] : state);
}

// The number of locks, if it owns none.
static size_t first_lock(const StateGraph *graph, const Lane *state, uint32_t process) {
    const Numbers *owners = &graph->symmetry->owners;
    size_t lock = 0;
    while (lock < owners->count &&
           packing_read_name(graph->packing, owners->items[lock], state) != process + 1)
        lock++;
    return lock;
}

static ActorSet turn_of(const StateGraph *graph, const Lane *reference, const Lane *state,
                        uint32_t process) {
    const uint32_t *first = graph->symmetry->first;
    const uint32_t content = packing_number(graph->packing, process, state);
    for (uint32_t place = first[process];
         place < graph->model->processes.count && first[place] == first[process]; place++)
        if (packing_number(graph->packing, place, reference) == content &&
            first_lock(graph, reference, place) == first_lock(graph, state, process))
            return ACTOR_BIT(place);
    return 0;
}

ActorSet turns_of(const StateGraph *graph, uint32_t reference, uint32_t state, ActorSet actors) {
    if (!graph->symmetry)
        return actors;
    ActorSet turns = symmetry_apart_among(graph->symmetry, actors);
    for (ActorSet rest = actors & ~turns; rest; rest &= rest - 1)
        turns |= turn_of(graph, packed_state(graph, reference), packed_state(graph, state),
                         (uint32_t)__builtin_ctzll(rest));
    return turns;
}
