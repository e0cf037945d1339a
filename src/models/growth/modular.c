// Residues and positions: counters such as the `in` and `out` of a ring buffer, of which only
// remainders and differences can be observed.
//
// In `a + b` and `a - b` the text does not say which operand is such a counter, so the classes are
// first guessed. Then every instruction is checked against the guess, and a class that one of them
// does not fit is dropped. Only that check has to be right.
#include "models/growth/nodes.h"

// An overflow that is nearer than this is within reach of a search with real values, and is an
// error for that to find.
enum { LEAST_SAFE_UPDATES = 1000000 };

// By root.
typedef struct {
    GrowthNodes *nodes;
    const int32_t *divisors; // by node
    bool *is_member;
    // Filled in by the check.
    int32_t *floors, *moduli;
    bool *relates, *subtracts; // two members are compared or subtracted; are subtracted
    bool *looks_back;          // a constant is taken from a member, but not from its own value
    bool *may_fall;            // in any other way
    bool changed;
} Classes;

// ---- The guess

static void join(GrowthNodes *nodes, uint32_t one, uint32_t other) {
    if (one != NONE && other != NONE)
        nodes_unite(nodes, one, other);
}

static void join_copies(GrowthNodes *nodes, const GrowthUse *use) {
    const Opcode op = use->instruction->op;
    if (opcode_has(op, TRAIT_ACCESS)) {
        join(nodes, use->cell_a, use->result);
        join(nodes, use->cell_a, op == OP_SWAP_CELLS ? use->cell_b : op == OP_FAA ? NONE : use->b);
        join(nodes, use->cell_a, use->c);
    } else if (op == OP_MOVE || op == OP_GET || op == OP_PUT) {
        join(nodes, use->result, op == OP_PUT ? use->b : use->a);
    } else if (opcode_has(op, TRAIT_ORDERS)) {
        join(nodes, use->a, use->b);
        if (op == OP_MAX || op == OP_MIN)
            join(nodes, use->result, use->a != NONE ? use->a : use->b);
    } else if ((op == OP_ADD || op == OP_SUBTRACT) && use->b == NONE) {
        join(nodes, use->result, use->a);
    } else if (op == OP_ADD && use->a == NONE) {
        join(nodes, use->result, use->b);
    }
}

// How much a class looks like a counter: one that is added to, but also counted down; one that is
// only added to; and one that may be so for ever.
typedef enum { LOOKS_PLAIN, LOOKS_TWO_WAY, LOOKS_BOUNDED, LOOKS_ENDLESS } Look;

static bool takes_a_constant(const Instruction *instruction) {
    const Operand amount = instruction->b;
    return amount.kind == OPERAND_CONSTANT &&
           (instruction->op == OP_SUBTRACT
                ? amount.value > 0
                : (instruction->op == OP_ADD || instruction->op == OP_FAA) && amount.value < 0);
}

// The node that `use` counts down, as in `n--`; or NONE.
static uint32_t counted_down(const GrowthNodes *nodes, const GrowthUse *use) {
    const uint32_t node = use->instruction->op == OP_FAA ? use->cell_a : use->result;
    return takes_a_constant(use->instruction) && node != NONE &&
                   nodes->nodes.items[node].accumulates
               ? node
               : NONE;
}

static Look *look_at_classes(GrowthNodes *nodes) {
    Look *looks = ARENA_ARRAY(nodes->scratch, Look, nodes->nodes.count);
    for (uint32_t number = 0; number < nodes->nodes.count; number++) {
        const GrowthNode *node = &nodes->nodes.items[number];
        const Look look = !node->accumulates ? LOOKS_PLAIN
                          : *node->bounded   ? LOOKS_BOUNDED
                                             : LOOKS_ENDLESS;
        Look *own = &looks[nodes_root(nodes, number)];
        *own = look > *own ? look : *own;
    }
    for (size_t k = 0; k < nodes->uses.count; k++) {
        const uint32_t node = counted_down(nodes, &nodes->uses.items[k]);
        if (node != NONE)
            looks[nodes_root(nodes, node)] = LOOKS_TWO_WAY;
    }
    return looks;
}

// The operand that looks more like a counter is taken for one, and the other for an offset. Uses
// come in the order of the code, so in `a + b + c` the first sum has been seen to by the second.
static void join_sums(GrowthNodes *nodes) {
    Look *looks = look_at_classes(nodes);
    for (size_t k = 0; k < nodes->uses.count; k++) {
        const GrowthUse *use = &nodes->uses.items[k];
        const Opcode op = use->instruction->op;
        if ((op != OP_ADD && op != OP_SUBTRACT) || use->a == NONE || use->b == NONE)
            continue;
        const Look a = looks[nodes_root(nodes, use->a)], b = looks[nodes_root(nodes, use->b)];
        if (a == LOOKS_PLAIN && b == LOOKS_PLAIN)
            continue;
        const uint32_t counter = a >= b || op == OP_SUBTRACT ? use->a : use->b;
        join(nodes, counter, op == OP_SUBTRACT && a <= b ? use->b : use->result);
        looks[nodes_root(nodes, counter)] = a > b ? a : b;
    }
}

// ---- The check

// The root of its class, or NONE for a constant and for what is no member.
static uint32_t class_of(const Classes *classes, uint32_t node) {
    const uint32_t root = node == NONE ? NONE : nodes_root(classes->nodes, node);
    return root != NONE && classes->is_member[root] ? root : NONE;
}

static void drop(Classes *classes, uint32_t node) {
    const uint32_t root = class_of(classes, node);
    if (root == NONE)
        return;
    classes->is_member[root] = false;
    classes->changed = true;
}

static void drop_all(Classes *classes, const GrowthUse *use) {
    const uint32_t touched[] = {use->result, use->a, use->b, use->c, use->cell_a, use->cell_b};
    for (size_t k = 0; k < COUNT_OF(touched); k++)
        drop(classes, touched[k]);
}

// A value that is copied to `node` or compared with it. If that is a node, the guess has put the
// two into one class.
static void meet(const Classes *classes, uint32_t node, Operand operand) {
    const uint32_t root = class_of(classes, node);
    if (root != NONE && operand.kind == OPERAND_CONSTANT && operand.value > classes->floors[root])
        classes->floors[root] = operand.value;
}

static void relate(const Classes *classes, uint32_t node, uint32_t other) {
    if (class_of(classes, node) != NONE && other != NONE)
        classes->relates[class_of(classes, node)] = true;
}

// `sum` gets `base` plus or minus an offset.
static bool fits_offset(const Classes *classes, uint32_t sum, uint32_t base, uint32_t offset,
                        bool may_fall) {
    const uint32_t root = class_of(classes, base);
    if (root != NONE)
        classes->may_fall[root] |= may_fall;
    return class_of(classes, sum) == root && class_of(classes, offset) == NONE;
}

static bool may_be_negative(Operand operand) {
    return operand.kind != OPERAND_CONSTANT || operand.value < 0;
}

static bool fits_sum(const Classes *classes, const GrowthUse *use) {
    const Instruction *instruction = use->instruction;
    const uint32_t a = class_of(classes, use->a), b = class_of(classes, use->b);
    if (instruction->op == OP_ADD && b != NONE)
        return fits_offset(classes, use->result, use->b, use->a, may_be_negative(instruction->a));
    if (a != NONE && takes_a_constant(instruction) && counted_down(classes->nodes, use) == NONE) {
        classes->looks_back[a] = true;
        return fits_offset(classes, use->result, use->a, use->b, false);
    }
    if (instruction->op == OP_ADD || b == NONE)
        return fits_offset(classes, use->result, use->a, use->b,
                           instruction->op == OP_SUBTRACT || may_be_negative(instruction->b));
    classes->relates[b] = classes->subtracts[b] = true;
    return a == b && class_of(classes, use->result) == NONE;
}

// 0 if there is none. `x & mask` depends only on x modulo the next power of two.
static int32_t modulus_of(const Classes *classes, const GrowthUse *use) {
    const Operand divisor = use->instruction->b;
    if (use->instruction->op == OP_REMAINDER)
        return use->b == NONE ? divisor.value : classes->divisors[use->b];
    if (may_be_negative(divisor) || divisor.value >= GROWTH_MAX_MODULUS)
        return 0;
    int32_t power = 1;
    while (power <= divisor.value)
        power *= 2;
    return power;
}

static bool fits_remainder(const Classes *classes, const GrowthUse *use) {
    const uint32_t root = class_of(classes, use->a);
    if (root != NONE)
        classes->moduli[root] =
            growth_common_multiple(classes->moduli[root], modulus_of(classes, use));
    return (root == NONE || classes->moduli[root]) && class_of(classes, use->b) == NONE &&
           class_of(classes, use->result) == NONE;
}

static bool fits_access(const Classes *classes, const GrowthUse *use) {
    const Instruction *instruction = use->instruction;
    const Opcode op = instruction->op;
    if (op == OP_TAS || class_of(classes, use->a) != NONE)
        return false;
    if (op == OP_SWAP_CELLS)
        return class_of(classes, use->b) == NONE;
    if (op == OP_FAA)
        return fits_offset(classes, use->cell_a, use->cell_a, use->b,
                           may_be_negative(instruction->b));
    meet(classes, use->cell_a, instruction->b);
    meet(classes, use->cell_a, instruction->c);
    relate(classes, use->cell_a, op == OP_CAS ? use->b : NONE);
    return true;
}

static bool fits_comparison(const Classes *classes, const GrowthUse *use) {
    const Instruction *instruction = use->instruction;
    meet(classes, use->a, instruction->b);
    meet(classes, use->b, instruction->a);
    relate(classes, use->a, use->b);
    if (instruction->op != OP_MAX && instruction->op != OP_MIN)
        return class_of(classes, use->result) == NONE;
    meet(classes, use->result, instruction->a);
    meet(classes, use->result, instruction->b);
    return true;
}

static bool fits(const Classes *classes, const GrowthUse *use) {
    const Instruction *instruction = use->instruction;
    if (opcode_has(instruction->op, TRAIT_ACCESS))
        return fits_access(classes, use);
    if (opcode_has(instruction->op, TRAIT_ORDERS))
        return fits_comparison(classes, use);
    switch (instruction->op) {
    case OP_JUMP_IF:
    case OP_JUMP_UNLESS:
    case OP_REQUIRE:
    case OP_VERIFY:      // a comparison with 0, which no floor is below
    case OP_PRINT_VALUE: // a check keeps no output
        return true;
    case OP_MOVE:
        meet(classes, use->result, instruction->a);
        return true;
    case OP_GET:
        return class_of(classes, use->b) == NONE;
    case OP_PUT:
        meet(classes, use->result, instruction->b);
        return class_of(classes, use->a) == NONE;
    case OP_CHOOSE:
        meet(classes, use->result, instruction->b);
        return use->a == NONE && use->b == NONE;
    case OP_ADD:
    case OP_SUBTRACT:
        return fits_sum(classes, use);
    case OP_REMAINDER:
    case OP_BIT_AND:
        return fits_remainder(classes, use);
    default:
        return false;
    }
}

static void pick_members(Classes *classes) {
    GrowthNodes *nodes = classes->nodes;
    const Look *looks = look_at_classes(nodes);
    for (uint32_t root = 0; root < nodes->nodes.count; root++)
        classes->is_member[root] = looks[root] != LOOKS_PLAIN;
    for (uint32_t number = 0; number < nodes->nodes.count; number++) {
        const GrowthNode *node = &nodes->nodes.items[number];
        classes->moduli[number] = 1;
        if (node->narrow || node->is_object || *node->growth != NONE ||
            node->safe_updates < LEAST_SAFE_UPDATES)
            drop(classes, number);
    }
    // An offset that counts, such as the k of `(in + k) % N`, is not to cost `in` its class.
    for (size_t k = 0; k < nodes->uses.count; k++) {
        const GrowthUse *use = &nodes->uses.items[k];
        const Opcode op = use->instruction->op;
        if ((op == OP_ADD || op == OP_SUBTRACT) && use->a != NONE && use->b != NONE &&
            nodes_root(nodes, use->a) != nodes_root(nodes, use->b))
            drop(classes,
                 nodes_root(nodes, use->result) == nodes_root(nodes, use->a) ? use->b : use->a);
        else if (op == OP_FAA)
            drop(classes, use->b);
    }
}

// A count that goes up and down, and is only compared, gains nothing by being taken for one. Those
// that are only compared with each other are tickets, unless that is done as in `done == mine - 1`.
static bool is_worth_a_class(const Classes *classes, uint32_t root) {
    return classes->moduli[root] > 1 || classes->subtracts[root] ||
           (!classes->may_fall[root] && (!classes->relates[root] || classes->looks_back[root]));
}

static void check_guess(Classes *classes) {
    const GrowthNodes *nodes = classes->nodes;
    do {
        classes->changed = false;
        for (size_t k = 0; k < nodes->uses.count; k++)
            if (!fits(classes, &nodes->uses.items[k]))
                drop_all(classes, &nodes->uses.items[k]);
        for (uint32_t root = 0; root < nodes->nodes.count; root++)
            if (classes->is_member[root] && !is_worth_a_class(classes, root))
                drop(classes, root);
    } while (classes->changed);
}

void growth_find_modular(GrowthNodes *nodes) {
    Arena *scratch = nodes->scratch;
    const size_t count = nodes->nodes.count;
    Classes classes = {nodes,
                       growth_find_divisors(nodes),
                       .is_member = ARENA_ARRAY(scratch, bool, count),
                       .floors = ARENA_ARRAY(scratch, int32_t, count),
                       .moduli = ARENA_ARRAY(scratch, int32_t, count),
                       .relates = ARENA_ARRAY(scratch, bool, count),
                       .subtracts = ARENA_ARRAY(scratch, bool, count),
                       .looks_back = ARENA_ARRAY(scratch, bool, count),
                       .may_fall = ARENA_ARRAY(scratch, bool, count)};
    nodes_separate(nodes);
    for (size_t k = 0; k < nodes->uses.count; k++)
        join_copies(nodes, &nodes->uses.items[k]);
    join_sums(nodes);
    pick_members(&classes);
    check_guess(&classes);
    bool *residues = ARENA_ARRAY(scratch, bool, count),
         *positions = ARENA_ARRAY(scratch, bool, count);
    for (uint32_t root = 0; root < count; root++)
        (classes.relates[root] ? positions : residues)[root] = classes.is_member[root];
    nodes_add_growths(nodes, GROWTH_RESIDUES, residues, classes.floors, classes.moduli);
    nodes_add_growths(nodes, GROWTH_POSITIONS, positions, classes.floors, classes.moduli);
    growth_find_drops(nodes, classes.divisors);
}
