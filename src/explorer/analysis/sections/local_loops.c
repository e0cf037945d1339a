#include "explorer/analysis/sections/local_loops.h"

static Digraph local_graph(const StateGraph *graph, Arena *arena, uint32_t process) {
    const Digraph steps =
        digraph_create(arena, graph->packing->fields.items[process].contents->entries.count);
    for (size_t i = 0; i < graph->local_steps->entries.count; i++) {
        const LocalStep *step = graph->local_steps->entries.items[i].bytes;
        const PlaceFlags *places = graph->places[process].items;
        if (step->process == process && !(~places[step->from] & places[step->to] & PLACE_INSIDE))
            digraph_add(&steps, step->from, step->to);
    }
    return steps;
}

// Contents are numbered as they turn up, so a loop is mostly entered at its top.
static void mark_heads(const Digraph *steps, uint8_t *locals) {
    enum { UNSEEN, ON_PATH, DONE };
    uint8_t *seen = ARENA_ARRAY(steps->arena, uint8_t, steps->key_count);
    size_t *followed = ARENA_ARRAY(steps->arena, size_t, steps->key_count);
    Numbers path = {0};
    for (uint32_t start = 0; start < steps->key_count; start++) {
        if (seen[start] == UNSEEN)
            VEC_PUSH(steps->arena, &path, start);
        while (path.count) {
            const uint32_t at = VEC_LAST(&path);
            seen[at] = followed[at] < steps->lists[at].count ? ON_PATH : DONE;
            if (seen[at] == DONE) {
                path.count--;
                continue;
            }
            const uint32_t next = steps->lists[at].items[followed[at]++];
            locals[next] |= seen[next] == ON_PATH ? LOCAL_HEAD : 0;
            if (seen[next] == UNSEEN)
                VEC_PUSH(steps->arena, &path, next);
        }
    }
}

const uint8_t *local_loops_find(const StateGraph *graph, Arena *arena, uint32_t process) {
    const Digraph steps = local_graph(graph, arena, process);
    const uint32_t *component = digraph_components(&steps);
    uint8_t *locals = ARENA_ARRAY(arena, uint8_t, steps.key_count);
    Word *state = ARENA_ARRAY(arena, Word, vm_state_size(graph->model));
    for (uint32_t number = 0; number < steps.key_count; number++) {
        packing_unpack_field(graph->packing, process, number, state);
        const PlaceFlags place = graph->places[process].items[number];
        bool may_stay = place & PLACE_NONCRITICAL || !vm_never_blocks(graph->model, state, process);
        for (size_t i = 0; i < steps.lists[number].count; i++)
            may_stay |= component[steps.lists[number].items[i]] == component[number];
        locals[number] =
            (may_stay ? LOCAL_MAY_STAY : 0) | (place & PLACE_TRYING ? LOCAL_TRYING : 0);
    }
    mark_heads(&steps, locals);
    return locals;
}
