// Tickets: classes of values of which only the order, and the small gaps, can be observed.
#include "models/growth/nodes.h"

// By node while the classes form, and by root afterwards.
typedef struct {
    GrowthNodes *nodes;
    bool *spoiled, *incremented;
    int32_t *floors;
} TicketClasses;

// One side of a copy or a comparison: a node, or else a constant.
typedef struct {
    uint32_t node;
    int32_t constant;
} Side;

static Side side(uint32_t node, Operand operand) {
    return (Side){node, operand.kind == OPERAND_CONSTANT ? operand.value : 0};
}

static void raise_floor(const TicketClasses *tickets, uint32_t node, int32_t constant) {
    if (constant > tickets->floors[node])
        tickets->floors[node] = constant;
}

static void meet(const TicketClasses *tickets, uint32_t node, Side other) {
    if (other.node == NONE)
        raise_floor(tickets, node, other.constant);
    else
        nodes_unite(tickets->nodes, node, other.node);
}

static void spoil(const TicketClasses *tickets, uint32_t node) {
    if (node != NONE)
        tickets->spoiled[node] = true;
}

static void spoil_all(const TicketClasses *tickets, const GrowthUse *use) {
    const uint32_t touched[] = {use->result, use->a, use->b, use->c, use->cell_a, use->cell_b};
    for (size_t k = 0; k < COUNT_OF(touched); k++)
        spoil(tickets, touched[k]);
}

// `use->result` comes from `node`, to which `step` is added.
static void note_addition(const TicketClasses *tickets, const GrowthUse *use, uint32_t node,
                          Side step) {
    if (node == NONE || step.node != NONE || step.constant < 0 ||
        step.constant > GROWTH_MAX_TICKET_STEP) {
        spoil_all(tickets, use);
        return;
    }
    nodes_unite(tickets->nodes, node, use->result);
    tickets->incremented[node] |= step.constant > 0;
}

static void note_memory(const TicketClasses *tickets, const GrowthUse *use) {
    const Instruction *instruction = use->instruction;
    spoil(tickets, use->a);
    if (instruction->op == OP_FAA) {
        note_addition(tickets, use, use->cell_a, side(use->b, instruction->b));
    } else if (instruction->op == OP_SWAP_CELLS) {
        spoil(tickets, use->b);
        nodes_unite(tickets->nodes, use->cell_a, use->cell_b);
    } else { // an absent operand or result counts as 0, which changes nothing
        meet(tickets, use->cell_a, side(use->result, (Operand){0}));
        meet(tickets, use->cell_a, side(use->b, instruction->b));
        meet(tickets, use->cell_a, side(use->c, instruction->c));
    }
}

static void note_use(const TicketClasses *tickets, const GrowthUse *use) {
    const Side a = side(use->a, use->instruction->a), b = side(use->b, use->instruction->b);
    switch (use->instruction->op) {
    case OP_JUMP_IF:
    case OP_JUMP_UNLESS:
    case OP_REQUIRE:
    case OP_VERIFY:
        break; // a comparison with 0, which no floor is below
    case OP_CHOOSE:
        if (a.node != NONE || b.node != NONE)
            spoil_all(tickets, use);
        // fall through
    case OP_MOVE:
    case OP_MAX:
    case OP_MIN:
        meet(tickets, use->result, a);
        meet(tickets, use->result, b);
        break;
    case OP_GET:
        meet(tickets, use->result, a);
        spoil(tickets, b.node);
        break;
    case OP_PUT:
        meet(tickets, use->result, b);
        spoil(tickets, a.node);
        break;
    case OP_ADD:
        note_addition(tickets, use, a.node != NONE ? a.node : b.node, a.node != NONE ? b : a);
        break;
    case OP_EQUAL:
    case OP_NOT_EQUAL:
    case OP_LESS:
    case OP_LESS_EQUAL:
        spoil(tickets, use->result);
        if (a.node != NONE)
            meet(tickets, a.node, b);
        else if (b.node != NONE)
            meet(tickets, b.node, a);
        break;
    case OP_LOAD:
    case OP_STORE:
    case OP_EXCHANGE:
    case OP_SWAP:
    case OP_SWAP_CELLS:
    case OP_CAS:
    case OP_FAA:
        note_memory(tickets, use);
        break;
    default:
        spoil_all(tickets, use);
    }
}

void growth_find_tickets(GrowthNodes *nodes) {
    const size_t count = nodes->nodes.count;
    const TicketClasses tickets = {.nodes = nodes,
                                   .spoiled = ARENA_ARRAY(nodes->scratch, bool, count),
                                   .incremented = ARENA_ARRAY(nodes->scratch, bool, count),
                                   .floors = ARENA_ARRAY(nodes->scratch, int32_t, count)};
    nodes_separate(nodes);
    for (size_t k = 0; k < nodes->uses.count; k++)
        note_use(&tickets, &nodes->uses.items[k]);
    for (size_t k = 0; k < nodes->model->cells.count; k++) {
        const Cell *cell = &nodes->model->cells.items[k];
        raise_floor(&tickets, cell->family, cell->initial);
    }
    for (uint32_t number = 0; number < count; number++) {
        const GrowthNode *node = &nodes->nodes.items[number];
        const uint32_t root = nodes_root(nodes, number);
        tickets.spoiled[root] |=
            tickets.spoiled[number] || node->narrow || node->is_object || *node->growth != NONE;
        tickets.incremented[root] |= tickets.incremented[number];
        raise_floor(&tickets, root, tickets.floors[number]);
    }
    bool *chosen = ARENA_ARRAY(nodes->scratch, bool, count);
    for (uint32_t root = 0; root < count; root++)
        chosen[root] = tickets.incremented[root] && !tickets.spoiled[root];
    nodes_add_growths(nodes, GROWTH_TICKETS, chosen, tickets.floors, NULL);
}
