// Who may run: where processes share a processor, and where an action may be blocked.
#include "vm/layout.h"
#include "vm/raw.h"

static bool share_a_processor(const Model *model, uint32_t one, uint32_t other) {
    const uint32_t cpu = model->processes.items[one].cpu;
    return one != other && cpu != NONE && cpu == model->processes.items[other].cpu;
}

bool vm_shares_processors(const Model *model) {
    for (uint32_t one = 0; one < model->processes.count; one++)
        for (uint32_t other = 0; other < one; other++)
            if (share_a_processor(model, one, other))
                return true;
    return false;
}

// Interrupts off outranks any priority; otherwise such a pair would stop each other for ever.
uint32_t vm_preemptor(const Model *model, uint32_t process, ActorSet movable,
                      const PlaceFlags *places, const int32_t *priorities) {
    const bool masked = places[process] & PLACE_MASKED;
    uint32_t highest = process;
    for (uint32_t other = 0; other < model->processes.count; other++) {
        if (!(movable & ACTOR_BIT(other)) || !share_a_processor(model, process, other))
            continue;
        const bool other_masked = places[other] & PLACE_MASKED;
        if (other_masked && !masked)
            return other;
        if (other_masked == masked && !(places[other] & PLACE_NONCRITICAL) &&
            priorities[other] > priorities[highest])
            highest = other;
    }
    return highest == process ? NONE : highest;
}

void vm_priority_words(const Model *model, Arena *arena, WordList *words) {
    for (size_t i = 0; i < model->objects.count; i++) {
        const Object *object = &model->objects.items[i];
        if (object->inherit) {
            VEC_PUSH(arena, words, object->address + OBJECT_OWNER);
            VEC_PUSH(arena, words, object->address + OBJECT_QUEUE);
        }
    }
    const bool inherits = words->count > 0;
    for (uint32_t p = 0; inherits && p < model->processes.count; p++)
        VEC_PUSH(arena, words, layout_link(model, p));
}

static bool has_busy_object(const Model *model, uint32_t family) {
    for (size_t i = 0; i < model->objects.count; i++) {
        const Object *object = &model->objects.items[i];
        if (object->policy == WAKE_BUSY && model->cells.items[object->address].family == family)
            return true;
    }
    return false;
}

bool vm_never_blocks(const Model *model, const Word *state, uint32_t process) {
    const ProcessView view = view_process(model, state, process);
    const Instruction *action = view.next;
    if (view.flags & PLACE_ENDED || view.in_call || action->op == OP_JOIN)
        return false;
    if (action->op == OP_P || action->op == OP_LOCK)
        return !has_busy_object(model, action->family_a);
    for (const Instruction *at = action; at->group && at->group == action->group; at++)
        if (at->op == OP_REQUIRE)
            return false;
    return action->op != OP_AWAIT && !action->awaits;
}
