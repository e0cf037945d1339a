// Counters: values that feed on themselves, and that nothing a process does depends on.
#include "base/digraph.h"
#include "models/growth/nodes.h"

#include <assert.h>

typedef struct {
    GrowthNodes *nodes;
    Digraph forward, backward; // the flow of data
    bool *relevant;            // behaviour may depend on it
} Counters;

static void flow(const Counters *counters, uint32_t from, uint32_t to) {
    if (from == NONE || to == NONE)
        return;
    digraph_add(&counters->forward, from, to);
    digraph_add(&counters->backward, to, from);
}

static void matters(const Counters *counters, uint32_t node) {
    if (node != NONE)
        counters->relevant[node] = true;
}

static void note_memory(const Counters *counters, const GrowthUse *use) {
    const Opcode op = use->instruction->op;
    matters(counters, use->a);
    flow(counters, use->cell_a, use->result);
    if (op == OP_SWAP_CELLS) {
        matters(counters, use->b);
        flow(counters, use->cell_a, use->cell_b);
        flow(counters, use->cell_b, use->cell_a);
    } else {
        flow(counters, use->b, use->cell_a);
    }
}

static void note_computation(const Counters *counters, const GrowthUse *use) {
    const Opcode op = use->instruction->op;
    flow(counters, use->a, use->result);
    flow(counters, use->b, use->result);
    if (op == OP_DIVIDE || op == OP_REMAINDER || op == OP_SHIFT_LEFT || op == OP_SHIFT_RIGHT ||
        op == OP_GET)
        matters(counters, use->b);
    if (op == OP_PUT)
        matters(counters, use->a);
}

static void note_use(const Counters *counters, const GrowthUse *use) {
    const Opcode op = use->instruction->op;
    if (op == OP_MOVE || opcode_has(op, TRAIT_ARITHMETIC) || op == OP_GET || op == OP_PUT) {
        note_computation(counters, use);
    } else if (op == OP_LOAD || op == OP_STORE || op == OP_TAS || op == OP_EXCHANGE ||
               op == OP_SWAP || op == OP_SWAP_CELLS || op == OP_FAA) {
        note_memory(counters, use);
    } else if (op == OP_V || op == OP_SEM_INIT) {
        matters(counters, use->a);
        matters(counters, use->b);
    } else { // anything else may depend on all that it touches
        const uint32_t touched[] = {use->a, use->b, use->c, use->cell_a, use->cell_b};
        for (size_t k = 0; k < COUNT_OF(touched); k++)
            matters(counters, touched[k]);
    }
}

static void note_limits(const Counters *counters) {
    const GrowthNodes *nodes = counters->nodes;
    const Model *model = nodes->model;
    // Leaving a range, or an overflow that may come soon, is an error that depends on the value.
    for (uint32_t node = 0; node < nodes->nodes.count; node++)
        counters->relevant[node] |=
            nodes->nodes.items[node].narrow || !nodes->nodes.items[node].safe_updates;
    for (size_t k = 0; k < model->objects.count; k++) {
        const Object *object = &model->objects.items[k];
        if (object->kind != OBJECT_SEMAPHORE || object->binary)
            matters(counters, model->cells.items[object->address].family);
    }
}

void growth_find_counters(GrowthNodes *nodes) {
    const size_t count = nodes->nodes.count;
    const Counters counters = {.nodes = nodes,
                               .forward = digraph_create(nodes->scratch, count),
                               .backward = digraph_create(nodes->scratch, count),
                               .relevant = ARENA_ARRAY(nodes->scratch, bool, count)};
    for (size_t k = 0; k < nodes->uses.count; k++)
        note_use(&counters, &nodes->uses.items[k]);
    note_limits(&counters);
    digraph_spread(&counters.backward, counters.relevant);

    // All that is downstream of an irrelevant node is irrelevant too.
    bool *members = ARENA_ARRAY(nodes->scratch, bool, count);
    for (uint32_t node = 0; node < count; node++)
        members[node] = nodes->nodes.items[node].accumulates && !counters.relevant[node];
    digraph_spread(&counters.forward, members);

    nodes_separate(nodes);
    for (uint32_t node = 0; node < count; node++) {
        const Numbers *next = &counters.forward.lists[node];
        assert(!members[node] || !counters.relevant[node]);
        for (size_t k = 0; members[node] && k < next->count; k++)
            nodes_unite(nodes, node, next->items[k]);
    }
    nodes_add_growths(nodes, GROWTH_COUNTER, members, NULL, NULL);
}
