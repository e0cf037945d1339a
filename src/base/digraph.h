// Lists of numbers, one for each of the keys 0, 1, 2, ...: the edges of a graph, for one.
#ifndef BASE_DIGRAPH_H
#define BASE_DIGRAPH_H

#include "base/vec.h"

#include <stdint.h>

typedef VEC(uint32_t) Numbers;

typedef struct {
    Arena *arena;
    Numbers *lists; // by key
    size_t key_count;
} Digraph;

static inline Digraph digraph_create(Arena *arena, size_t key_count) {
    return (Digraph){arena, ARENA_ARRAY(arena, Numbers, key_count), key_count};
}

static inline void digraph_add(const Digraph *graph, uint32_t key, uint32_t number) {
    VEC_PUSH(graph->arena, &graph->lists[key], number);
}

// Marks all that the edges lead to from what is marked.
void digraph_spread(const Digraph *graph, bool *marked);

// The strongly connected components, by Kosaraju's algorithm. Returns the number of each key's,
// from 0. No edge leads from a component to one with a lower number.
const uint32_t *digraph_components(const Digraph *graph);

#endif
