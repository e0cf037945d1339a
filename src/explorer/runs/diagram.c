#include "explorer/runs/diagram.h"

#include "base/text.h"

// A state reached with an error is a dead end, so it differs from the same words without one.
static Text node_key(Arena *arena, const Model *model, const Step *step) {
    Text key = {.arena = arena};
    if (step->state)
        text_add_bytes(&key, (const char *)step->state, vm_state_size(model) * sizeof(Word));
    if (step->error)
        text_add(&key, step->error);
    return key;
}

static uint32_t add_node(Diagram *diagram, Arena *arena, const Step *step, uint32_t depth) {
    const Text key = node_key(arena, diagram->model, step);
    const uint32_t node = intern_add(&diagram->keys, text_string(&key), key.length);
    if (node == diagram->nodes.count)
        VEC_PUSH(arena, &diagram->nodes,
                 (DiagramNode){step->state, step->error,
                               step->flags & STEP_ERROR ? PROPERTY_ASSERTIONS : PROPERTY_NONE,
                               depth});
    return node;
}

static void expand(Diagram *diagram, Machine *machine, Arena *arena, uint32_t from) {
    const DiagramNode node = diagram->nodes.items[from];
    for (uint32_t actor = 0; actor < vm_actor_count(diagram->model); actor++) {
        const Steps steps = vm_steps(machine, arena, node.state, actor);
        for (size_t i = 0; i < steps.count; i++) {
            const uint32_t to = add_node(diagram, arena, &steps.items[i], node.depth + 1);
            VEC_PUSH(arena, &diagram->edges, (DiagramEdge){from, to, steps.items[i]});
        }
    }
}

static bool violates(Machine *machine, Arena *arena, const Step *step, Property property) {
    const Trace standing = {.start = *step, .loop_start = NO_LOOP, .victim = NONE};
    return trace_violates(machine, arena, property, standing);
}

Property diagram_violation(Machine *machine, Arena *arena, const Step *step, bool deadlock) {
    if (step->flags & STEP_GAVE_UP)
        return PROPERTY_NONE;
    Arena *scratch = arena_create_child(arena);
    Property found = PROPERTY_NONE;
    if (violates(machine, scratch, step, PROPERTY_ASSERTIONS))
        found = PROPERTY_ASSERTIONS;
    else if (violates(machine, scratch, step, PROPERTY_MUTUAL_EXCLUSION))
        found = PROPERTY_MUTUAL_EXCLUSION;
    else if (deadlock && violates(machine, scratch, step, PROPERTY_DEADLOCK_FREEDOM))
        found = PROPERTY_DEADLOCK_FREEDOM;
    arena_destroy(scratch);
    return found;
}

static bool has_deadlock(const Diagram *diagram) {
    for (size_t i = 0; i < diagram->nodes.count; i++)
        if (diagram->nodes.items[i].violation == PROPERTY_DEADLOCK_FREEDOM)
            return true;
    return false;
}

// A deadlock lasts, so the nodes after one need no search of their own.
static void mark_deadlocks(Diagram *diagram, Machine *machine, Arena *arena, bool total) {
    const DeadlockLimits limits = {diagram->nodes.count, total ? 0 : diagram->nodes.count, NULL,
                                   NULL};
    bool *deadlocked = ARENA_ARRAY(arena, bool, diagram->nodes.count);
    for (size_t i = 0, edge = 0; i < diagram->nodes.count; i++) {
        DiagramNode *node = &diagram->nodes.items[i];
        deadlocked[i] =
            deadlocked[i] ||
            (!node->error &&
             deadlock_judge(machine, arena, node->state, &limits).verdict == VERDICT_VIOLATED);
        if (deadlocked[i] && node->violation == PROPERTY_NONE)
            node->violation = PROPERTY_DEADLOCK_FREEDOM;
        for (; edge < diagram->edges.count && diagram->edges.items[edge].from == i; edge++)
            deadlocked[diagram->edges.items[edge].to] |=
                deadlocked[i] && !(diagram->edges.items[edge].step.flags & STEP_SPURIOUS);
    }
}

const Diagram *diagram_explore(Arena *arena, const Model *model, size_t max_nodes) {
    Machine *machine = vm_create(arena, model);
    Diagram *diagram = ARENA_NEW(arena, Diagram);
    *diagram = (Diagram){.model = model, .keys = {.arena = arena}};
    const Steps starts = vm_starts(machine, arena);
    for (size_t i = 0; i < starts.count; i++)
        add_node(diagram, arena, &starts.items[i], 0);
    for (uint32_t from = 0; from < diagram->nodes.count; from++) {
        if (diagram->nodes.count > max_nodes)
            return NULL;
        if (!diagram->nodes.items[from].error)
            expand(diagram, machine, arena, from);
    }
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        DiagramNode *node = &diagram->nodes.items[i];
        if (!node->error)
            node->violation =
                diagram_violation(machine, arena, &(Step){.state = node->state}, false);
    }
    // As in a check, a deadlock of some is shown only where there is none of all. It takes an
    // object to block on.
    mark_deadlocks(diagram, machine, arena, true);
    if (diagram->model->objects.count && !has_deadlock(diagram))
        mark_deadlocks(diagram, machine, arena, false);
    return diagram;
}

uint32_t diagram_locate(const Diagram *diagram, const Trace *trace, size_t steps) {
    const Step *step = steps ? &trace->steps.items[steps - 1] : &trace->start;
    const Text key = node_key(diagram->keys.arena, diagram->model, step);
    return intern_find(&diagram->keys, text_string(&key), key.length);
}
