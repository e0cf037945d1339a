// How large each value can get, and so how far off its overflow is.
//
// Each instruction becomes assignments that bound the magnitude of one node by those of others.
// `n % 100` is below 100 whatever n is, so no growth passes through it. A cycle of assignments with
// a sum on it is an accumulator: after u updates it is at most its start plus u times the most that
// one adds. The bounds are worked out for u = 1,000, 10,000, ..., and a node is safe for the
// greatest u at which computing it cannot overflow.
#include "base/digraph.h"
#include "models/growth/nodes.h"

#include <stdlib.h>

#define ANY_INT (INT64_C(1) << 31) // the magnitude of the least int

enum { MOST_UPDATES = 1000000000, WIDEST_SHIFT = 31 };

// A node, or else a constant.
typedef struct {
    uint32_t node;
    int64_t magnitude;
} RangeInput;

typedef enum { BOUND_COPY, BOUND_SUM, BOUND_PRODUCT, BOUND_SHIFT } BoundKind;

typedef struct {
    BoundKind kind;
    uint32_t target;
    RangeInput a, b; // a copy has only `a`
    const GrowthUse *use;
} Assignment;

typedef struct {
    GrowthNodes *nodes;
    VEC(Assignment) assignments;
    Digraph flow;              // from each input to its target
    const uint32_t *component; // of that graph, by node
    Digraph by_component;      // the assignments to its nodes
    Digraph members;           // its nodes
    int64_t *magnitudes;       // by component
} Ranges;

static RangeInput constant(int64_t magnitude) {
    return (RangeInput){NONE, magnitude};
}

static RangeInput input(uint32_t node, Operand operand) {
    return (RangeInput){node, operand.kind == OPERAND_CONSTANT ? llabs(operand.value) : 0};
}

// The type of a narrow node bounds it.
static void assign(Ranges *ranges, Assignment assignment) {
    if (assignment.target == NONE || ranges->nodes->nodes.items[assignment.target].narrow)
        return;
    VEC_PUSH(ranges->nodes->scratch, &ranges->assignments, assignment);
    if (assignment.a.node != NONE)
        digraph_add(&ranges->flow, assignment.a.node, assignment.target);
    if (assignment.b.node != NONE)
        digraph_add(&ranges->flow, assignment.b.node, assignment.target);
}

static void copy(Ranges *ranges, const GrowthUse *use, uint32_t target, RangeInput source) {
    assign(ranges, (Assignment){BOUND_COPY, target, source, constant(0), use});
}

static bool is_mask(Operand operand) {
    return operand.kind == OPERAND_CONSTANT && operand.value >= 0;
}

static void add_private_work(Ranges *ranges, const GrowthUse *use, RangeInput a, RangeInput b) {
    const Instruction *instruction = use->instruction;
    switch (instruction->op) {
    case OP_MAX:
    case OP_MIN:
    case OP_CHOOSE:
        copy(ranges, use, use->result, a);
        // fall through
    case OP_PUT:
    case OP_REMAINDER:
        copy(ranges, use, use->result, b);
        break;
    case OP_MOVE:
    case OP_GET:
    case OP_DIVIDE:
    case OP_SHIFT_RIGHT:
        copy(ranges, use, use->result, a);
        break;
    case OP_BIT_AND:
        if (is_mask(instruction->a) || is_mask(instruction->b)) {
            copy(ranges, use, use->result, is_mask(instruction->a) ? a : b);
            break;
        }
        // fall through
    case OP_BIT_OR:
    case OP_BIT_XOR:
    case OP_ADD:
    case OP_SUBTRACT:
        assign(ranges, (Assignment){BOUND_SUM, use->result, a, b, use});
        break;
    case OP_MULTIPLY:
        assign(ranges, (Assignment){BOUND_PRODUCT, use->result, a, b, use});
        break;
    case OP_SHIFT_LEFT:
        assign(ranges, (Assignment){BOUND_SHIFT, use->result, a, b, use});
        break;
    default: // a truth value, or a number of processes
        copy(ranges, use, use->result,
             constant(instruction->op == OP_INSIDE ? MODEL_MAX_PROCESSES : 1));
    }
}

static void add_access(Ranges *ranges, const GrowthUse *use, RangeInput b) {
    const Opcode op = use->instruction->op;
    const RangeInput cell = {use->cell_a, 0};
    copy(ranges, use, use->result, op == OP_TRYLOCK ? constant(1) : cell);
    switch (op) {
    case OP_STORE:
    case OP_EXCHANGE:
    case OP_SWAP:
    case OP_SEM_INIT:
        copy(ranges, use, use->cell_a, b);
        break;
    case OP_TAS:
        copy(ranges, use, use->cell_a, constant(1));
        break;
    case OP_CAS:
        copy(ranges, use, use->cell_a, input(use->c, use->instruction->c));
        break;
    case OP_SWAP_CELLS:
        copy(ranges, use, use->cell_a, (RangeInput){use->cell_b, 0});
        copy(ranges, use, use->cell_b, cell);
        break;
    case OP_FAA:
    case OP_V:
        assign(ranges,
               (Assignment){BOUND_SUM, use->cell_a, cell, op == OP_V ? constant(1) : b, use});
        break;
    default:
        break;
    }
}

static void add_use(Ranges *ranges, const GrowthUse *use) {
    const RangeInput b = input(use->b, use->instruction->b);
    if (use->cell_a != NONE)
        add_access(ranges, use, b);
    else
        add_private_work(ranges, use, input(use->a, use->instruction->a), b);
}

static bool is_on_cycle(const Ranges *ranges, const Assignment *assignment, RangeInput operand) {
    return operand.node != NONE &&
           ranges->component[operand.node] == ranges->component[assignment->target];
}

static uint32_t cyclic_inputs(const Ranges *ranges, const Assignment *assignment) {
    return (uint32_t)is_on_cycle(ranges, assignment, assignment->a) +
           is_on_cycle(ranges, assignment, assignment->b);
}

static int64_t magnitude_of(const Ranges *ranges, RangeInput operand) {
    return operand.node == NONE ? operand.magnitude
                                : ranges->magnitudes[ranges->component[operand.node]];
}

// Before any overflow is checked, so it may be above ANY_INT.
static int64_t evaluate(const Ranges *ranges, const Assignment *assignment) {
    const int64_t a = magnitude_of(ranges, assignment->a), b = magnitude_of(ranges, assignment->b);
    switch (assignment->kind) {
    case BOUND_SUM:
        return a + b;
    case BOUND_PRODUCT:
        return a * b;
    case BOUND_SHIFT:
        return a << (b < WIDEST_SHIFT ? b : WIDEST_SHIFT);
    default:
        return a;
    }
}

static int64_t greater(int64_t left, int64_t right) {
    return left > right ? left : right;
}

static const Assignment *assignment_in(const Ranges *ranges, uint32_t component, size_t index) {
    return &ranges->assignments.items[ranges->by_component.lists[component].items[index]];
}

// All components with lower numbers must be done. A value that is multiplied, or added to itself,
// on a cycle can reach any int within 32 updates.
static int64_t component_magnitude(const Ranges *ranges, uint32_t component, int64_t updates) {
    const Numbers *members = &ranges->members.lists[component];
    int64_t start = 0, stride = 0;
    for (size_t k = 0; k < members->count; k++)
        start = greater(start, ranges->nodes->nodes.items[members->items[k]].start);
    for (size_t k = 0; k < ranges->by_component.lists[component].count; k++) {
        const Assignment *assignment = assignment_in(ranges, component, k);
        const uint32_t cyclic = cyclic_inputs(ranges, assignment);
        const RangeInput added =
            is_on_cycle(ranges, assignment, assignment->a) ? assignment->b : assignment->a;
        if (cyclic == 0)
            start = greater(start, evaluate(ranges, assignment));
        else if (assignment->kind == BOUND_SUM && cyclic == 1)
            stride = greater(stride, magnitude_of(ranges, added));
        else if (assignment->kind != BOUND_COPY)
            return ANY_INT;
    }
    return start + stride * updates < ANY_INT ? start + stride * updates : ANY_INT;
}

static bool may_overflow(const Ranges *ranges, const Assignment *assignment) {
    // Dividing the least int by -1 overflows too.
    return (assignment->kind != BOUND_COPY || assignment->use->instruction->op == OP_DIVIDE) &&
           evaluate(ranges, assignment) > INT32_MAX;
}

// Makes each node that is safe for `fewer` updates safe for `updates`, unless it may overflow.
static void extend_safety(const Ranges *ranges, uint32_t fewer, uint32_t updates) {
    GrowthNode *nodes = ranges->nodes->nodes.items;
    const size_t count = ranges->nodes->nodes.count;
    for (uint32_t component = 0; component < count; component++)
        ranges->magnitudes[component] = component_magnitude(ranges, component, updates);
    for (size_t node = 0; node < count; node++)
        if (nodes[node].safe_updates == fewer)
            nodes[node].safe_updates = updates;
    for (size_t k = 0; k < ranges->assignments.count; k++) {
        const Assignment *assignment = &ranges->assignments.items[k];
        if (nodes[assignment->target].safe_updates == updates && may_overflow(ranges, assignment))
            nodes[assignment->target].safe_updates = fewer;
    }
}

// Whether a cycle makes new values, and may carry them round any number of times. Only a variable
// carries a value from one round to the next.
static bool may_run_away(const Ranges *ranges, uint32_t component) {
    bool grows = false, repeats = false;
    for (size_t k = 0; k < ranges->by_component.lists[component].count; k++) {
        const Assignment *assignment = assignment_in(ranges, component, k);
        if (!cyclic_inputs(ranges, assignment))
            continue;
        grows |= assignment->kind != BOUND_COPY;
        repeats |=
            assignment->use->may_run_away && ranges->nodes->nodes.items[assignment->target].name;
    }
    return grows && repeats;
}

static void mark_bounded(const Ranges *ranges) {
    const GrowthNodes *nodes = ranges->nodes;
    bool *runs_away = ARENA_ARRAY(nodes->scratch, bool, nodes->nodes.count);
    for (uint32_t component = 0; component < nodes->nodes.count; component++)
        if (may_run_away(ranges, component))
            runs_away[ranges->members.lists[component].items[0]] = true;
    digraph_spread(&ranges->flow, runs_away);
    for (size_t node = 0; node < nodes->nodes.count; node++)
        *nodes->nodes.items[node].bounded = !runs_away[node];
}

void growth_find_ranges(GrowthNodes *nodes) {
    const size_t count = nodes->nodes.count;
    Ranges ranges = {.nodes = nodes,
                     .flow = digraph_create(nodes->scratch, count),
                     .by_component = digraph_create(nodes->scratch, count),
                     .members = digraph_create(nodes->scratch, count),
                     .magnitudes = ARENA_ARRAY(nodes->scratch, int64_t, count)};
    for (size_t k = 0; k < nodes->uses.count; k++)
        add_use(&ranges, &nodes->uses.items[k]);
    ranges.component = digraph_components(&ranges.flow);
    for (uint32_t node = 0; node < count; node++)
        digraph_add(&ranges.members, ranges.component[node], node);
    for (uint32_t k = 0; k < ranges.assignments.count; k++) {
        const Assignment *assignment = &ranges.assignments.items[k];
        digraph_add(&ranges.by_component, ranges.component[assignment->target], k);
        nodes->nodes.items[assignment->target].accumulates |=
            assignment->kind == BOUND_SUM && cyclic_inputs(&ranges, assignment) > 0;
    }
    extend_safety(&ranges, 0, GROWTH_LEAST_SAFE_UPDATES);
    for (uint32_t updates = GROWTH_LEAST_SAFE_UPDATES; updates < MOST_UPDATES; updates *= 10)
        extend_safety(&ranges, updates, updates * 10);
    mark_bounded(&ranges);
}
