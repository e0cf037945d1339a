// Variables that only ever hold constants, such as `int size = 8`, and so can serve as a modulus.
#include "models/growth/nodes.h"

#include "base/numbers.h"

#include <stdlib.h>

int32_t growth_common_multiple(int32_t one, int32_t other) {
    if (!one || !other)
        return 0;
    const int64_t divisor = common_divisor((uint32_t)llabs(one), (uint32_t)llabs(other));
    const int64_t multiple = llabs(one) / divisor * llabs(other);
    return multiple > GROWTH_MAX_MODULUS ? 0 : (int32_t)multiple;
}

// A divisor of 0 is an error whatever is divided, so it adds nothing.
static int32_t multiple_of(const int32_t *multiples, uint32_t node, Operand operand) {
    if (node != NONE)
        return multiples[node];
    return operand.value ? operand.value : 1;
}

static bool include(int32_t *multiples, uint32_t node, int32_t multiple) {
    if (node == NONE)
        return false;
    const int32_t before = multiples[node];
    multiples[node] = growth_common_multiple(before, multiple);
    return multiples[node] != before;
}

// Returns whether anything changed.
static bool follow_use(int32_t *multiples, const GrowthUse *use) {
    const Instruction *instruction = use->instruction;
    switch (instruction->op) {
    case OP_MOVE:
        return include(multiples, use->result, multiple_of(multiples, use->a, instruction->a));
    case OP_LOAD:
        return include(multiples, use->result, multiples[use->cell_a]);
    case OP_STORE:
        return include(multiples, use->cell_a, multiple_of(multiples, use->b, instruction->b));
    default: {
        const uint32_t written[] = {use->result, use->cell_a, use->cell_b};
        bool changed = false;
        for (size_t k = 0; k < COUNT_OF(written); k++)
            changed |= include(multiples, written[k], 0);
        return changed;
    }
    }
}

const int32_t *growth_find_divisors(const GrowthNodes *nodes) {
    int32_t *multiples = ARENA_ARRAY(nodes->scratch, int32_t, nodes->nodes.count);
    for (size_t node = 0; node < nodes->nodes.count; node++)
        multiples[node] = 1;
    for (size_t k = 0; k < nodes->model->cells.count; k++) {
        const Cell *cell = &nodes->model->cells.items[k];
        include(multiples, cell->family, cell->initial ? cell->initial : 1);
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t k = 0; k < nodes->uses.count; k++)
            changed |= follow_use(multiples, &nodes->uses.items[k]);
    }
    return multiples;
}
