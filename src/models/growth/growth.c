// The nodes of a model, and classes of them.
#include "models/growth/nodes.h"

#include "base/digraph.h"
#include "base/text.h"

#include <stdlib.h>

enum { MAX_NAMES = 3 };

static bool is_narrow(const Cell *cell) {
    return cell->is_bool || cell->low != INT32_MIN || cell->high != INT32_MAX;
}

static int64_t start_magnitude(const Cell *cell) {
    if (cell->is_bool)
        return 1;
    const int64_t low = llabs(cell->low), high = llabs(cell->high);
    if (is_narrow(cell))
        return low > high ? low : high;
    return llabs(cell->initial);
}

static void add_families(GrowthNodes *nodes) {
    Model *model = nodes->model;
    VEC_RESERVE(nodes->scratch, &nodes->nodes, model->families.count);
    for (size_t k = 0; k < model->families.count; k++) {
        Family *family = &model->families.items[k];
        VEC_PUSH(nodes->scratch, &nodes->nodes,
                 {.name = family->name,
                  .growth = &family->growth,
                  .drop = &family->drop,
                  .bounded = &family->bounded});
    }
    for (size_t k = 0; k < model->cells.count; k++) {
        const Cell *cell = &model->cells.items[k];
        GrowthNode *node = &nodes->nodes.items[cell->family];
        node->narrow |= is_narrow(cell);
        node->is_object |= cell->object != NONE;
        if (start_magnitude(cell) > node->start)
            node->start = start_magnitude(cell);
    }
}

static uint32_t operand_node(Operand operand, uint32_t base) {
    return operand.kind == OPERAND_REGISTER ? base + (uint32_t)operand.value : NONE;
}

// `repeats` is NULL for code that is one step, or no step at all.
static void add_code(GrowthNodes *nodes, Code *code, const bool *repeats) {
    const uint32_t base = (uint32_t)nodes->nodes.count;
    for (size_t k = 0; k < code->registers.count; k++) {
        Register *variable = &code->registers.items[k];
        const Cell *slot = &code->slots.items[variable->first]; // all its slots are of one type
        VEC_PUSH(nodes->scratch, &nodes->nodes,
                 {.name = variable->name,
                  .growth = &variable->growth,
                  .drop = &variable->drop,
                  .bounded = &variable->bounded,
                  .narrow = is_narrow(slot),
                  .start = start_magnitude(slot)});
    }
    for (size_t at = 0; at < code->instructions.count; at++) {
        const Instruction *instruction = &code->instructions.items[at];
        if (instruction->op == OP_KEEP)
            continue;
        VEC_PUSH(nodes->scratch, &nodes->uses,
                 {.instruction = instruction,
                  .result = instruction->result == NONE ? NONE : base + instruction->result,
                  .a = operand_node(instruction->a, base),
                  .b = operand_node(instruction->b, base),
                  .c = operand_node(instruction->c, base),
                  .cell_a = instruction->family_a,
                  .cell_b = instruction->family_b,
                  .may_run_away = repeats && repeats[at]});
    }
}

static void add_processes(GrowthNodes *nodes) {
    Model *model = nodes->model;
    for (size_t p = 0; p < model->processes.count; p++)
        growth_mark_increments(nodes->scratch, model, &model->processes.items[p].code);
    bool *const *repeats = growth_find_repeats(nodes->scratch, model);
    for (size_t p = 0; p < model->processes.count; p++)
        add_code(nodes, &model->processes.items[p].code, repeats[p]);
}

static bool output_is_bounded(const GrowthNodes *nodes) {
    for (size_t k = 0; k < nodes->uses.count; k++) {
        const GrowthUse *use = &nodes->uses.items[k];
        const Opcode op = use->instruction->op;
        if (use->may_run_away && (op == OP_PRINT_TEXT || op == OP_PRINT_VALUE))
            return false;
    }
    return true;
}

void nodes_separate(GrowthNodes *nodes) {
    for (uint32_t node = 0; node < nodes->nodes.count; node++)
        nodes->nodes.items[node].parent = node;
}

uint32_t nodes_root(GrowthNodes *nodes, uint32_t node) {
    GrowthNode *items = nodes->nodes.items;
    while (items[node].parent != node)
        node = items[node].parent = items[items[node].parent].parent;
    return node;
}

// The root is the least node, so a class is met first at its root, and that is a family if any is.
void nodes_unite(GrowthNodes *nodes, uint32_t first, uint32_t second) {
    first = nodes_root(nodes, first);
    second = nodes_root(nodes, second);
    if (first < second)
        nodes->nodes.items[second].parent = first;
    else
        nodes->nodes.items[first].parent = second;
}

// Its shared variables, or else its private ones.
static const char *class_name(const GrowthNodes *nodes, const Numbers *members) {
    const size_t families = nodes->model->families.count;
    const char *names[MAX_NAMES];
    size_t count = 0;
    Text text = {.arena = nodes->arena};
    for (size_t k = 0; k < members->count && count < MAX_NAMES; k++) {
        const char *name = nodes->nodes.items[members->items[k]].name;
        bool wanted = name && (members->items[k] < families || members->items[0] >= families);
        for (size_t earlier = 0; earlier < count && wanted; earlier++)
            wanted = !string_equals(names[earlier], name);
        if (!wanted)
            continue;
        text_printf(&text, "%s%s", count > 0 ? ", " : "", name);
        names[count++] = name;
    }
    return count > 0 ? text_string(&text) : NULL;
}

void nodes_add_growths(GrowthNodes *nodes, GrowthKind kind, const bool *chosen,
                       const int32_t *floors, const int32_t *moduli) {
    const Digraph classes = digraph_create(nodes->scratch, nodes->nodes.count);
    for (uint32_t node = 0; node < nodes->nodes.count; node++)
        if (chosen[nodes_root(nodes, node)])
            digraph_add(&classes, nodes_root(nodes, node), node);
    for (uint32_t root = 0; root < nodes->nodes.count; root++) {
        const Numbers *members = &classes.lists[root];
        const char *name = class_name(nodes, members);
        if (!name) // only a variable carries a value round a loop
            continue;
        Growth growth = {kind, name,      floors ? floors[root] : 0, moduli ? moduli[root] : 1,
                         true, UINT32_MAX};
        for (size_t k = 0; k < members->count; k++) {
            const GrowthNode *member = &nodes->nodes.items[members->items[k]];
            *member->growth = (uint32_t)nodes->model->growths.count;
            growth.bounded &= *member->bounded;
            if (member->safe_updates < growth.safe_updates)
                growth.safe_updates = member->safe_updates;
        }
        VEC_PUSH(nodes->arena, &nodes->model->growths, growth);
    }
}

void growth_analyse(Arena *arena, Model *model) {
    GrowthNodes nodes = {.arena = arena, .scratch = arena_create_child(arena), .model = model};
    add_families(&nodes);
    add_code(&nodes, &model->init, NULL);
    add_processes(&nodes);
    for (size_t k = 0; k < model->observers.count; k++)
        add_code(&nodes, &model->observers.items[k].code, NULL);
    for (size_t k = 0; k < model->conditions.count; k++)
        add_code(&nodes, &model->conditions.items[k].code, NULL);
    model->output_bounded = output_is_bounded(&nodes);
    growth_find_ranges(&nodes);
    growth_find_counters(&nodes);
    growth_find_tickets(&nodes);
    if (!model->options.keep_dead_values) // which goes with switching all reductions off
        growth_find_modular(&nodes);
    arena_destroy(nodes.scratch);
}
