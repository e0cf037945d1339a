#include "models/coordination.h"

#include "vm/vm.h"

typedef struct {
    ActorSet takers, givers;
} Callers;

// A call with a computed address counts for each object of its family.
typedef struct {
    Callers *by_address, *by_family;
} Calls;

static void add_call(const Model *model, Calls calls, const Instruction *call, uint32_t process) {
    const bool takes =
        call->op == OP_P || call->op == OP_LOCK || call->op == OP_TRYLOCK || call->op == OP_WAIT;
    const bool computed = call->a.kind == OPERAND_REGISTER;
    // A constant index that is out of range fails before its call.
    if ((!takes && call->op != OP_V) ||
        (!computed && (uint32_t)call->a.value >= model->cells.count))
        return;
    Callers *callers =
        computed ? &calls.by_family[call->family_a] : &calls.by_address[call->a.value];
    *(takes ? &callers->takers : &callers->givers) |= ACTOR_BIT(process);
}

static bool coordinates(Arena *scratch, const Model *model) {
    const Calls calls = {ARENA_ARRAY(scratch, Callers, model->cells.count),
                         ARENA_ARRAY(scratch, Callers, model->families.count)};
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const Code *code = &model->processes.items[p].code;
        for (size_t at = 0; at < code->instructions.count; at++)
            add_call(model, calls, &code->instructions.items[at], p);
    }
    bool has_signal = false, has_lock = false;
    for (size_t i = 0; i < model->objects.count; i++) {
        const Object *object = &model->objects.items[i];
        const Callers own = calls.by_address[object->address];
        const Callers family = calls.by_family[model->cells.items[object->address].family];
        const ActorSet takers = own.takers | family.takers, givers = own.givers | family.givers;
        if (!takers)
            continue;
        if (object->kind == OBJECT_COND)
            return true;
        *(givers & ~takers ? &has_signal : &has_lock) = true;
    }
    return has_signal && has_lock;
}

void coordination_mark(Arena *scratch, Model *model) {
    const bool owed = !model->options.always_rests && coordinates(scratch, model);
    for (size_t p = 0; p < model->processes.count; p++) {
        Process *process = &model->processes.items[p];
        process->noncritical_owed = owed && process->noncritical_supplied.source;
    }
}
