// How far below its class each residue or position has its own floor.
//
// A counter passes just above its floor on the way up. With one floor for the class, `in - 1` would
// then look like a high value that comes back down, and the abstraction would be given up. So what
// gets `in - 1` has a floor that is lower by 1.
//
// Soundness needs only that no floor is below a constant of the class, and that no copy leads to a
// member with a higher floor. The drop of a sum is a guess, since the VM watches every sum.
#include "models/growth/nodes.h"

#include <assert.h>

// A class takes this many more increments to leave its exact values behind.
enum { MAX_DROP = 4096 };

// `target` needs a drop of at least that of `source` plus `fall`.
typedef struct {
    uint32_t source, target;
    int64_t fall;
} DropEdge;

typedef VEC(DropEdge) DropEdges;

static uint32_t growth_of(const GrowthNodes *nodes, uint32_t node) {
    const uint32_t growth = node == NONE ? NONE : *nodes->nodes.items[node].growth;
    return model_growth_is_modular(nodes->model, growth) ? growth : NONE;
}

// An offset that is computed is taken to stay within one round, as in `(head - count) % N`.
static int64_t fall_of(const GrowthUse *use, const Growth *growth, const int32_t *divisors) {
    const Instruction *instruction = use->instruction;
    if (instruction->op == OP_ADD && (use->a == NONE || use->b == NONE))
        return -(int64_t)(use->a == NONE ? instruction->a : instruction->b).value;
    if (instruction->op != OP_SUBTRACT)
        return 0;
    if (use->b == NONE)
        return instruction->b.value;
    return divisors[use->b] ? divisors[use->b] : growth->modulus;
}

// Every operand is taken to flow to all that the instruction may write, so no copy is left out.
static void add_edges(const GrowthNodes *nodes, const GrowthUse *use, const int32_t *divisors,
                      DropEdges *by_growth) {
    const uint32_t sources[] = {use->a, use->b, use->c, use->cell_a, use->cell_b};
    const uint32_t targets[] = {use->result, use->cell_a, use->cell_b};
    for (size_t t = 0; t < COUNT_OF(targets); t++) {
        const uint32_t growth = growth_of(nodes, targets[t]);
        for (size_t s = 0; growth != NONE && s < COUNT_OF(sources); s++)
            if (growth_of(nodes, sources[s]) == growth)
                VEC_PUSH(nodes->scratch, &by_growth[growth],
                         {sources[s], targets[t],
                          fall_of(use, &nodes->model->growths.items[growth], divisors)});
    }
}

// No path without a cycle falls further than all the edges together.
static int64_t greatest_allowed(const Growth *growth, const DropEdges *edges) {
    int64_t total = 0;
    for (size_t k = 0; k < edges->count; k++)
        total += edges->items[k].fall > 0 ? edges->items[k].fall : 0;
    return growth->floor > INT32_MAX - MAX_DROP ? 0 : total < MAX_DROP ? total : MAX_DROP;
}

// The longest paths, by Bellman and Ford's method. False if one is longer than `most`, as with
// `n--`, which may fall any distance.
static bool relax(const GrowthNode *nodes, const DropEdges *edges, int64_t most) {
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t k = 0; k < edges->count; k++) {
            const DropEdge *edge = &edges->items[k];
            const int64_t needed = *nodes[edge->source].drop + edge->fall;
            if (needed > most)
                return false;
            if (needed > *nodes[edge->target].drop) {
                *nodes[edge->target].drop = (int32_t)needed;
                changed = true;
            }
        }
    }
    return true;
}

static void find_drops_of(const GrowthNode *nodes, Growth *growth, const DropEdges *edges) {
    const bool is_bounded = relax(nodes, edges, greatest_allowed(growth, edges));
    int32_t greatest = 0;
    for (size_t k = 0; k < edges->count; k++) {
        int32_t *drop = nodes[edges->items[k].target].drop;
        *drop = is_bounded ? *drop : 0;
        greatest = *drop > greatest ? *drop : greatest;
    }
    assert(greatest <= MAX_DROP);
    growth->floor += greatest;
}

void growth_find_drops(GrowthNodes *nodes, const int32_t *divisors) {
    Model *model = nodes->model;
    DropEdges *by_growth = ARENA_ARRAY(nodes->scratch, DropEdges, model->growths.count);
    for (size_t k = 0; k < nodes->uses.count; k++)
        add_edges(nodes, &nodes->uses.items[k], divisors, by_growth);
    for (size_t growth = 0; growth < model->growths.count; growth++)
        find_drops_of(nodes->nodes.items, &model->growths.items[growth], &by_growth[growth]);
}
