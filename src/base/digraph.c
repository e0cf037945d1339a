#include "base/digraph.h"

#define UNNUMBERED UINT32_MAX

void digraph_spread(const Digraph *graph, bool *marked) {
    Numbers pending = {0};
    for (uint32_t key = 0; key < graph->key_count; key++)
        if (marked[key])
            VEC_PUSH(graph->arena, &pending, key);
    while (pending.count > 0) {
        const Numbers *next = &graph->lists[pending.items[--pending.count]];
        for (size_t k = 0; k < next->count; k++) {
            if (!marked[next->items[k]])
                VEC_PUSH(graph->arena, &pending, next->items[k]);
            marked[next->items[k]] = true;
        }
    }
}

// The keys in the order in which a depth-first search is done with them.
static Numbers finishing_order(const Digraph *graph) {
    bool *seen = ARENA_ARRAY(graph->arena, bool, graph->key_count);
    uint32_t *followed = ARENA_ARRAY(graph->arena, uint32_t, graph->key_count);
    Numbers order = {0}, path = {0};
    for (uint32_t start = 0; start < graph->key_count; start++) {
        if (!seen[start])
            VEC_PUSH(graph->arena, &path, start);
        while (path.count > 0) {
            const uint32_t key = VEC_LAST(&path);
            const Numbers *next = &graph->lists[key];
            seen[key] = true;
            if (followed[key] == next->count)
                VEC_PUSH(graph->arena, &order, path.items[--path.count]);
            else if (!seen[next->items[followed[key]++]])
                VEC_PUSH(graph->arena, &path, next->items[followed[key] - 1]);
        }
    }
    return order;
}

static Digraph reverse(const Digraph *graph) {
    const Digraph reversed = digraph_create(graph->arena, graph->key_count);
    for (uint32_t key = 0; key < graph->key_count; key++)
        for (size_t k = 0; k < graph->lists[key].count; k++)
            digraph_add(&reversed, graph->lists[key].items[k], key);
    return reversed;
}

const uint32_t *digraph_components(const Digraph *graph) {
    const Numbers order = finishing_order(graph);
    const Digraph reversed = reverse(graph);
    uint32_t *component = ARENA_ARRAY(graph->arena, uint32_t, graph->key_count);
    for (size_t key = 0; key < graph->key_count; key++)
        component[key] = UNNUMBERED;
    Numbers pending = {0};
    uint32_t number = 0;
    for (size_t i = order.count; i-- > 0;) {
        if (component[order.items[i]] != UNNUMBERED)
            continue;
        component[order.items[i]] = number;
        VEC_PUSH(graph->arena, &pending, order.items[i]);
        while (pending.count > 0) {
            const Numbers *sources = &reversed.lists[pending.items[--pending.count]];
            for (size_t k = 0; k < sources->count; k++) {
                if (component[sources->items[k]] != UNNUMBERED)
                    continue;
                component[sources->items[k]] = number;
                VEC_PUSH(graph->arena, &pending, sources->items[k]);
            }
        }
        number++;
    }
    return component;
}
