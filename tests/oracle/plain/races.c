#include "plain/races.h"

#include "vm/access.h"

static bool is_indivisible(const Instruction *action) {
    return action && (action->op == OP_ATOMIC || action->op == OP_AWAIT || action->op == OP_ASSERT);
}

// A store counts when it goes into a buffer, and not again when it comes out.
static void add_events(Arena *arena, const Step *step, Touches *touches) {
    for (size_t i = 0; i < step->event_count; i++) {
        const EventKind kind = step->events[i].kind;
        if (kind == EVENT_LOAD || kind == EVENT_STORE || kind == EVENT_BUFFER ||
            kind == EVENT_UPDATE)
            VEC_PUSH(arena, touches,
                     {step->move.actor, step->events[i].subject, kind != EVENT_LOAD,
                      kind == EVENT_UPDATE || is_indivisible(step->action)});
    }
}

// A false `await` has no events, nor has a write that fails. So the VM's word is taken for which
// cells those try, but not for what that amounts to.
static void add_attempts(const Machine *machine, Arena *arena, const Instruction *next,
                         uint32_t process, bool fails, Touches *touches) {
    const Accesses *accesses = &vm_nature(machine)->accesses;
    for (size_t i = 0; i < accesses->count; i++) {
        const Access *access = &accesses->items[i];
        const bool is_store = access->instruction->op == OP_STORE;
        if (!is_store && (next->op == OP_AWAIT || next->awaits))
            VEC_PUSH(arena, touches, {process, access->first_cell, .is_atomic = true});
        if (fails && access->writes)
            VEC_PUSH(arena, touches,
                     {process, access->first_cell, true, !is_store || is_indivisible(next)});
    }
}

void races_add_touches(const Machine *machine, Arena *arena, const Word *state, uint32_t process,
                       Steps steps, Touches *touches) {
    bool fails = false;
    for (size_t i = 0; i < steps.count; i++) {
        add_events(arena, &steps.items[i], touches);
        fails |= (steps.items[i].flags & STEP_ERROR) != 0;
    }
    add_attempts(machine, arena, view_process(vm_model(machine), state, process).next, process,
                 fails, touches);
}

ActorSet races_among(Touches touches) {
    ActorSet racers = 0;
    for (size_t i = 0; i < touches.count; i++) {
        for (size_t k = 0; k < i; k++) {
            const Touch *one = &touches.items[i], *other = &touches.items[k];
            if (one->cell == other->cell && one->process != other->process &&
                (one->writes || other->writes) && !(one->is_atomic && other->is_atomic))
                racers |= ACTOR_BIT(one->process) | ACTOR_BIT(other->process);
        }
    }
    return racers;
}
